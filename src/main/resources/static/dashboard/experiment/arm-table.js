import { ARM_CLASSES, classTag } from "../ui/arm-class.js";
import { armName, el } from "../ui/dom.js";
import { chance, count, number, numbersLike, percent, UNKNOWN } from "../ui/format.js";
import { table } from "../ui/table.js";
import { healthBadge } from "./health.js";

/** @typedef {Api["ArmStatus"]} Arm */

export function armTable() {
  let feasible = true;
  let decisions = 0;
  /** @type {(value: number | null | undefined) => string} */
  let format = number;

  /** @param {Arm} arm */
  const verdict = (arm) =>
    arm.class ? classTag(arm.class, feasible) : el("span", { class: "muted" }, arm.active ? "Warming up" : "Retired");

  /** @type {(title: string, value: (arm: Arm) => number | null | undefined, cell: (arm: Arm) => Child) => import("../ui/table.js").Column<Arm>} */
  const figure = (title, value, cell) => ({ title, value, cell, numeric: true });

  /** @type {(value: number | null | undefined, interval: number[] | null | undefined) => Child} */
  const estimate = (value, interval) => [format(value), interval && el("small", {}, interval.map(format).join(" to "))];

  const { node, update } = table(
    "Arms",
    [
      { title: "Arm", value: (arm) => arm.key, cell: (arm) => armName(arm.key) },
      { title: "Class", value: (arm) => arm.class && Object.keys(ARM_CLASSES).indexOf(arm.class), cell: verdict },
      { title: "Health", cell: (arm) => healthBadge(arm.health) ?? UNKNOWN },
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
        "Within budget",
        (arm) => arm.feasibleProbability,
        (arm) => chance(arm.feasibleProbability),
      ),
      figure(
        "Next decision",
        (arm) => arm.selectionProbability,
        (arm) => percent(arm.selectionProbability),
      ),
      figure(
        "Decisions",
        (arm) => arm.decisions,
        (arm) => [count(arm.decisions), el("small", {}, decisions ? percent(arm.decisions / decisions) : UNKNOWN)],
      ),
      figure(
        "Losses",
        (arm) => arm.losses,
        (arm) => [count(arm.losses), arm.imported > 0 && el("small", {}, `+ ${count(arm.imported)} imported`)],
      ),
    ],
    7,
  );

  return {
    node,
    /** @param {Api["Status"]} status */
    update(status) {
      feasible = status.arms.some((arm) => arm.active && arm.risk != null && arm.risk <= status.tau);
      decisions = status.decisions;
      format = numbersLike(status.arms.flatMap((arm) => [arm.mean, arm.risk]));
      update(status.arms);
    },
  };
}
