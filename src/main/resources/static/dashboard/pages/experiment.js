import { armTable } from "../experiment/arm-table.js";
import { attentionItems, toneOf } from "../experiment/attention.js";
import { budgetMap } from "../experiment/budget-map.js";
import { adminControls, logDownload } from "../settings/controls.js";
import { demoNotice } from "../experiment/demo-notice.js";
import { eventLog } from "../experiment/events.js";
import { figuresOf, settingsOf } from "../experiment/figures.js";
import { liftCard } from "../experiment/lift.js";
import { loadCard } from "../experiment/load.js";
import { isDamage, rebuildForm } from "../experiment/rebuild.js";
import { segmentTable } from "../experiment/segments.js";
import { timelineCharts } from "../experiment/timeline.js";
import { headline, reasons, statusBadge } from "../experiment/verdict.js";
import { experimentPath, reader, send } from "../service/api.js";
import { feeds, isDemo } from "../service/demo.js";
import { live } from "../service/live.js";
import { armName, card, el, fill, pageHead } from "../ui/dom.js";

/**
 * The whole experiment, or one segment's view of it. The timeline is only the whole's.
 * @type {Page}
 */
export function experimentPage({ id: key, part: segment, isAdmin, signal }) {
  const path = experimentPath(key);
  const parts =
    segment == null
      ? ["", "/status", "/timeline", "/segments"]
      : ["", `/status?segment=${encodeURIComponent(segment)}`];
  const readers = parts.map((part) => reader(path + part, signal));
  const badge = el("span");
  const sentence = el("p", { class: "headline", role: "status" });
  const attention = el("ul", { class: "attention" });
  const explanation = el("p", { class: "reasons" });
  const verdict = el("section", { "aria-label": "Verdict" }, badge, sentence, attention, explanation);
  const notices = el("div", { class: "stack" });
  const figures = el("dl", { class: "figures" });
  const settings = el("dl", { class: "settings" });
  const armsCard = card("Arms", "Those that matter most come first. The small ranges are 90% intervals.");
  const demo = demoNotice(key);
  const map = budgetMap(signal, isAdmin ? applyBudget : null);
  const timeline = timelineCharts(signal);
  const load = loadCard(signal);
  const lift = liftCard();
  const segments = segmentTable(key);
  const log = eventLog(key, segment, signal);
  const controls = isAdmin && segment == null ? adminControls(key, () => view.refresh()) : null;
  /** @type {ReturnType<typeof armTable> | undefined} */
  let arms;
  /** @type {unknown[]} */
  let shown = [];

  /** @type {(metric: string, tau: number) => Promise<void>} */
  async function applyBudget(metric, tau) {
    const ofLoss = segment == null ? { tau } : { tauBySegment: { [segment]: tau } };
    await send("PATCH", path, metric === "loss" ? ofLoss : { budgets: [{ metric, tau }] });
    view.refresh();
  }

  async function update() {
    const read = await Promise.all(readers.map((each) => each()));
    const [experiment, status, line, listed] =
      /** @type {[Api["Experiment"], Api["Status"], Api["Timeline"]?, Api["SegmentList"]?]} */ (read);
    demo.update(status.recommendedArm);
    if (read.every((part, index) => part === shown[index])) {
      return;
    }
    const past = { ...(await log.update(status.unit)), points: line?.points ?? [] };
    shown = read;
    verdict.className = `card verdict ${status.attention.length > 0 ? toneOf(status.attention[0]) : ""}`;
    fill(badge, statusBadge(status));
    fill(sentence, ...headline(status));
    fill(attention, attentionItems(status, past).slice(0, MOST_ITEMS));
    fill(explanation, ...reasons(status));
    fill(notices, noticesOf(experiment, status));
    fill(figures, figuresOf(status));
    fill(settings, settingsOf(experiment));
    demo.node.hidden = !(controls && isDemo(experiment));
    if (!arms) {
      arms = armTable(status);
      armsCard.append(arms.node);
    }
    arms.update(status);
    map.update(status);
    load.update(status, past.points);
    lift.update(status, experiment);
    timeline.update(past.points, past.events);
    segments.update(listed?.segments ?? []);
    controls?.update(experiment);
  }

  const content = el(
    "div",
    { class: "stack" },
    verdict,
    notices,
    demo.node,
    lift.node,
    armsCard,
    load.node,
    figures,
    segments.node,
    map.node,
    timeline.node,
    log.node,
    controls?.node,
    card("Settings", null, settings, logDownload(key)),
  );
  /** @type {(error: unknown) => Child} */
  const remedyFor = (error) => isAdmin && isDamage(error) && rebuildForm(key, () => view.refresh());
  const view = live(content, update, signal, feeds.has(key) ? 1000 : 2000, remedyFor);
  const head =
    segment == null
      ? pageHead(key)
      : pageHead(`${key}: ${segment}`, el("a", { class: "button", href: `#/experiments/${key}` }, "All segments"));
  return el("div", {}, head, view.node);
}

/** The arms' table has the rest. */
const MOST_ITEMS = 6;

/** @type {(experiment: Api["Experiment"], status: Api["Status"]) => Leaf[]} */
const noticesOf = ({ pinnedArm, warnings, description }, { mode }) => [
  description && el("p", { class: "muted" }, description),
  mode &&
    el(
      "p",
      { class: "muted" },
      mode === "alone"
        ? "This segment differs from the others, and learns from its own calls."
        : "This segment is like the others so far, and shares their evidence. The counts are its own.",
    ),
  pinnedArm != null &&
    el("p", { class: "notice" }, "Pinned: every decision goes to ", armName(pinnedArm), ", whatever is learned."),
  ...warnings.map((warning) => el("p", { class: "notice" }, warning)),
];
