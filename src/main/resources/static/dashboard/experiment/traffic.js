import { lineChart } from "../charts/lines.js";
import { shareLines } from "../charts/shares.js";
import { get, messageOf } from "../service/api.js";
import { el, fill } from "../ui/dom.js";
import { count, duration } from "../ui/format.js";
import { rangePicker } from "./range-picker.js";

/** Reading the log costs more than a status, so it is read less often. */
const SHORTEST_PAUSE_MS = 4000;
/** Time passes on the charts even when nothing else changes. */
const LONGEST_PAUSE_MS = 30_000;

/**
 * What callers met over a range of time: the split, the losses against the budget, and the failures.
 * @param {ExperimentVisit} visit
 */
export function trafficCharts(visit) {
  const { path, segment, signal } = visit;
  const split = lineChart("Each arm's share of the calls", signal, "shares");
  const losses = lineChart("The mean and the tail against the budget", signal, "from-zero");
  const failures = lineChart("The share of calls that failed or timed out", signal, "rates");
  const range = rangePicker(visit);
  const lossTitle = el("h3");
  const failure = el("p", { class: "notice", hidden: true });
  const readout = el("p", { class: "readout" });
  const charts = el(
    "div",
    { class: "charts", hidden: true },
    el("div", { class: "split-chart" }, el("h3", {}, "Split of the calls"), split.node),
    el("div", { class: "loss-chart" }, lossTitle, losses.node),
    el("div", { class: "failure-chart" }, el("h3", {}, "Failures"), failures.node),
  );
  const node = el(
    "section",
    { class: "card traffic" },
    el("div", { class: "page-head" }, el("h2", {}, "What callers met"), range.node),
    failure,
    charts,
    readout,
  );
  let readAt = -Infinity;
  /** @type {Api["Status"] | undefined} */
  let readWith;

  /** @type {(experiment: Api["Experiment"], status: Api["Status"], events: import("./events.js").Event[]) => Promise<void>} */
  async function update(experiment, status, events) {
    if (performance.now() - readAt < (status === readWith ? LONGEST_PAUSE_MS : SHORTEST_PAUSE_MS)) {
      return;
    }
    const query = new URLSearchParams({ ...range.parameters(experiment), segment: segment ?? "" });
    readAt = performance.now();
    readWith = status;
    try {
      draw(await get(`${path}/traffic?${query}`, signal), status, events);
      failure.hidden = true;
    } catch (error) {
      readWith = undefined;
      fill(failure, `These charts are not up to date. ${messageOf(error)}`);
      failure.hidden = false;
    }
  }

  /** @type {(traffic: Api["Traffic"], status: Api["Status"], events: import("./events.js").Event[]) => void} */
  function draw({ steps, step, sampled }, { arms, tau, unit }, events) {
    const times = steps.map(({ at }) => Date.parse(at) / 1000);
    const end = 2 * times[times.length - 1] - (times.at(-2) ?? 0);
    const marks = events
      .map(({ at, tone }) => ({ x: Date.parse(at) / 1000, tone }))
      .filter(({ x }) => x < end)
      // The axis ends where the last step starts.
      .map(({ x, tone }) => ({ x: Math.min(x, times[times.length - 1]), tone }));
    const over = { marks, byClock: true };
    /** @type {(label: string, figure: "mean" | "p95" | "risk" | "failureRate" | "timeoutRate") => import("../charts/lines.js").Line} */
    const line = (label, figure) => ({ label, values: steps.map((each) => each[figure]) });
    const calls = steps.reduce((sum, each) => sum + each.decisions, 0);

    charts.hidden = calls === 0;
    if (calls === 0) {
      fill(readout, "No calls were found in this range.");
      return;
    }
    split.update(times, shareLines(sharesByArm(steps, arms)), over);
    /** @type {import("../charts/lines.js").Line} */
    const budget = { label: "Budget", values: times.map(() => tau), tone: "budget" };
    losses.update(times, [line("Mean", "mean"), line("p95", "p95"), line("Risk", "risk"), budget], over);
    failures.update(times, [line("Failed", "failureRate"), line("Timed out", "timeoutRate")], over);
    fill(lossTitle, unit ? `Mean and tail (${unit})` : "Mean and tail");
    fill(
      readout,
      `${sampled ? "From a sample of about " : ""}${count(calls)} calls, in steps of ${duration(step)}. `,
      "Upright lines mark an arm that got worse (red) or better (green), and a change by a person (grey).",
    );
  }

  return { node, update };
}

/** @type {(steps: Api["TrafficStep"][], arms: Api["ArmStatus"][]) => import("../charts/lines.js").Line[]} */
function sharesByArm(steps, arms) {
  const counts = steps.map((step) => new Map(step.arms.map((arm) => [arm.key, arm.decisions])));
  return arms
    .filter(({ key, active }) => active || counts.some((each) => each.has(key)))
    .map(({ key }) => ({
      label: key,
      values: steps.map(({ decisions }, step) => (decisions ? (counts[step].get(key) ?? 0) / decisions : null)),
    }));
}
