import { experimentActions } from "../experiment/actions.js";
import { toneOf } from "../experiment/attention.js";
import { isDamage, rebuildForm } from "../experiment/rebuild.js";
import { headline, statusBadge } from "../experiment/verdict.js";
import { experimentPath, reader } from "../service/api.js";
import { feeds } from "../service/demo.js";
import { live } from "../service/live.js";
import { analysisTab } from "../tabs/analysis.js";
import { callsTab } from "../tabs/calls.js";
import { overviewTab } from "../tabs/overview.js";
import { settingsTab } from "../tabs/settings.js";
import { armName, el, fill, pageHead } from "../ui/dom.js";

/** @type {{name: string, label: string, build: Tab, isOfSegments?: boolean}[]} */
const TABS = [
  { name: "overview", label: "Overview", build: overviewTab, isOfSegments: true },
  { name: "analysis", label: "Analysis", build: analysisTab, isOfSegments: true },
  { name: "calls", label: "Calls", build: callsTab },
  { name: "settings", label: "Settings", build: settingsTab },
];

/**
 * The whole experiment, or one segment's view of it. Every tab starts with the verdict.
 * @type {Page}
 */
export function experimentPage({ id: key, part: segment, query, isAdmin, signal }) {
  const path = experimentPath(key);
  const address = `#/experiments/${key}${segment == null ? "" : `/segments/${encodeURIComponent(segment)}`}`;
  const readExperiment = reader(path, signal);
  const readStatus = reader(
    `${path}/status${segment == null ? "" : `?segment=${encodeURIComponent(segment)}`}`,
    signal,
  );
  const changed = () => view.refresh();
  const actions = isAdmin && segment == null ? experimentActions(key, changed) : null;
  const offered = TABS.filter((each) => segment == null || each.isOfSegments);
  const chosen = offered.find((each) => each.name === query.get("tab")) ?? offered[0];
  const tab = chosen.build({ key, path, address, segment, query, isAdmin, signal, actions, changed });
  const badge = el("span");
  const sentence = el("p", { class: "headline", role: "status" });
  const verdict = el("section", { "aria-label": "Verdict" }, badge, sentence, tab.inVerdict);
  const notices = el("div", { class: "stack" });
  /** @type {unknown[]} */
  let shown = [];

  async function update() {
    /** @type {[Api["Experiment"], Api["Status"]]} */
    const [experiment, status] = await Promise.all([readExperiment(), readStatus()]);
    if (experiment !== shown[0] || status !== shown[1]) {
      await tab.update(experiment, status);
      shown = [experiment, status];
      verdict.className = `card verdict ${status.attention.length > 0 ? toneOf(status.attention[0]) : ""}`;
      fill(badge, statusBadge(status));
      fill(sentence, ...headline(status));
      fill(notices, noticesOf(experiment, status, actions));
    }
    tab.poll?.(experiment, status);
  }

  const content = el("div", { class: "stack" }, verdict, notices, tab.nodes);
  /** @type {(error: unknown) => Child} */
  const remedyFor = (error) => isAdmin && isDamage(error) && rebuildForm(key, changed);
  const view = live(content, update, signal, feeds.has(key) ? 1000 : 2000, remedyFor);
  const head =
    segment == null
      ? pageHead(key)
      : pageHead(`${key}: ${segment}`, el("a", { class: "button", href: `#/experiments/${key}` }, "All segments"));
  const links = offered.map((each) =>
    el(
      "a",
      {
        href: `${address}?${new URLSearchParams({ ...Object.fromEntries(query), tab: each.name })}`,
        "aria-current": each === chosen && "page",
      },
      each.label,
    ),
  );
  return el(
    "div",
    {},
    head,
    el("nav", { class: "tabs", "aria-label": "Experiment" }, links),
    view.node,
    actions?.outcome,
  );
}

/** @type {(experiment: Api["Experiment"], status: Api["Status"], actions: ExperimentVisit["actions"]) => Leaf[]} */
const noticesOf = ({ pinnedArm, warnings, description }, { mode }, actions) => [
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
    el(
      "div",
      { class: "notice cause" },
      el("p", {}, "Pinned: every decision goes to ", armName(pinnedArm), ", whatever is learned."),
      actions?.unpin(),
    ),
  ...warnings.map((warning) => el("p", { class: "notice" }, warning)),
];
