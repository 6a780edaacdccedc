import { ARM_CLASSES, classLabel, classTag } from "../ui/arm-class.js";
import { armName, el, fill, svg } from "../ui/dom.js";
import { numbersLike } from "../ui/format.js";
import { axis, clamp, onArrowKeys, plotIn, verticalAxis } from "./plot.js";
import { drawArms } from "./risk-map-marks.js";

const CONTENDERS = 12;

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
  const readout = el("p", { class: "readout" });
  const zoom = el("input", { type: "checkbox" });
  const zoomLabel = el("label", { class: "choice" }, zoom, `Only the ${CONTENDERS} that matter most`);
  /** @type {MappedArm[]} */
  let all = [];
  /** @type {MappedArm[]} */
  let shown = [];
  let tau = 0;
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
      axes: [axis({ label: "Mean loss (lower is better)" }), verticalAxis({ label: "Risk" })],
      cursor: { show: false },
      hooks: { draw: [(each) => draw(each)] },
    },
    signal,
  );
  plot.over.append(marks);

  /** @param {uPlot} drawn */
  function draw(drawn) {
    const feasible = all.some((arm) => arm.risk <= tau);
    const format = numbersLike([tau, ...all.flatMap((arm) => [arm.mean, arm.risk])]);
    const arm = shown.find((each) => each.key === selected);
    /** @type {(interval: number[] | null | undefined) => string} */
    const between = (interval) => (interval ? ` (${interval.map(format).join(" to ")})` : "");
    fill(marks, shown.length > 0 && drawArms(drawn, shown, { tau, label: `Budget ${format(tau)}` }, selected));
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
    const { left, top } = plot.over.getBoundingClientRect();
    /** @param {MappedArm} arm */
    const distance = (arm) =>
      Math.hypot(left + plot.valToPos(arm.mean, "x") - clientX, top + plot.valToPos(arm.risk, "y") - clientY);
    select(shown.filter((arm) => distance(arm) < 30).sort((a, b) => distance(a) - distance(b))[0]);
  }

  holder.addEventListener("pointermove", selectNearest);
  holder.addEventListener("pointerdown", selectNearest);
  holder.addEventListener("blur", () => readout.removeAttribute("aria-live"));
  onArrowKeys(holder, (step) => {
    const byMean = shown.toSorted((a, b) => a.mean - b.mean);
    readout.ariaLive = "polite";
    select(byMean[clamp(byMean.findIndex((arm) => arm.key === selected) + step, 0, byMean.length - 1)]);
  });
  zoom.addEventListener("change", () => update(all, tau));

  /** @type {(arms: MappedArm[], budget: number) => void} */
  function update(arms, budget) {
    all = byImportance(arms);
    shown = zoom.checked ? all.slice(0, CONTENDERS) : all;
    tau = budget;
    holder.hidden = readout.hidden = all.length === 0;
    none.hidden = all.length > 0;
    zoomLabel.hidden = all.length <= CONTENDERS;
    // The data only makes uPlot ask for its ranges again.
    plot.setData([extent(shown, "mean", []), [null, null]]);
  }

  return { node: el("div", {}, el("div", { class: "chart-head" }, legend, zoomLabel), holder, none, readout), update };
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
