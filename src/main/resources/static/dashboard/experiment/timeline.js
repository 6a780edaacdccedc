import { lineChart } from "../charts/lines.js";
import { card, el, fill } from "../ui/dom.js";
import { count } from "../ui/format.js";

const ARMS_SHOWN = 5;
const WINDOWS = 40;

/** @typedef {Api["TimelinePoint"]} Point */

/** @param {AbortSignal} signal */
export function timelineCharts(signal) {
  const traffic = lineChart("Each arm's share of the decisions over time", signal, "shares");
  const regret = lineChart("The regrets over time", signal, "from-zero");
  const regretBasis = el("p", { class: "readout" });
  const served = lineChart("Served risk against the budget over time", signal, "free");
  const pending = lineChart("Pending losses over time", signal, "from-zero");
  const feasibility = lineChart("The chance that some arm is within budget over time", signal, "shares");

  /** @param {Point[]} points */
  function update(points) {
    const rounds = points.map((point) => point.round);
    node.hidden = rounds.length < 2;
    /** @type {(label: string, value: (point: Point) => number | null | undefined) => import("../charts/lines.js").Line} */
    const line = (label, value) => ({ label, values: points.map(value) });
    traffic.update(...trafficShares(points));
    regret.update(rounds, [
      line("Suboptimality", (point) => point.regret.suboptimality),
      line("Infeasibility", (point) => point.regret.infeasibility),
      line("Risk", (point) => point.regret.risk),
    ]);
    served.update(rounds, [
      line("Served risk", (point) => point.served.risk),
      { ...line("Budget", (point) => point.tau), tone: "budget" },
    ]);
    const windows = windowsOf(points);
    pending.update(
      windows.map((each) => each[each.length - 1].round),
      [{ label: "Peak", values: windows.map((each) => Math.max(...each.map((point) => point.round - point.losses))) }],
    );
    const basis =
      points.at(-1)?.regret.basis === "truth"
        ? "By the arms' given truth."
        : "By the estimates of the time, so it can fall.";
    fill(regretBasis, basis);
    feasibility.update(rounds, [line("Chance", (point) => point.feasibilityProbability)]);
  }

  const node = el(
    "div",
    { class: "stack" },
    card("Traffic", "Each arm's share of recent decisions, by round.", traffic.node),
    el(
      "div",
      { class: "columns" },
      card("Regret", "What learning has cost so far. Flat is good.", regret.node, regretBasis),
      card("Served risk", "The risk of all losses incurred so far, exploration included.", served.node),
      card("Pending losses", "Decisions that wait for a loss, at their peak in each stretch.", pending.node),
      card("Feasibility", "The chance that some arm is within budget.", feasibility.node),
    ),
  );
  return { node, update };
}

/**
 * Runs of points, wide enough to smooth out batches. The last ends at the present.
 * @param {Point[]} points
 */
function windowsOf(points) {
  const played = points.filter((point) => point.round > 0);
  const stride = Math.ceil(played.length / WINDOWS);
  const windows = [];
  for (let end = played.length; end > 0; end -= stride) {
    windows.unshift(played.slice(Math.max(0, end - stride), end));
  }
  return windows;
}

/**
 * The timeline has running totals, so shares come from their differences.
 * @param {Point[]} points
 * @returns {[number[], import("../charts/lines.js").Line[]]}
 */
function trafficShares(points) {
  const ends = windowsOf(points).map((each) => each[each.length - 1]);
  const arms = (points.at(-1)?.arms ?? []).map(({ key }, arm) => ({
    label: key,
    values: ends.map((end, index) => {
      const start = ends[index - 1];
      const made = (end.arms[arm]?.decisions ?? 0) - (start?.arms[arm]?.decisions ?? 0);
      return made / (end.round - (start?.round ?? 0));
    }),
  }));
  // An arm that has only just taken over matters as much as one that led for long.
  /** @param {number[]} shares */
  const weight = (shares) => shares.reduce((sum, share) => sum + share, 0) / shares.length + (shares.at(-1) ?? 0);
  const busiest = arms.toSorted((a, b) => weight(b.values) - weight(a.values));
  const rest = arms.length > ARMS_SHOWN + 1 ? busiest.slice(ARMS_SHOWN) : [];
  /** @type {import("../charts/lines.js").Line[]} */
  const lines = arms.filter((arm) => !rest.includes(arm));
  if (rest.length > 0) {
    const values = ends.map((_, index) => rest.reduce((sum, arm) => sum + arm.values[index], 0));
    lines.push({ label: `${count(rest.length)} others`, values, tone: "muted" });
  }
  return [ends.map((end) => end.round), lines];
}
