import { ARM_CLASSES, classLabel, classTag } from "../ui/arm-class.js";
import { armName, el, fill, svg } from "../ui/dom.js";
import { numbersLike } from "../ui/format.js";
import { axis, clamp, onArrowKeys, plotIn, verticalAxis } from "./plot.js";
import { drawArms } from "./risk-map-marks.js";

const LEAST_IN_FOCUS = 3;
const MOST_IN_FOCUS = 12;

/**
 * Each arm's mean against its risk, with the budget line. uPlot draws the axes, and SVG the marks.
 * @param {AbortSignal} signal
 */
export function riskMap(signal) {
  const label = "Each arm's mean against its risk. Left and right arrows move through the arms.";
  const holder = el("div", { class: "plot risk-map", tabindex: 0, role: "img", "aria-label": label });
  const marks = svg("svg", { class: "marks" });
  const none = el("p", { class: "no-data" }, "An arm appears here once its first losses are in.");
  const legend = el("ul", { class: "legend" });
  const across = el("p", { class: "axis-title across" });
  const upward = el("p", { class: "axis-title" });
  const readout = el("p", { class: "readout" });
  const zoom = el("input", { type: "checkbox", checked: true });
  const zoomLabel = el("label", { class: "choice" }, zoom, "Zoom to the contenders");
  /** @type {MappedArm[]} */
  let all = [];
  /** @type {MappedArm[]} */
  let shown = [];
  let tau = 0;
  /** @type {string[] | undefined} */
  let titles;
  /** @type {string | undefined} */
  let selected;

  const plot = plotIn(
    holder,
    {
      series: [{}, {}],
      padding: [10, 16, 0, 0],
      scales: {
        x: { time: false, range: () => extent(shown, "mean", []) },
        y: { range: () => extent(shown, "risk", [tau]) },
      },
      axes: [axis(), verticalAxis()],
      cursor: { show: false },
      hooks: { draw: [(each) => draw(each)] },
    },
    signal,
  );
  plot.over.append(marks);

  /** @param {uPlot} drawn */
  function draw(drawn) {
    const feasible = all.some((arm) => arm.risk <= tau);
    const format = numbersLike([tau, ...shown.flatMap((arm) => [arm.mean, arm.risk])]);
    const arm = all.find((each) => each.key === selected);
    /** @type {(interval: number[] | null | undefined) => string} */
    const between = (interval) => (interval ? ` (${interval.map(format).join(" to ")})` : "");
    fill(marks, all.length > 0 && drawArms(drawn, all, shown, { tau, label: `Budget ${format(tau)}` }, selected));
    fill(
      legend,
      /** @type {ArmClass[]} */ (Object.keys(ARM_CLASSES))
        .filter((armClass) => all.some((each) => each.class === armClass))
        .map((armClass) => el("li", {}, classTag(armClass, feasible))),
    );
    fill(
      readout,
      arm
        ? [
            armName(arm.key),
            `: ${classLabel(arm.class, feasible).toLowerCase()}. Mean ${format(arm.mean)}${between(arm.meanInterval)},`,
            ` risk ${format(arm.risk)}${between(arm.riskInterval)}.`,
          ]
        : "Point at an arm, or use the arrow keys, for its numbers.",
    );
  }

  /** @param {MappedArm | undefined} arm */
  function select(arm) {
    selected = arm?.key;
    draw(plot);
  }

  /** @param {PointerEvent} event */
  function selectNearest({ clientX, clientY }) {
    const { left, top, width, height } = plot.over.getBoundingClientRect();
    /** @param {MappedArm} arm */
    const distance = (arm) =>
      Math.hypot(
        left + clamp(plot.valToPos(arm.mean, "x"), 0, width) - clientX,
        top + clamp(plot.valToPos(arm.risk, "y"), 0, height) - clientY,
      );
    select(all.filter((arm) => distance(arm) < 30).sort((a, b) => distance(a) - distance(b))[0]);
  }

  holder.addEventListener("pointermove", selectNearest);
  holder.addEventListener("pointerdown", selectNearest);
  holder.addEventListener("blur", () => readout.removeAttribute("aria-live"));
  onArrowKeys(holder, (step) => {
    const byMean = all.toSorted((a, b) => a.mean - b.mean);
    readout.ariaLive = "polite";
    select(byMean[clamp(byMean.findIndex((arm) => arm.key === selected) + step, 0, byMean.length - 1)]);
  });
  zoom.addEventListener("change", () => update(all, tau, titles));

  /** @type {(arms: MappedArm[], budget: number, named?: string[]) => void} */
  function update(arms, budget, named = ["Mean loss", "Risk"]) {
    titles = named;
    fill(across, `${named[0]} (lower is better)`);
    fill(upward, named[1]);
    all = byImportance(arms);
    const contenders = inFocus(all, budget);
    shown = zoom.checked ? contenders : all;
    tau = budget;
    holder.hidden = readout.hidden = across.hidden = upward.hidden = all.length === 0;
    none.hidden = all.length > 0;
    zoomLabel.hidden = contenders.length === all.length;
    // The data only makes uPlot ask for its ranges again.
    plot.setData([extent(shown, "mean", []), [null, null]]);
  }

  return {
    node: el("div", {}, el("div", { class: "chart-head" }, legend, zoomLabel), upward, holder, across, none, readout),
    update,
  };
}

