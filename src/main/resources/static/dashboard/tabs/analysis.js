import { budgetMap } from "../experiment/budget-map.js";
import { eventLog } from "../experiment/events.js";
import { loadCard } from "../experiment/load.js";
import { timelineCharts } from "../experiment/timeline.js";
import { reader, send } from "../service/api.js";

/**
 * What has been learned over the experiment's whole life. A segment has no timeline.
 * @type {Tab}
 */
export function analysisTab({ key, path, segment, isAdmin, signal, changed }) {
  const readTimeline = reader(`${path}/timeline`, signal);
  const map = budgetMap(signal, isAdmin ? applyBudget : null);
  const load = loadCard(signal);
  const timeline = timelineCharts(signal);
  const log = eventLog(key, segment, signal);

  /** @type {(metric: string, tau: number) => Promise<void>} */
  async function applyBudget(metric, tau) {
    const ofLoss = segment == null ? { tau } : { tauBySegment: { [segment]: tau } };
    await send("PATCH", path, metric === "loss" ? ofLoss : { budgets: [{ metric, tau }] });
    changed();
  }

  return {
    nodes: [load.node, map.node, timeline.node],
    async update(_, status) {
      /** @type {Api["TimelinePoint"][]} */
      const points = segment == null ? (await readTimeline()).points : [];
      const { events } = await log.update(status.unit);
      map.update(status);
      load.update(status, points);
      timeline.update(points, events);
    },
  };
}
