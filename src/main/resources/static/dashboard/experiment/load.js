import { lineChart } from "../charts/lines.js";
import { armName, card, el, fill } from "../ui/dom.js";
import { count, number, percent, withUnit } from "../ui/format.js";

const MOST_CHARTS = 6;
const LATELY = 1000;
// A fitted curve rises a little from the start. The service calls an arm crowded from this share on.
const CROWDED_RISE = 0.1;

/** @typedef {{arm: Api["ArmStatus"], metric: string, tau: number, points: Api["LoadPoint"][]}} Curve */

/**
 * The curve of each arm that slows under load, and why the traffic is split.
 * @param {AbortSignal} signal
 */
export function loadCard(signal) {
  const sentence = el("p", { class: "split" });
  const slots = Array.from({ length: MOST_CHARTS }, () => {
    const title = el("h3");
    const chart = lineChart("Mean and risk by the calls in flight", signal, "from-zero", "In flight:");
    return { title, chart, node: el("div", {}, title, chart.node) };
  });
  const node = card(
    "Load",
    "Mean and risk by the number of calls in flight on the arm.",
    sentence,
    el(
      "div",
      { class: "columns" },
      slots.map((slot) => slot.node),
    ),
  );

  /** @type {(status: Api["Status"], timeline: Api["TimelinePoint"][]) => void} */
  function update(status, timeline) {
    const curves = curvesOf(status);
    node.hidden = curves.length === 0;
    fill(sentence, ...(curves.length > 0 ? [...rise(curves[0], status), ...split(timeline)] : []));
    slots.forEach((slot, index) => {
      const curve = curves[index];
      slot.node.hidden = !curve;
      if (curve) {
        fill(
          slot.title,
          armName(curve.arm.key),
          curve.metric !== "loss" && `: ${curve.metric}`,
          ` (${count(curve.arm.inFlight ?? 0)} in flight)`,
        );
        slot.chart.update(
          curve.points.map((point) => point.inFlight),
          [
            { label: "Mean", values: curve.points.map((point) => point.mean) },
            { label: "Risk", values: curve.points.map((point) => point.risk) },
            { label: "Budget", values: curve.points.map(() => curve.tau), tone: "budget" },
          ],
        );
      }
    });
  }
  return { node, update };
}

/**
 * The recommended arm's first, and of its metrics the one that rises most.
 * @type {(status: Api["Status"]) => Curve[]}
 */
const curvesOf = ({ arms, tau, budgets, recommendedArm }) =>
  arms
    .filter((arm) => arm.active && arm.loadCurve)
    .toSorted(
      (a, b) => Number(b.key === recommendedArm) - Number(a.key === recommendedArm) || b.decisions - a.decisions,
    )
    .flatMap((arm) =>
      [{ metric: "loss", tau }, ...budgets]
        .map((budget) => ({
          arm,
          metric: budget.metric,
          tau: budget.tau ?? 0,
          points: (budget.metric === "loss" ? arm.loadCurve : arm.metrics[budget.metric].loadCurve) ?? [],
        }))
        .filter(({ points }) => points.length > 0)
        .toSorted((a, b) => growth(b) - growth(a)),
    );

/** @param {Curve} curve */
const growth = ({ points, tau }) => (points[points.length - 1].risk - points[0].risk) / Math.abs(tau || 1);

/** @type {(curve: Curve, status: Api["Status"]) => Child[]} */
function rise({ arm, metric, points }, { unit }) {
  /** @param {Api["LoadPoint"]} point */
  const mean = (point) => withUnit(number(point.mean, 3), metric === "loss" ? unit : null);
  const top = points[points.length - 1];
  const knee = points.find((point) => point.mean - points[0].mean > CROWDED_RISE * Math.abs(points[0].mean)) ?? top;
  return [
    armName(arm.key),
    ` has a mean ${metric} of about ${mean(points[0])} with fewer than ${count(knee.inFlight)} calls in flight, and ${mean(top)} at ${count(top.inFlight)}. `,
    "Calls that it has no room for go to the next best arm. ",
  ];
}

/** @type {(timeline: Api["TimelinePoint"][]) => Child[]} */
function split(timeline) {
  const end = timeline.at(-1);
  const start = timeline.findLast((point) => point.round <= (end?.round ?? 0) - LATELY) ?? timeline[0];
  if (!end || end.round === start.round) {
    return [];
  }
  const shares = end.arms
    .map((arm, index) => ({
      key: arm.key,
      share: (arm.decisions - (start.arms[index]?.decisions ?? 0)) / (end.round - start.round),
    }))
    .filter(({ share }) => share >= 0.01)
    .sort((a, b) => b.share - a.share)
    .slice(0, MOST_CHARTS);
  return [
    "Lately ",
    ...shares.map(({ key, share }, index) => [index > 0 && ", ", armName(key), ` got ${percent(share)}`]),
    ".",
  ];
}