/**
 * The optimal arm, the cheapest deceivers, and then the rest by traffic.
 * @param {MappedArm[]} arms
 */
function byImportance(arms) {
  const deceivers = arms.filter((arm) => arm.class === "deceiver").sort((a, b) => a.mean - b.mean);
  const optimal = arms.filter((arm) => arm.class === "optimal");
  const rest = arms.toSorted((a, b) => (b.decisions ?? 0) - (a.decisions ?? 0) || a.mean - b.mean);
  return [...new Set([...optimal.slice(0, 1), ...deceivers.slice(0, 3), ...rest])];
}

/**
 * The most important arms, without those that lie so far out that the rest would be squeezed into a corner.
 * @type {(arms: MappedArm[], tau: number) => MappedArm[]}
 */
function inFocus(arms, tau) {
  const [best] = arms;
  if (arms.length <= LEAST_IN_FOCUS + 1) {
    return arms.filter((arm) => arm === best || arm.risk - tau <= 20 * Math.abs(tau - best.mean));
  }
  /** @type {(distance: (arm: MappedArm) => number) => (arm: MappedArm) => boolean} */
  const near = (distance) => {
    const reach = arms.map(distance).sort((a, b) => a - b)[LEAST_IN_FOCUS];
    return (arm) => distance(arm) <= (arms.length > MOST_IN_FOCUS ? 5 : 3) * reach;
  };
  const isNear = [near((arm) => Math.abs(arm.mean - best.mean)), near((arm) => Math.abs(arm.risk - best.risk))];
  return arms.filter((arm) => isNear.every((test) => test(arm))).slice(0, MOST_IN_FOCUS);
}

/**
 * An early interval can be far wider than the estimates are apart, so it widens the picture only so much.
 * @type {(arms: MappedArm[], measure: "mean" | "risk", also: number[]) => [number, number]}
 */
function extent(arms, measure, also) {
  const values = [...arms.map((arm) => arm[measure]), ...also];
  const ends = [...values, ...arms.flatMap((arm) => arm[`${measure}Interval`] ?? [])];
  if (values.length === 0) {
    return [0, 1];
  }
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const span = high - low || Math.max(...ends) - Math.min(...ends) || Math.abs(high) || 1;
  return [
    Math.max(Math.min(...ends), low - 0.3 * span) - 0.1 * span,
    Math.min(Math.max(...ends), high + 0.3 * span) + 0.12 * span,
  ];
}
