import { armName, card, el, fill } from "../ui/dom.js";
import { count, number, UNKNOWN } from "../ui/format.js";
import { table } from "../ui/table.js";

/** @typedef {Api["SegmentSummary"]} Segment */

/** @param {Segment} segment */
const isOver = ({ served, tau }) => (served.recent?.losses ?? 0) >= 100 && (served.recent?.risk ?? -Infinity) > tau;

/** @param {string} key */
export function segmentTable(key) {
  /** @type {import("../ui/table.js").Column<Segment>[]} */
  const columns = [
    {
      title: "Segment",
      value: ({ segment }) => segment,
      cell: ({ segment }) =>
        el("a", { href: `#/experiments/${key}/segments/${encodeURIComponent(segment)}` }, armName(segment)),
    },
    {
      title: "Learns",
      value: ({ mode }) => mode,
      cell: ({ mode }) => (mode === "alone" ? "Alone" : "With the others"),
    },
    {
      title: "Recommended arm",
      value: ({ recommendedArm }) => recommendedArm,
      cell: ({ recommendedArm, armsDown }) => [
        recommendedArm == null ? UNKNOWN : armName(recommendedArm),
        armsDown.length > 0 &&
          el(
            "small",
            {},
            el(
              "span",
              { class: "badge bad" },
              `✕ ${armsDown.length === 1 ? armsDown[0] : `${armsDown.length} arms`} down`,
            ),
          ),
      ],
    },
    {
      title: "Decisions",
      numeric: true,
      value: ({ decisions }) => decisions,
      cell: ({ decisions }) => count(decisions),
    },
    {
      title: "Mean",
      numeric: true,
      value: ({ served }) => served.recent?.mean,
      cell: ({ served }) => number(served.recent?.mean),
    },
    {
      title: "Risk",
      numeric: true,
      value: ({ served }) => served.recent?.risk,
      cell: (each) => [
        number(each.served.recent?.risk),
        el("small", {}, `${isOver(each) ? "over its" : "against a"} budget of ${number(each.tau)}`),
      ],
    },
  ];
  const rows = table("Segments", columns, { noun: "segments" });
  const hint = el("span");
  const node = card("Segments", hint, rows.node);

  /** @param {Segment[]} segments */
  function update(segments) {
    node.hidden = segments.length === 0;
    const alone = segments.filter(({ mode }) => mode === "alone").length;
    fill(hint, `${count(alone)} of ${count(segments.length)} learn alone. The mean and the risk are of recent calls.`);
    rows.update(
      segments.toSorted(
        (a, b) =>
          b.armsDown.length - a.armsDown.length || Number(isOver(b)) - Number(isOver(a)) || b.decisions - a.decisions,
      ),
    );
  }

  return { node, update };
}
