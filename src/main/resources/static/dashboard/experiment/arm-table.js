import { ARM_CLASSES, classTag } from "../ui/arm-class.js";
import { armName, el } from "../ui/dom.js";
import { chance, count, number, numbersLike, percent, UNKNOWN } from "../ui/format.js";
import { table } from "../ui/table.js";
import { healthBadge } from "./health.js";

/** @typedef {Api["ArmStatus"]} Arm */

/** @type {(title: string, value: (arm: Arm) => number | null | undefined, cell: (arm: Arm) => Child) => import("../ui/table.js").Column<Arm>} */
const figure = (title, value, cell) => ({ title, value, cell, numeric: true });

/**
 * @param {Api["Status"]} first its metrics, which never change, give the columns
 * @param {ExperimentVisit["actions"]} actions
 */
export function armTable(first, actions) {
  let status = first;
  /** @type {(value: number | null | undefined) => string} */
  let format = number;

  /** @type {(value: number | null | undefined, interval: number[] | null | undefined) => Child} */
  const estimate = (value, interval) => [format(value), interval && el("small", {}, interval.map(format).join(" to "))];

  /** @param {string} name */
  const metric = (name) => {
    const shown = first.budgets.some((budget) => budget.metric === name && budget.alpha !== 0) ? "risk" : "mean";
    return figure(
      `${name} (${shown})`,
      (arm) => arm.metrics[name][shown],
      (arm) => number(arm.metrics[name][shown]),
    );
  };

  const { node, update } = table(
    "Arms",
    [
      {
        title: "Arm",
        value: (arm) => arm.key,
        cell: (arm) => [armName(arm.key), actions && buttonsFor(arm, status, actions)],
      },
      {
        title: "Class",
        value: (arm) => arm.class && Object.keys(ARM_CLASSES).indexOf(arm.class),
        cell: (arm) => verdict(arm, status),
      },
      {
        title: "Health",
        cell: (arm) => [
          healthBadge(arm.health) ?? UNKNOWN,
          arm.failed ? el("small", {}, `${percent(arm.failureRate)} fail`) : null,
        ],
      },
      figure(
        "Mean",
        (arm) => arm.mean,
        (arm) => estimate(arm.mean, arm.meanInterval),
      ),
      figure(
        "Risk",
        (arm) => arm.risk,
        (arm) => estimate(arm.risk, arm.riskInterval),
      ),
      figure(
        "p95",
        (arm) => arm.percentiles?.p95,
        ({ percentiles }) => [
          format(percentiles?.p95),
          percentiles?.p50 != null && el("small", {}, `p50 ${format(percentiles.p50)}`),
          percentiles?.p99 != null && el("small", {}, `p99 ${format(percentiles.p99)}`),
        ],
      ),

      ...Object.keys(first.arms[0].metrics).map(metric),
      figure(
        "Recent share",
        (arm) => arm.recentShare,
        (arm) => percent(arm.recentShare),
      ),
      figure(
        "Within budget",
        (arm) => arm.feasibleProbability,
        (arm) => chance(arm.feasibleProbability),
      ),
      figure(
        "Decisions",
        (arm) => arm.decisions,
        (arm) => [count(arm.decisions), arm.pending > 0 && el("small", {}, `${count(arm.pending)} pending`)],
      ),
      figure(
        "Evidence",
        (arm) => arm.evidence,
        (arm) => [count(arm.evidence), arm.imported > 0 && el("small", {}, `${count(arm.imported)} imported`)],
      ),
    ],
    { noun: "arms" },
  );
  node.classList.add("arms");

  return {
    node,
    /** @param {Api["Status"]} next */
    update(next) {
      status = next;
      format = numbersLike(status.arms.flatMap((arm) => [arm.mean, arm.risk]));
      update(byImportance(status));
    },
  };
}

/** @type {(arm: Arm, status: Api["Status"], actions: import("./actions.js").Actions) => HTMLElement} */
const buttonsFor = ({ key, active }, { pinnedArm }, actions) =>
  el(
    "div",
    { class: "row-actions" },
    active
      ? [
          key === pinnedArm ? actions.unpin() : actions.pin(key, "Pin"),
          key !== pinnedArm && actions.retire(key, "Retire"),
          actions.reset(key, "Reset"),
        ]
      : actions.bringBack(key),
  );

/** @type {(arm: Arm, status: Api["Status"]) => Child} */
function verdict(arm, { arms, recommendedArm, tiedWith }) {
  if (!arm.active || !arm.class || (!arm.enoughEvidence && arm.ruledOutBy == null)) {
    return el("span", { class: "muted" }, arm.active ? "Too little evidence" : "Retired");
  }
  const isTied = tiedWith.includes(arm.key) || (tiedWith.length > 0 && arm.key === recommendedArm);
  return [
    classTag(
      isTied ? "suboptimal" : arm.class,
      arms.some((each) => each.active && each.risk != null && each.ruledOutBy == null),
    ),
    isTied && el("small", {}, "tied for best"),
    arm.ruledOutBy != null && arm.ruledOutBy !== "loss" && el("small", {}, `in ${arm.ruledOutBy}`),
    !arm.enoughEvidence && el("small", {}, "too little evidence"),
  ];
}

/**
 * Those that need attention, the recommended one, and then by where the traffic goes.
 * @param {Api["Status"]} status
 */
function byImportance({ arms, attention, recommendedArm }) {
  /** @param {Arm} arm */
  const rank = (arm) =>
    attention.some((item) => item.arm === arm.key) ? 0 : arm.key === recommendedArm ? 1 : arm.active ? 2 : 3;
  return arms.toSorted(
    (a, b) =>
      rank(a) - rank(b) ||
      (b.recentShare ?? 0) - (a.recentShare ?? 0) ||
      b.decisions - a.decisions ||
      (a.mean ?? 0) - (b.mean ?? 0),
  );
}
