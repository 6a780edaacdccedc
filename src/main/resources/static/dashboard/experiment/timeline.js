import { lineChart } from "../charts/lines.js";
import { shareLines } from "../charts/shares.js";
import { card, el, fill } from "../ui/dom.js";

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

  const clock = el("input", { type: "checkbox" });
  /** @type {[Point[], import("./events.js").Event[]]} */
  let shown = [[], []];
  clock.addEventListener("change", () => update(...shown));

  /** @type {(points: Point[], events: import("./events.js").Event[]) => void} */
  function update(points, events) {
    shown = [points, events];
    node.hidden = points.length < 2;
    /** @param {{round: number, at: string}} event */
    const xOf = ({ round, at }) => (clock.checked ? Date.parse(at) / 1000 : round);
    const over = { marks: events.map((event) => ({ x: xOf(event), tone: event.tone })), byClock: clock.checked };
    const all = points.map(xOf);
    const windows = windowsOf(points);
    const ends = windows.map((each) => each[each.length - 1]);
    /** @type {(label: string, value: (point: Point) => number | null | undefined) => import("../charts/lines.js").Line} */
    const line = (label, value) => ({ label, values: points.map(value) });

    traffic.update(ends.map(xOf), trafficShares(ends), over);
    regret.update(
      all,
      [
        line("Suboptimality", (point) => point.regret.suboptimality),
        line("Infeasibility", (point) => point.regret.infeasibility),
        line("Risk", (point) => point.regret.risk),
      ],
      over,
    );
    served.update(
      all,
      [
        line("Recent", (point) => point.served.recent?.risk),
        line("Since creation", (point) => point.served.risk),
        { ...line("Budget", (point) => point.tau), tone: "budget" },
      ],
      over,
    );
    const peaks = windows.map((each) =>
      Math.max(...each.map((point) => point.round - point.losses - (point.cancelled ?? 0))),
    );
    pending.update(ends.map(xOf), [{ label: "Peak", values: peaks }], over);
    feasibility.update(all, [line("Chance", (point) => point.feasibilityProbability)], over);
    const isTrue = points.at(-1)?.regret.basis === "truth";
    fill(
      regretBasis,
      isTrue
        ? "By the arms' given truth."
        : "By the estimates of the time, so it can fall. Calls from before an incident keep their cost.",
    );
  }

  const node = el(
    "div",
    { class: "stack" },
    card(
      "Traffic since creation",
      "Each arm's share of the decisions. Upright lines mark a fall (red), a recovery (green) and a change (grey).",
      el("label", { class: "choice" }, clock, "Clock time instead of rounds"),
      traffic.node,
    ),
    el(
      "div",
      { class: "columns" },
      card("Served risk", "The risk of the losses incurred, exploration included.", served.node),
      card("Pending losses", "Decisions that wait for a loss, at their peak in each stretch.", pending.node),
      card(
        "Regret",
        "The cost of calls that did not go to the best arm. Flat is good, unless that arm is full or limited.",
        regret.node,
        regretBasis,
      ),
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
 * @param {Point[]} ends
 */
function trafficShares(ends) {
  const arms = (ends.at(-1)?.arms ?? []).map(({ key }, arm) => ({
    label: key,
    values: ends.map((end, index) => {
      const start = ends[index - 1];
      const made = (end.arms[arm]?.decisions ?? 0) - (start?.arms[arm]?.decisions ?? 0);
      return made / (end.round - (start?.round ?? 0));
    }),
  }));
  return shareLines(arms);
}
