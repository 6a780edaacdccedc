import { card, el, fill } from "../ui/dom.js";
import { count, number, percent, withUnit } from "../ui/format.js";
import { table } from "../ui/table.js";

/** @typedef {Api["LiftSide"] & {name: string}} Side */

const TIME_UNITS = ["ns", "µs", "us", "ms", "s", "seconds", "min", "minutes"];

/** What Tailbound gains over the fixed split. */
export function liftCard() {
  const sentence = el("p", { class: "lift" });
  /** @type {(title: string, cell: (side: Side) => Child) => import("../ui/table.js").Column<Side>} */
  const figure = (title, cell) => ({ title, cell, numeric: true });
  const sides = table("Tailbound beside the fixed split", [
    { title: "Routed by", cell: (side) => side.name },
    figure("Calls", (side) => count(side.losses)),
    figure("Mean", (side) => number(side.mean)),
    figure("Risk", (side) => number(side.risk)),
    figure("Failures", (side) => percent(side.failureRate)),
  ]);
  const node = card(
    "Against the fixed split",
    "Calls of the same periods, shared out by chance. The range is a 90% interval.",
    sentence,
  );

  /** @type {(status: Api["Status"], experiment: Api["Experiment"]) => void} */
  function update(status, { baseline }) {
    node.hidden = !status.lift;
    if (status.lift) {
      if (!sides.node.parentNode) {
        node.append(sides.node);
      }
      fill(sentence, inWords(status.lift, status, baseline?.share === 1));
      sides.update([
        { name: "Tailbound", ...status.lift.learned },
        { name: "The fixed split", ...status.lift.baseline },
      ]);
    }
  }
  return { node, update };
}

/** @type {(lift: NonNullable<Api["Lift"]>, status: Api["Status"], onlyWatches: boolean) => string} */
function inWords({ meanSaved, meanSavedInterval, learned, reason }, { tau, unit, minimize }, onlyWatches) {
  if (reason) {
    return reason;
  }
  if (meanSaved == null || !meanSavedInterval) {
    return onlyWatches
      ? "Tailbound is only watching. Lower the baseline's share to see what it would gain."
      : "It is too early to tell what Tailbound gains.";
  }
  const ownUnit = minimize === "loss" ? unit : null;
  const [low, high] = meanSavedInterval;
  if (low <= 0 && high >= 0) {
    return `It is too early to tell: the saving lies between ${number(low, 3)} and ${withUnit(number(high, 3), ownUnit)}.`;
  }
  const [better, worse] = TIME_UNITS.includes(ownUnit ?? "")
    ? ["faster", "slower"]
    : [`less ${minimize}`, `more ${minimize}`];
  const range = [Math.abs(low), Math.abs(high)].sort((a, b) => a - b).map((end) => number(end, 3));
  const isWithin = (learned.risk ?? Infinity) <= tau;
  const joint = isWithin === meanSaved > 0 ? "and" : "but";
  return `${withUnit(number(Math.abs(meanSaved), 3), ownUnit)} ${meanSaved > 0 ? better : worse} on average than the fixed split (${range.join(" to ")}), ${joint} ${isWithin ? "within" : "over"} budget.`;
}
