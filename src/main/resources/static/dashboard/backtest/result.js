import { lineChart } from "../charts/lines.js";
import { fileWarnings } from "../files/warnings.js";
import { armName, card, el, required } from "../ui/dom.js";
import { count, number, percent, withUnit } from "../ui/format.js";
import { table } from "../ui/table.js";

/** @typedef {Required<Api["Simulation"]>} Backtest */

const [LOG, TAILBOUND] = ["Your log", "Tailbound"];

/** A time column's numbers are taken for seconds since 1970 from the year 1973 on. */
const EARLIEST_DATE = 1e8;

/**
 * @param {Backtest} backtest one that is done
 * @param {AbortSignal} signal
 * @param {{remedies?: Child, next?: Child}} [actions] the buttons for the warnings, and the step after the result
 * @returns {Child[]}
 */
export function backtestResult(backtest, signal, { remedies, next } = {}) {
  const { warnings, assumptions, summary, conclusion, calls, seed, periods } = backtest;
  return [
    fileWarnings(warnings, remedies),
    el(
      "section",
      { class: "card verdict", "aria-label": "Verdict" },
      el("p", { class: "muted" }, "The backtest assumes:"),
      el(
        "ul",
        { class: "assumptions muted" },
        assumptions.map((assumption) => el("li", {}, assumption)),
      ),
      el("p", { class: "headline", role: "status" }, summary),
      el("p", {}, conclusion),
    ),
    el(
      "div",
      { class: "columns" },
      card("What the calls met", `Over ${count(calls)} calls, learning included. Seed: ${seed}.`, figures(backtest)),
      card("How the traffic is split", null, split(backtest)),
    ),
    periods.length > 1 && overTime(backtest, signal),
    next,
  ];
}

/** @param {Backtest} backtest */
function figures({ balancers, results, unit, alpha }) {
  const sides = [balancers[0].served, required(results[0].served)];
  /** @type {(figure: "mean" | "p95" | "risk") => string[]} */
  const amounts = (figure) => sides.map((side) => withUnit(number(side[figure], 3), unit));
  /** @type {ReturnType<typeof table<string[]>>} */
  const { node, update } = table("Both sides", [
    { title: "Figure", cell: (row) => row[0] },
    { title: LOG, numeric: true, cell: (row) => row[1] },
    { title: TAILBOUND, numeric: true, cell: (row) => row[2] },
  ]);
  update([
    ["Mean", ...amounts("mean")],
    ["p95", ...amounts("p95")],
    [`Risk: the mean of the worst ${number(100 * (1 - alpha))}%`, ...amounts("risk")],
    ["Failures", ...sides.map((side) => percent(side.failureRate))],
  ]);
  return node;
}

/** @param {Backtest} backtest */
function split({ instance, balancers, results }) {
  /** @type {(title: string, traffic: number[]) => import("../ui/table.js").Column<number>} */
  const share = (title, traffic) => ({
    title,
    numeric: true,
    value: (arm) => traffic[arm],
    cell: (arm) => [el("progress", { value: traffic[arm], "aria-hidden": "true" }), ` ${percent(traffic[arm])}`],
  });
  const { node, update } = table(
    "Shares of the calls",
    [
      { title: "Arm", cell: (arm) => armName(instance.arms[arm].key) },
      share(LOG, balancers[0].traffic),
      share(TAILBOUND, results[0].traffic),
    ],
    { noun: "arms", sortedBy: 2 },
  );
  update([...instance.arms.keys()]);
  node.classList.add("split");
  return node;
}

/** @type {(backtest: Backtest, signal: AbortSignal) => HTMLElement} */
function overTime({ periods, failureLoss }, signal) {
  /** @type {(title: string, figure: keyof Api["PeriodOutcomes"], scale: "shares" | "free") => HTMLElement} */
  const chart = (title, figure, scale) => {
    const lines = lineChart(title, signal, scale, "Time");
    lines.update(
      periods.map((period) => period.time),
      [
        { label: LOG, values: periods.map((period) => period.asLogged[figure]) },
        { label: TAILBOUND, values: periods.map((period) => period.tailbound[figure]) },
      ],
      { marks: [], byClock: periods[0].time > EARLIEST_DATE },
    );
    return card(title, null, lines.node);
  };
  return el(
    "div",
    { class: "columns" },
    chart("Mean loss over time", "mean", "free"),
    failureLoss != null && chart("Failures over time", "failureRate", "shares"),
  );
}
