import { armName, el } from "../ui/dom.js";
import { count } from "../ui/format.js";

/** @typedef {import("./actions.js").Actions} Actions */

/** @type {Record<string, string>} */
const SENDERS = {
  pin: "A pin",
  baseline: "The baseline",
  limit: "A limit or a rest",
  "min-share": "A minimum share",
  sticky: "Sticky subjects",
  "eligible-arms": "The callers' lists of eligible arms",
};

/**
 * One reason why recent calls were over budget, with the button that ends it.
 * @type {(cause: Api["Cause"], experiment: Api["Experiment"], actions: Actions | null) => HTMLElement}
 */
export function causeRow(cause, experiment, actions) {
  const { kind, arm, limitedArm, decisions, outOf } = cause;
  const isOver = hasEnded(cause, experiment);
  return el(
    "div",
    { class: "cause" },
    el(
      "p",
      {},
      limitedArm == null ? (SENDERS[kind] ?? kind) : ["The limit on ", armName(limitedArm)],
      ` sent ${count(decisions)} of the last ${count(outOf)} calls to `,
      armName(arm),
      ", where they were over budget.",
      kind === "limit" && limitedArm == null && " The best arm has no limit now.",
      isOver && " That has since been changed.",
    ),
    !isOver && actions && remedy(cause, experiment, actions),
  );
}

/** @type {(cause: Api["Cause"], experiment: Api["Experiment"]) => boolean} */
function hasEnded({ kind, arm }, { arms, pinnedArm, baseline, limits }) {
  const ends = {
    pin: pinnedArm !== arm,
    baseline: !baseline?.share || !baseline.weights?.[arm],
    "min-share": !limits?.[arm]?.minShare,
  };
  return !arms.includes(arm) || new Map(Object.entries(ends)).get(kind) === true;
}

/** @type {(cause: Api["Cause"], experiment: Api["Experiment"], actions: Actions) => Leaf} */
function remedy({ kind, arm, limitedArm }, { limits, stickyFailover }, actions) {
  switch (kind) {
    case "pin":
      return actions.unpin();
    case "baseline":
      return actions.leaveOutOfBaseline(arm);
    case "limit":
      return limitedArm != null && actions.liftLimit(limitedArm, limits?.[limitedArm] ?? {});
    case "min-share":
      return actions.removeMinimum(arm);
    case "sticky":
      return !stickyFailover && actions.failOver();
    default:
      return null;
  }
}
