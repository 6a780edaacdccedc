import { armTable } from "../experiment/arm-table.js";
import { attentionItems, lastCalls } from "../experiment/attention.js";
import { demoNotice } from "../experiment/demo-notice.js";
import { eventLog } from "../experiment/events.js";
import { figuresOf } from "../experiment/figures.js";
import { liftCard } from "../experiment/lift.js";
import { segmentTable } from "../experiment/segments.js";
import { trafficCharts } from "../experiment/traffic.js";
import { reasons } from "../experiment/verdict.js";
import { reader } from "../service/api.js";
import { isDemo } from "../service/demo.js";
import { card, el, fill, fillInPlace } from "../ui/dom.js";

/** The arms' table has the rest. */
const MOST_ITEMS = 6;

/**
 * What happened, why, and what to press.
 * @type {Tab}
 */
export function overviewTab(visit) {
  const { key, path, segment, signal, actions } = visit;
  const readers = (segment == null ? ["/timeline", "/segments"] : []).map((part) => reader(path + part, signal));
  const attention = el("ul", { class: "attention" });
  const explanation = el("p", { class: "reasons" });
  const demo = demoNotice(key);
  const traffic = trafficCharts(visit);
  const armsCard = card("Arms", "Those that matter most come first. The small ranges are 90% intervals.");
  const shareHint = el("p", { class: "readout" });
  const figures = el("dl", { class: "figures" });
  const lift = liftCard();
  const segments = segmentTable(key);
  const log = eventLog(key, segment, signal);
  /** @type {ReturnType<typeof armTable> | undefined} */
  let arms;
  /** @type {import("../experiment/events.js").Event[]} */
  let events = [];

  /** @type {(experiment: Api["Experiment"], status: Api["Status"]) => Promise<void>} */
  async function update(experiment, status) {
    const [history, line, listed] =
      /** @type {[Awaited<ReturnType<typeof log.update>>, Api["Timeline"]?, Api["SegmentList"]?]} */ (
        await Promise.all([log.update(status.unit), ...readers.map((each) => each())])
      );
    const past = { ...history, points: line?.points ?? [] };
    events = history.events;
    fillInPlace(attention, attentionItems(status, experiment, past, actions).slice(0, MOST_ITEMS));
    fill(explanation, ...reasons(status));
    fill(figures, figuresOf(status));
    demo.node.hidden = !(actions && isDemo(experiment));
    if (!arms) {
      arms = armTable(status, actions);
      armsCard.append(arms.node, shareHint);
    }
    arms.update(status);
    fill(shareHint, !!status.recentDecisions && `The recent shares are of ${lastCalls(status)}.`);
    lift.update(status, experiment);
    segments.update(listed?.segments ?? []);
  }

  return {
    inVerdict: [attention, explanation],
    nodes: [demo.node, traffic.node, armsCard, figures, lift.node, segments.node, log.node],
    update,
    poll(experiment, status) {
      demo.update(status.recommendedArm);
      // The alerts and their buttons must not wait for the charts.
      traffic.update(experiment, status, events);
    },
  };
}
