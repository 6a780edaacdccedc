import { armName, el, fill, svg } from "../ui/dom.js";
import { count, moment, number, numbersLike, percent, UNKNOWN } from "../ui/format.js";
import { axis, clamp, colour, onArrowKeys, plotIn, tickLabels, verticalAxis } from "./plot.js";

/** Lines differ in their dashes as well as their colours. */
const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 4], [14, 4], [2, 3, 2, 8]];

/**
 * @typedef {object} Line
 * @property {string} label
 * @property {(number | null | undefined)[]} values
 * @property {"budget" | "muted"} [tone] for a line that is there for reference
 */

/**
 * Lines over a count, or over seconds since 1970. The legend shows the values under the cursor, or else the latest.
 * @param {string} title
 * @param {AbortSignal} signal
 * @param {"shares" | "rates" | "from-zero" | "free"} scale
 * @param {string} across what the horizontal axis counts
 */
export function lineChart(title, signal, scale, across = "Round") {
  const label = `${title}. Left and right arrows move through it.`;
  const holder = el("div", { class: "plot", tabindex: 0, role: "img", "aria-label": label });
  const legend = el("ul", { class: "legend" });
  const none = el("p", { class: "no-data" }, "Nothing to show yet.");
  /** @type {Line[]} */
  let lines = [];
  /** @type {Mark[]} */
  let marks = [];
  let byClock = false;
  const asShare = scale === "shares" ? percent : scale === "rates" ? exactPercent : null;
  const plot = plotIn(
    holder,
    {
      series: [{}],
      padding: [10, 22, 0, 0],
      scales: { x: { time: false }, y: { range: (_, low, high) => range(scale, low, high) } },
      axes: [
        axis({
          incrs: () => (byClock ? CLOCK_STEPS : WHOLE_STEPS),
          values: (_, ticks) => (byClock ? clockLabels(ticks) : tickLabels(ticks)),
        }),
        verticalAxis(asShare ? { values: (_, ticks) => ticks.map(asShare) } : {}),
      ],
      cursor: { y: false, drag: { x: false }, points: { show: false } },
      hooks: { setCursor: [(each) => showLegend(each)], draw: [(each) => drawMarks(each, marks)] },
    },
    signal,
  );

  /** @param {uPlot} shown */
  function showLegend({ data: [rounds], cursor }) {
    const at = Math.min(cursor.idx ?? latestKnown(), rounds.length - 1);
    const format = asShare ?? numbersLike(lines.flatMap((line) => line.values));
    fill(
      legend,
      at >= 0 && el("li", { class: "muted" }, byClock ? moment(1000 * rounds[at]) : `${across} ${count(rounds[at])}`),
      lines.map((line, index) =>
        el("li", {}, swatch(line, index), armName(line.label), el("b", {}, format(line.values[at]))),
      ),
    );
  }

  const latestKnown = () => lines[0]?.values.findLastIndex((value) => value != null) ?? -1;

  onArrowKeys(holder, (step) => {
    const rounds = plot.data[0];
    const at = clamp((plot.cursor.idx ?? rounds.length - 1) + step, 0, rounds.length - 1);
    plot.setCursor({ left: plot.valToPos(rounds[at], "x"), top: 1 });
    legend.ariaLive = "polite";
  });
  holder.addEventListener("blur", () => {
    legend.ariaLive = null;
    plot.setCursor({ left: -10, top: -10 });
  });

  /** @type {(rounds: number[], next: Line[], over?: {marks: Mark[], byClock: boolean}) => void} */
  function update(rounds, next, over = { marks: [], byClock: false }) {
    ({ marks, byClock } = over);
    lines = next.filter((line) => line.values.some((value) => value != null));
    holder.hidden = legend.hidden = rounds.length < 2 || lines.length === 0;
    none.hidden = !holder.hidden;
    while (plot.series.length > 1) {
      plot.delSeries(1);
    }
    lines.forEach((line, index) => {
      const dash = DASHES[index % DASHES.length].map((length) => length * devicePixelRatio);
      const stroke = colour(toneOf(line, index));
      const points = { show: true, size: 5, fill: stroke, filter: () => lonePoints(line.values) };
      plot.addSeries({ stroke, width: 2, dash, points }, index + 1);
    });
    plot.setData([rounds, ...lines.map((line) => line.values.map((value) => value ?? null))]);
    showLegend(plot);
  }

  return { node: el("div", {}, holder, none, legend), update };
}

/**
 * A value between two gaps makes no line, so it is drawn as a dot.
 * @param {Line["values"]} values
 */
const lonePoints = (values) =>
  values.flatMap((value, index) =>
    value != null && values[index - 1] == null && values[index + 1] == null ? [index] : [],
  );

/** @param {number | null | undefined} share */
const exactPercent = (share) => (share == null ? UNKNOWN : `${number(100 * share, 3)}%`);

/** @typedef {{x: number, tone: string}} Mark */

/** @type {(plot: uPlot, marks: Mark[]) => void} */
function drawMarks({ ctx, bbox, valToPos }, marks) {
  ctx.save();
  for (const { x, tone } of marks) {
    const at = valToPos(x, "x", true);
    if (at >= bbox.left - 1 && at <= bbox.left + bbox.width + 1) {
      ctx.fillStyle = colour(tone)();
      ctx.fillRect(at - devicePixelRatio / 2, bbox.top, devicePixelRatio, bbox.height);
      ctx.fillRect(
        at - 3 * devicePixelRatio,
        bbox.top - 6 * devicePixelRatio,
        6 * devicePixelRatio,
        6 * devicePixelRatio,
      );
    }
  }
  ctx.restore();
}

const DAY = 86_400;
const CLOCK_STEPS = [
  0.01,
  0.1,
  1,
  2,
  5,
  15,
  30,
  60,
  120,
  300,
  900,
  1800,
  3600,
  10_800,
  21_600,
  ...[1, 2, 7, 30, 90, 365].map((days) => days * DAY),
];

/** @param {number[]} ticks */
function clockLabels(ticks) {
  const step = ticks[1] - ticks[0];
  /** @type {Intl.DateTimeFormatOptions} */
  const parts =
    step >= DAY
      ? { month: "short", day: "numeric" }
      : { hour: "2-digit", minute: "2-digit", second: step < 60 ? "2-digit" : undefined, hourCycle: "h23" };
  return ticks.map((tick) => new Date(1000 * tick).toLocaleString(undefined, parts));
}

const WHOLE_STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

/** @type {(scale: string, low: number, high: number) => uPlot.Range.MinMax} */
function range(scale, low, high) {
  if (scale === "shares") {
    return [-0.02, 1.02];
  }
  if (scale === "rates") {
    return [0, Math.max(0.01, high * 1.08)];
  }
  const margin = 0.08 * (high - low || Math.abs(high) || 1);
  return scale === "from-zero" && low >= 0
    ? [0, Math.max(high * 1.08, high > 0 ? 0 : 1)]
    : [low - margin, high + margin];
}

/** @type {(line: Line, index: number) => string} */
const toneOf = (line, index) => line.tone ?? `line-${index % DASHES.length}`;

/** @type {(line: Line, index: number) => SVGElement} */
function swatch(line, index) {
  const stroke = svg("path", { d: "M0 4h28", "stroke-width": 2.5, "stroke-dasharray": DASHES[index].join() || null });
  stroke.style.stroke = `var(--${toneOf(line, index)})`;
  return svg("svg", { width: 28, height: 8, "aria-hidden": "true" }, stroke);
}
