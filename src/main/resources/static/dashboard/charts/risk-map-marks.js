import { marker } from "../ui/arm-class.js";
import { required, svg } from "../ui/dom.js";
import { clamp } from "./plot.js";

/** Beyond so many arms, only the first few get a label and intervals. */
const CROWD = 20;
const PROMINENT_IN_A_CROWD = 5;
const LABEL_LENGTHS = [28, 12];
const LINE_HEIGHT = 16;
const EDGE = 5;
const ruler = required(document.createElement("canvas").getContext("2d"));
ruler.font = "600 13px system-ui, sans-serif";

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/**
 * @param {uPlot} plot
 * @param {MappedArm[]} arms the most important first; they get the labels, and lie on top
 * @param {MappedArm[]} focus those that the axes were fitted to; any other that lies beyond them stands at the edge
 * @param {{tau: number, label: string}} budget
 * @param {string | undefined} selected
 */
export function drawArms(plot, arms, focus, budget, selected) {
  const width = plot.bbox.width / devicePixelRatio;
  const height = plot.bbox.height / devicePixelRatio;
  /** @param {number} mean */
  const x = (mean) => clamp(plot.valToPos(mean, "x"), EDGE, width - EDGE);
  /** @param {number} risk */
  const y = (risk) => clamp(plot.valToPos(risk, "y"), EDGE, height - EDGE);
  const line = y(budget.tau);
  const best = arms.find((arm) => arm.class === "optimal" && arm.risk <= budget.tau);
  const deceptive = best && arms.some((arm) => arm.class === "deceiver") ? x(best.mean) : 0;

  /** @param {MappedArm} arm */
  const isBeyond = (arm) =>
    x(arm.mean) !== plot.valToPos(arm.mean, "x") || y(arm.risk) !== plot.valToPos(arm.risk, "y");
  const prominent = arms.filter(
    (arm, rank) =>
      arm.key === selected ||
      ((focus.includes(arm) || !isBeyond(arm)) && (arms.length <= CROWD || rank < PROMINENT_IN_A_CROWD)),
  );
  const beyond = arms.filter(isBeyond).length;
  const place = labeller(width, height);
  const captions = [
    place([budget.label, "Budget"], [[width - 6, line - 7, "end"]], "caption budget"),
    deceptive > 170 && place(["Cheaper, but over budget"], [[8, 17, "start"]], "caption"),
    (beyond > 0 || line > 45) &&
      place(
        [beyond > 0 ? `${beyond} further out, shown at the edge` : "Over budget"],
        [
          [width - 18, 28, "end"],
          [width - 18, height - 8, "end"],
        ],
        "caption",
      ),
  ];
  for (const arm of prominent) {
    place.avoid({ x: x(arm.mean) - 6, y: y(arm.risk) - 6, width: 12, height: 12 });
  }
  const labels = prominent.map((arm) =>
    place(
      LABEL_LENGTHS.map((length) => shortened(arm.key, length)),
      around(x(arm.mean), y(arm.risk)),
      "name",
    ),
  );

  const points = arms.map((arm) => {
    const [left, right] = (arm.meanInterval ?? [arm.mean, arm.mean]).map(x);
    const [bottom, top] = (arm.riskInterval ?? [arm.risk, arm.risk]).map(y);
    const isChosen = arm.key === selected;
    const isMinor = !prominent.includes(arm);
    return svg(
      "g",
      { class: `${arm.class} ${isMinor ? "minor" : ""}` },
      !isMinor &&
        svg("path", { class: "interval", d: `M${left} ${y(arm.risk)}H${right}M${x(arm.mean)} ${bottom}V${top}` }),
      isChosen && svg("circle", { class: "ring", cx: x(arm.mean), cy: y(arm.risk), r: 15 }),
      marker(arm.class, { transform: `translate(${x(arm.mean)} ${y(arm.risk)}) scale(${isMinor ? 0.6 : 1.25})` }),
    );
  });
  return [
    svg("rect", { class: "zone", width, height: Math.max(0, line) }),
    svg("rect", { class: "zone deceptive", width: Math.max(0, deceptive), height: Math.max(0, line) }),
    svg("path", { class: "budget-line", d: `M0 ${line}H${width}` }),
    ...points.reverse(),
    ...captions,
    ...labels,
  ];
}

/** @type {(x: number, y: number) => [number, number, string][]} */
const around = (x, y) => [
  [x + 11, y - 9, "start"],
  [x - 11, y - 9, "end"],
  [x + 11, y + 20, "start"],
  [x - 11, y + 20, "end"],
  [x, y - 15, "middle"],
  [x, y + 26, "middle"],
];

/** @type {(name: string, length: number) => string} */
function shortened(name, length) {
  const characters = [...name];
  const half = length / 2;
  // Long names tend to differ at their ends.
  return characters.length > length
    ? `${characters.slice(0, half - 1).join("")}…${characters.slice(-half).join("")}`
    : name;
}

/**
 * Puts the first wording that fits at the first of its places that is free, or leaves the label out.
 * @param {number} width
 * @param {number} height
 */
function labeller(width, height) {
  /** @type {Box[]} */
  const taken = [];
  /** @param {Box} box */
  const isFree = (box) =>
    box.x >= 0 &&
    box.y >= 0 &&
    box.x + box.width <= width &&
    box.y + box.height <= height &&
    taken.every(
      (other) =>
        box.x >= other.x + other.width ||
        other.x >= box.x + box.width ||
        box.y >= other.y + other.height ||
        other.y >= box.y + box.height,
    );

  /** @type {(wordings: string[], places: [number, number, string][], kind: string) => SVGElement | null} */
  function place(wordings, places, kind) {
    for (const [text, x, y, anchor] of wordings.flatMap((wording) =>
      places.map((at) => /** @type {const} */ ([wording, ...at])),
    )) {
      const length = ruler.measureText(text).width;
      const before = anchor === "start" ? 0 : anchor === "end" ? length : length / 2;
      const box = { x: x - before, y: y - 13, width: length, height: LINE_HEIGHT };
      if (isFree(box)) {
        taken.push(box);
        return svg("text", { x, y, class: kind, "text-anchor": anchor }, text);
      }
    }
    return null;
  }

  return Object.assign(place, { avoid: (/** @type {Box} */ box) => taken.push(box) });
}
