import { experimentPath, get } from "../service/api.js";
import { armName, card, el } from "../ui/dom.js";
import { count, number } from "../ui/format.js";
import { table } from "../ui/table.js";

const SHOWN = 20;

/** @type {import("../ui/table.js").Column<Api["Incident"]>[]} */
const COLUMNS = [
  {
    title: "When",
    cell: ({ at, round }) => [new Date(at).toLocaleString(), el("small", {}, `after round ${count(round)}`)],
  },
  { title: "What", cell: ({ arm, direction }) => [armName(arm), ` got ${direction}`] },
  { title: "Mean", numeric: true, cell: ({ before, after }) => `${number(before.mean)} → ${number(after.mean)}` },
  { title: "Risk", numeric: true, cell: ({ before, after }) => `${number(before.risk)} → ${number(after.risk)}` },
];

/** @type {(key: string, signal: AbortSignal) => {node: HTMLElement, update: () => Promise<void>}} */
export function incidentLog(key, signal) {
  const rows = table("Incidents", COLUMNS);
  const node = card("Incidents", "The latest changes in an arm's losses. Its evidence restarts from each.", rows.node);
  let after = 0;

  async function update() {
    /** @type {Api["IncidentPage"]} */
    const { incidents, latestSequence } = await get(`${experimentPath(key)}/incidents?afterSequence=${after}`, signal);
    const wanted = Math.max(0, latestSequence - SHOWN);
    if (wanted !== after) {
      after = wanted;
      return update();
    }
    rows.update(incidents.toReversed());
    node.hidden = incidents.length === 0;
  }

  return { node, update };
}
