import { riskMap } from "../charts/risk-map.js";
import { armTable } from "../experiment/arm-table.js";
import { adminControls, logDownload } from "../experiment/controls.js";
import { demoNotice } from "../experiment/demo-notice.js";
import { incidentLog } from "../experiment/incidents.js";
import { timelineCharts } from "../experiment/timeline.js";
import { feasibilityBadge, headline, reasons } from "../experiment/verdict.js";
import { experimentPath, reader } from "../service/api.js";
import { feeds, isDemo } from "../service/demo.js";
import { live } from "../service/live.js";
import { armName, card, el, fill, pageHead } from "../ui/dom.js";
import { count, number, numbersLike } from "../ui/format.js";

/** @type {Page} */
export function experimentPage({ id: key, isAdmin, signal }) {
  const readers = ["", "/status", "/timeline"].map((part) => reader(experimentPath(key) + part, signal));
  const badge = el("span");
  const sentence = el("p", { class: "headline", role: "status" });
  const explanation = el("p", { class: "reasons" });
  const notices = el("div", { class: "stack" });
  const figures = el("dl", { class: "figures" });
  const settings = el("dl", { class: "settings" });
  const demo = demoNotice(key);
  const map = riskMap(signal);
  const timeline = timelineCharts(signal);
  const arms = armTable();
  const incidents = incidentLog(key, signal);
  const controls = isAdmin ? adminControls(key, () => view.refresh()) : null;
  /** @type {unknown[]} */
  let shown = [];

  async function update() {
    const read = await Promise.all(readers.map((each) => each()));
    demo.update();
    if (read.every((part, index) => part === shown[index])) {
      return;
    }
    await incidents.update();
    shown = read;
    const [experiment, status, { points }] = /** @type {[Api["Experiment"], Api["Status"], Api["Timeline"]]} */ (read);
    fill(badge, feasibilityBadge(status.feasibility));
    fill(sentence, ...headline(status));
    fill(explanation, ...reasons(status));
    fill(notices, noticesOf(experiment));
    fill(figures, figuresOf(status));
    fill(settings, settingsOf(experiment));
    demo.node.hidden = !(isAdmin && isDemo(experiment));
    map.update(/** @type {MappedArm[]} */ (status.arms.filter((arm) => arm.class && arm.risk != null)), status.tau);
    timeline.update(points);
    arms.update(status);
    controls?.update(experiment);
  }

  const content = el(
    "div",
    { class: "stack" },
    el("section", { class: "card verdict", "aria-label": "Verdict" }, badge, sentence, explanation),
    notices,
    demo.node,
    card("Mean against risk", "The best arm is the leftmost one under the line. Bars are 90% intervals.", map.node),
    figures,
    timeline.node,
    card("Arms", "The small ranges are 90% intervals.", arms.node),
    incidents.node,
    controls?.node,
    card("Settings", null, settings, logDownload(key)),
  );
  const view = live(content, update, signal, feeds.has(key) ? 1000 : 2000);
  return el("div", {}, pageHead(key), view.node);
}

/** @param {Api["Experiment"]} experiment */
const noticesOf = ({ pinnedArm, warnings }) => [
  pinnedArm != null &&
    el("p", { class: "notice" }, "Pinned: every decision goes to ", armName(pinnedArm), ", whatever is learned."),
  ...warnings.map((warning) => el("p", { class: "notice" }, warning)),
];

/** @type {(term: string, value: Child, note?: Child) => HTMLElement} */
const entry = (term, value, note) =>
  el("div", {}, el("dt", {}, term), el("dd", {}, value, note ? el("small", {}, note) : null));

/** @param {Api["Status"]} status */
function figuresOf({ decisions, losses, imported, pending, timedOut, served, tau }) {
  const format = numbersLike([served.mean, served.risk, tau]);
  const side = served.risk == null ? "against" : served.risk > tau ? "over" : "within";
  return [
    entry("Decisions", count(decisions), `${count(losses)} with a loss`),
    entry("Pending losses", count(pending), `${count(timedOut)} timed out`),
    entry("Served mean", format(served.mean), imported ? `without ${count(imported)} imported` : "of all losses"),
    entry("Served risk", format(served.risk), `${side} the budget of ${format(tau)}`),
  ];
}

/** @param {Api["Experiment"]} experiment */
function settingsOf(experiment) {
  const { policy, riskMeasure, rho, gamma, halfLife, lossTimeout, timeoutLoss, sticky, createdAt } = experiment;
  return [
    entry("Policy", policy),
    entry("Risk measure", riskMeasure, rho != null ? `rho ${rho}` : gamma != null && `gamma ${gamma}`),
    entry("Half-life", halfLife == null ? "None" : `${number(halfLife)} losses`),
    entry("Loss timeout", lossTimeout ?? "None", timeoutLoss != null && `counts as ${number(timeoutLoss)}`),
    entry("Safeguards", experiment.safeguards ? "On" : "Off"),
    entry("Sticky", sticky ? "Yes" : "No", experiment.stickyFailover && "with failover"),
    entry("Created", new Date(createdAt).toLocaleDateString()),
  ];
}
