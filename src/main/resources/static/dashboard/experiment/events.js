import { experimentPath, get } from "../service/api.js";
import { armName, card, el } from "../ui/dom.js";
import { count, moment, number, withUnit } from "../ui/format.js";
import { table } from "../ui/table.js";
import { settingInWords } from "./setting-words.js";

const KEPT = 100;
const PAGE = 100;
const LONGEST_TEXT = 200;

/**
 * An incident, or a change by a person.
 * @typedef {{round: number, at: string, tone: "budget" | "good" | "muted", what: Child[], effect: string}} Event
 */

/** @type {import("../ui/table.js").Column<Event>[]} */
const COLUMNS = [
  { title: "When", cell: ({ at, round }) => [moment(at), el("small", {}, `after round ${count(round)}`)] },
  { title: "What", cell: ({ what, effect }) => el("span", {}, ...what, el("small", {}, effect)) },
];

/** @type {(key: string, segment: string | undefined, signal: AbortSignal) => {node: HTMLElement, update: (unit: string | null | undefined) => Promise<{incidents: Api["Incident"][], changes: Api["Change"][], events: Event[]}>}} */
export function eventLog(key, segment, signal) {
  const rows = table("Incidents and changes", COLUMNS, { noun: "events" });
  const node = card("Incidents and changes", "What the service noticed, and what people changed.", rows.node);
  /** @type {Api["Incident"][]} */
  let incidents = [];
  /** @type {Api["Change"][]} */
  let changes = [];

  async function readIncidents(after = incidents.at(-1)?.sequence ?? 0) {
    /** @type {Api["IncidentPage"]} */
    const page = await get(`${experimentPath(key)}/incidents?afterSequence=${after}`, signal);
    if (page.latestSequence - after > KEPT) {
      return readIncidents(page.latestSequence - KEPT);
    }
    incidents = [...incidents, ...page.incidents].slice(-KEPT);
  }

  async function readChanges() {
    /** @type {Api["ChangePage"]} */
    const page = await get(`${experimentPath(key)}/changes?afterSequence=${changes.at(-1)?.sequence ?? 0}`, signal);
    changes = [...changes, ...page.changes].slice(-KEPT);
    if (page.changes.length === PAGE) {
      await readChanges();
    }
  }

  /** @param {string | null | undefined} unit */
  async function update(unit) {
    await Promise.all([readIncidents(), readChanges()]);
    const relevant = incidents.filter((each) => segment == null || each.segment == null || each.segment === segment);
    const events = [
      ...relevant.map((each) => ofIncident(each, each.metric === "loss" ? unit : null)),
      ...changes.map(ofChange),
    ].sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
    rows.update(events);
    node.hidden = events.length === 0;
    return { incidents, changes, events };
  }

  return { node, update };
}

/** @type {(incident: Api["Incident"], unit: string | null | undefined) => Event} */
const ofIncident = ({ round, at, arm, direction, cleared, metric, segment, before, after }, unit) => ({
  round,
  at,
  tone: direction === "worse" ? "budget" : cleared ? "muted" : "good",
  what: [
    armName(arm),
    cleared ? " is no longer down" : ` got ${direction}`,
    metric !== "loss" && ` in ${metric}`,
    segment != null && [" for ", armName(segment)],
  ],
  effect:
    cleared && before.mean === after.mean
      ? "No recovery was seen"
      : `Mean ${shift(before.mean, after.mean, unit)}, risk ${shift(before.risk, after.risk, unit)}`,
});

/** @type {(from: number, to: number, unit: string | null | undefined) => string} */
const shift = (from, to, unit) => withUnit(`${number(from, 3)} → ${number(to, 3)}`, unit);

/**
 * By the field that a change has. Any other field is a setting.
 * @type {Record<string, [string, (value: any) => string]>}
 */
const CHANGES = {
  imported: ["History was imported", (losses) => `${count(losses)} losses`],
  reset: ["Arms were reset", (arms) => arms.join(", ").slice(0, LONGEST_TEXT)],
  deletedSegment: ["A segment was deleted", String],
  rebuilt: ["The experiment was rebuilt from its log", (decisions) => `${count(decisions)} decisions`],
};

/** @type {(change: Api["Change"]) => Event} */
function ofChange({ round, at, change }) {
  const kind = Object.keys(CHANGES).find((name) => name in change);
  const effect = kind ? CHANGES[kind][1](change[kind]) : settingsInWords(change);
  return { round, at, tone: "muted", what: [kind ? CHANGES[kind][0] : "Settings were changed"], effect };
}

/** @param {Api["Change"]["change"]} change */
function settingsInWords(change) {
  const text = Object.entries(change)
    .map(([name, value]) => settingInWords(name, value))
    .join(". ");
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}
