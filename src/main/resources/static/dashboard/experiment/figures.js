import { el } from "../ui/dom.js";
import { count, duration, number, numbersLike, percent, withUnit } from "../ui/format.js";
import { limitInWords } from "./setting-words.js";

const MOST_LIMITS = 20;

/** @type {(term: string, value: Child, note?: Child) => HTMLElement} */
const entry = (term, value, note) =>
  el("div", {}, el("dt", {}, term), el("dd", {}, value, note ? el("small", {}, note) : null));

/** @param {Api["Status"]} status */
export function figuresOf({ decisions, losses, pending, timedOut, served, tau, unit }) {
  const format = numbersLike([served.mean, served.risk, tau]);
  const { mean, risk } = served.recent?.losses ? served.recent : served;
  const span = served.recent?.losses ? `of the last ${count(served.recent.losses)} calls` : "of the calls";
  const side = risk == null ? "against" : risk > tau ? "over" : "within";
  return [
    entry("Decisions", count(decisions), `${count(losses)} with a loss`),
    entry("Pending losses", count(pending), `${count(timedOut)} timed out`),
    entry(`Mean ${span}`, withUnit(format(mean), unit), served.mean != null && `${format(served.mean)} since creation`),
    entry(
      `Risk ${span}`,
      withUnit(format(risk), unit),
      `${side} the budget of ${format(tau)}${risk == null ? "" : `; ${format(served.risk)} since creation`}`,
    ),
  ];
}

/** @param {Api["Experiment"]} experiment */
export function settingsOf(experiment) {
  const { policy, riskMeasure, rho, gamma, halfLife, lossTimeout, timeoutLoss, sticky, createdAt } = experiment;
  return [
    entry("Minimises", experiment.minimize),
    ...experiment.budgets.map(({ metric, alpha, tau }) =>
      entry(`Budget for ${metric}`, number(tau), `at alpha ${alpha}`),
    ),
    entry("Policy", policy),
    entry("Risk measure", riskMeasure, rho != null ? `rho ${rho}` : gamma != null && `gamma ${gamma}`),
    entry("Half-life", halfLife == null ? "None" : `${number(halfLife)} losses`),
    entry(
      "Loss timeout",
      lossTimeout ? duration(lossTimeout) : "None",
      timeoutLoss != null && `counts as ${number(timeoutLoss)}`,
    ),
    entry("Loss of a failure", experiment.failureLoss == null ? "3 × the budget" : number(experiment.failureLoss)),
    experiment.baseline && entry("Baseline", `${percent(experiment.baseline.share)} of decisions`),
    ...Object.entries(experiment.limits ?? {})
      .slice(0, MOST_LIMITS)
      .map(([arm, limit]) => entry(`Limits of ${arm}`, limitInWords(limit ?? {}))),
    entry("Safeguards", experiment.safeguards ? "On" : "Off"),
    entry("Sticky", sticky ? "Yes" : "No", experiment.stickyFailover && "with failover"),
    entry("Created", new Date(createdAt).toLocaleDateString()),
  ];
}
