import { numbersLike } from "../ui/format.js";

const FONT = "12px system-ui, sans-serif";

/**
 * A canvas cannot use CSS variables, so each drawing looks them up.
 * @param {string} name
 */
export const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** @param {number[]} ticks */
export const tickLabels = (ticks) => ticks.map(numbersLike(ticks));

/**
 * @param {uPlot.Axis} [extra]
 * @returns {uPlot.Axis}
 */
export const axis = (extra) => ({
  stroke: colour("muted"),
  font: FONT,
  labelFont: `600 ${FONT}`,
  labelSize: 22,
  size: 30,
  space: 80,
  grid: { stroke: colour("grid"), width: 1 },
  ticks: { show: false },
  values: (_, ticks) => tickLabels(ticks),
  ...extra,
});

/**
 * As wide as its longest label.
 * @param {uPlot.Axis} [extra]
 */
export const verticalAxis = (extra) =>
  axis({
    space: 38,
    size: (_, labels) => 14 + 7.5 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
    ...extra,
  });

/**
 * A plot that follows its holder's size and the colour scheme, until the visit ends.
 * @param {HTMLElement} holder
 * @param {Omit<uPlot.Options, "width" | "height">} options
 * @param {AbortSignal} signal
 */
export function plotIn(holder, options, signal) {
  const plot = new uPlot({ width: 600, height: 300, legend: { show: false }, ...options }, [[]], holder);
  const observer = new ResizeObserver(() => {
    if (holder.clientWidth > 0) {
      plot.setSize({ width: holder.clientWidth, height: holder.clientHeight });
    }
  });
  observer.observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw(), { signal });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    plot.destroy();
  });
  return plot;
}

/**
 * Lets the arrow keys step through a chart's items.
 * @param {HTMLElement} holder
 * @param {(step: number) => void} move
 */
export function onArrowKeys(holder, move) {
  holder.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
    if (step && !event.altKey) {
      event.preventDefault();
      move(step);
    }
  });
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
