import { lineChart } from "../charts/lines.js";
import { riskMap } from "../charts/risk-map.js";
import { card, el } from "../ui/dom.js";
import { number, percent } from "../ui/format.js";
import { table } from "../ui/table.js";
import { servedResults } from "./served.js";

/** @typedef {Api["PolicyResult"]} Result */
/** @typedef {keyof Api["SimulatedRegrets"]} Regret */

/** @type {Record<Regret, [string, string]>} */
const REGRETS = {
  suboptimality: ["Suboptimality regret", "Extra mean loss from worse arms within budget."],
  infeasibility: ["Infeasibility regret", "Risk beyond the budget, from arms over it."],
  risk: ["Risk regret", "Extra risk, compared with the least risky arm."],
};

/**
 * @param {Required<Api["Simulation"]>} simulation one that is done
 * @param {AbortSignal} signal
 */
export function simulationResults(simulation, signal) {
  const { instance, results } = simulation;
  if (simulation.callsPerSecond != null || results.length === 0) {
    return servedResults(simulation);
  }
  const regrets = regretsOf(instance);
  const map = riskMap(signal);
  map.update(instance.arms, simulation.tau);
  return [
    ...servedResults(simulation),
    card("The arms", "Their true mean and risk, which the policies had to learn.", map.node),
    el("h2", {}, "The paper's regrets"),
    el(
      "div",
      { class: "columns" },
      regrets.map((regret) => regretCard(regret, simulation, signal)),
    ),
    card("Policies", "Means over the runs. Late rounds are the last fifth.", comparison(results, regrets)),
  ];
}

/**
 * The regret for breaking the budget comes first, if any arm can break it.
 * @type {(instance: Api["Instance"]) => Regret[]}
 */
function regretsOf({ feasible, arms }) {
  if (!feasible) {
    return ["risk"];
  }
  const canBreak = arms.some((arm) => arm.class === "deceiver" || arm.class === "infeasible");
  return canBreak ? ["infeasibility", "suboptimality"] : ["suboptimality", "infeasibility"];
}

/** @type {(regret: Regret, simulation: Required<Api["Simulation"]>, signal: AbortSignal) => HTMLElement} */
function regretCard(regret, { results, bounds }, signal) {
  const [title, hint] = REGRETS[regret];
  const chart = lineChart(title, signal, "from-zero");
  /** @param {Result} result */
  const curveOf = (result) => [{ round: 0, mean: 0 }, ...(result.regret[regret]?.curve ?? [])];
  chart.update(
    curveOf(results[0]).map((point) => point.round),
    results.map((result) => ({ label: result.policy, values: curveOf(result).map((point) => point.mean) })),
  );
  const bound = bounds?.[regret];
  const theory = bound && `The paper's bounds, times ln n: lower ${number(bound.lower)}, upper ${number(bound.upper)}.`;
  return card(title, `${hint} Lower is better.`, chart.node, theory && el("p", { class: "readout" }, theory));
}

/** @type {(results: Result[], regrets: Regret[]) => HTMLElement} */
function comparison(results, regrets) {
  /** @type {(title: string, value: (result: Result) => number) => import("../ui/table.js").Column<Result>} */
  const share = (title, value) => ({ title, value, cell: (result) => percent(value(result)), numeric: true });
  /** @type {(regret: Regret) => import("../ui/table.js").Column<Result>} */
  const total = (regret) => ({
    title: REGRETS[regret][0],
    numeric: true,
    value: (result) => result.regret[regret]?.mean,
    cell: ({ regret: { [regret]: curve } }) => [
      number(curve?.mean),
      curve?.stdDev != null && el("small", {}, `± ${number(curve.stdDev, 2)} between runs`),
    ],
  });
  const { node, update } = table("Policies", [
    { title: "Policy", value: (result) => result.policy, cell: (result) => result.policy },
    ...regrets.map(total),
    share("Rounds over budget", (result) => result.overBudgetShare),
    share("Late rounds to the best", (result) => result.lateOptimalShare),
    share("Wrong flags", (result) => result.wrongFlagRate),
  ]);
  update(results);
  return node;
}
