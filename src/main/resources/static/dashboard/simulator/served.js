import { armName, card, el } from "../ui/dom.js";
import { count, number, percent, riskInWords } from "../ui/format.js";
import { table } from "../ui/table.js";

/** @typedef {{name: string, traffic: number[], served?: Api["SimulatedCalls"]}} Row */

const ARMS_SHOWN = 5;

/**
 * Policies and balancers, by what their calls met.
 * @param {Required<Api["Simulation"]>} simulation
 */
export function servedResults(simulation) {
  const { results, balancers, instance, tau, callsPerSecond, runs, horizon, seed } = simulation;
  /** @type {Row[]} */
  const rows = [
    ...results.map((each) => ({ ...each, name: each.policy })),
    ...balancers.map((each) => ({ ...each, name: each.balancer })),
  ];
  /** @type {(title: string, cell: (row: Row) => Child) => import("../ui/table.js").Column<Row>} */
  const figure = (title, cell) => ({ title, cell, numeric: true });
  /** @param {Row} row */
  const busiest = ({ traffic }) =>
    instance.arms
      .map(({ key }, arm) => ({ key, share: traffic[arm] }))
      .sort((a, b) => b.share - a.share)
      .slice(0, ARMS_SHOWN)
      .flatMap(({ key, share }, index) => [index > 0 && ", ", armName(key), ` ${percent(share)}`]);
  const { node, update } = table("What the calls met", [
    { title: "Routed by", cell: (row) => row.name },
    figure("Mean", (row) => number(row.served?.mean)),
    figure("p95", (row) => number(row.served?.p95)),
    figure("Risk", (row) => number(row.served?.risk)),
    figure("Failures", (row) => percent(row.served?.failureRate)),
    { title: "Traffic", cell: (row) => el("span", { class: "long-cell" }, busiest(row)) },
  ]);
  update(rows);
  const unit = callsPerSecond == null ? "" : " ms";
  /** @param {Row} row */
  const met = ({ name, served }) =>
    `${number(served?.mean, 3)}${unit} with a risk of ${number(served?.risk, 3)}${unit} under ${name === "mean-ts" ? "an ordinary bandit" : name}`;
  const [first, last] = [rows[0], rows[rows.length - 1]];
  return [
    el(
      "section",
      { class: "card verdict", "aria-label": "Verdict" },
      el(
        "p",
        { class: "headline", role: "status" },
        `Calls averaged ${met(first)}`,
        last !== first && `, and ${met(last)}`,
        ".",
      ),
      el(
        "p",
        { class: "reasons" },
        // With queues, no single arm is the best.
        callsPerSecond == null && [
          instance.feasible ? "The best arm within budget is " : "No arm is within budget. The least risky is ",
          armName(instance.optimalArm),
          ". ",
        ],
        `Risk is ${riskInWords(simulation)}, and the budget is ${number(tau)}${unit}. `,
        `Runs: ${count(runs)}. Calls in each: ${count(horizon)}, learning included. Seed: ${seed}.`,
      ),
    ),
    card(
      "What the calls met",
      `Means over the runs${callsPerSecond == null ? "" : ", with the waits for a slot"}.`,
      node,
    ),
  ];
}
