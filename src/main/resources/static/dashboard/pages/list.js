import { summary } from "../experiment/attention.js";
import { statusBadge } from "../experiment/verdict.js";
import { ApiError, experimentPath, get, reader } from "../service/api.js";
import { startDemo } from "../service/demo.js";
import { live } from "../service/live.js";
import { armName, el, fill, pageHead } from "../ui/dom.js";
import { field, form } from "../ui/form.js";
import { count, percent, UNKNOWN } from "../ui/format.js";
import { table } from "../ui/table.js";

const PAGE_SIZE = 20;

/** @type {Page} */
export function listPage({ id: cursor, isAdmin, signal }) {
  const search = el("input", { type: "search", autocomplete: "off" });
  /** @type {Map<string, () => Promise<Api["Status"]>>} */
  const statusReaders = new Map();
  const none = el("p", { class: "muted", role: "status" }, "No experiment matches.");
  const rows = table("Experiments", COLUMNS);
  const listing = el("div", { class: "card listing" }, field("Search by key", search), rows.node, none);
  const pages = el("nav", { class: "actions", "aria-label": "Pages" });
  const unreadable = el("div", { class: "stack" });
  const welcome = welcomeCard(isAdmin);

  /**
   * An experiment that was deleted since the listing has no status.
   * @param {string} key
   */
  function readStatus(key) {
    const read = statusReaders.get(key) ?? reader(`${experimentPath(key)}/status`, signal);
    statusReaders.set(key, read);
    return read().catch((error) => (error instanceof ApiError && error.status === 404 ? [] : Promise.reject(error)));
  }

  async function update() {
    const text = search.value.trim();
    /** @type {[Api["ExperimentPage"], Api["Concerns"]]} */
    const [{ experiments, nextCursor }, concerns] = await Promise.all([
      get(`v1/experiments?limit=${PAGE_SIZE}&cursor=${text ? "" : cursor}&search=${encodeURIComponent(text)}`, signal),
      get("v1/attention", signal),
    ]);
    const urgent = concerns.experiments.filter(({ key }) => key.toLowerCase().includes(text.toLowerCase()));
    const keys = new Set([...(cursor ? [] : urgent.slice(0, PAGE_SIZE)), ...experiments].map(({ key }) => key));
    const broken = urgent.filter(({ attention }) => attention[0].code === "unreadable").map(({ key }) => key);
    fill(unreadable, broken.slice(0, PAGE_SIZE).map(unreadableNotice));
    unreadable.hidden = broken.length === 0;
    const statuses = [];
    // One at a time: a status is computed on request, and callers' decisions come first.
    for (const key of keys) {
      statuses.push(broken.includes(key) ? [] : await readStatus(key));
    }
    rows.update(statuses.flat());
    welcome.hidden = keys.size > 0 || cursor !== "" || text !== "";
    listing.hidden = !welcome.hidden;
    none.hidden = keys.size > 0;
    fill(
      pages,
      cursor !== "" && el("a", { class: "button", href: "#/" }, "First page"),
      nextCursor != null && text === "" && el("a", { class: "button", href: `#/after/${nextCursor}` }, "Next page"),
    );
  }

  const view = live(el("div", { class: "stack" }, unreadable, welcome, listing, pages), update, signal, 3000);
  search.addEventListener("input", view.refresh);
  return el(
    "div",
    {},
    pageHead(
      "Experiments",
      isAdmin && el("a", { class: "button", href: "#/backtest" }, "Backtest a log"),
      isAdmin && el("a", { class: "button", href: "#/from-file" }, "Start from a file"),
      isAdmin && el("a", { class: "button", href: "#/new" }, "New experiment"),
    ),
    view.node,
  );
}

/** @param {string} key */
const unreadableNotice = (key) =>
  el(
    "p",
    { class: "notice", role: "alert" },
    "The stored state of ",
    el("a", { href: `#/experiments/${key}` }, key),
    " cannot be read, so its callers get no decisions.",
  );

/** @type {import("../ui/table.js").Column<Api["Status"]>[]} */
const COLUMNS = [
  { title: "Experiment", cell: ({ key }) => el("a", { href: `#/experiments/${key}` }, key) },
  {
    title: "State",
    cell: (status) => [
      statusBadge(status),
      ...status.attention.slice(0, 2).map((item) => el("small", {}, ...summary(item))),
    ],
  },
  {
    title: "Recommended arm",
    cell: ({ recommendedArm, pinnedArm, tiedWith, arms }) => [
      recommendedArm == null ? UNKNOWN : armName(recommendedArm),
      arms.some((arm) => arm.key === recommendedArm && !arm.enoughEvidence)
        ? el("small", {}, "on too little evidence")
        : tiedWith.length > 0 && el("small", {}, `tied with ${count(tiedWith.length)} more`),
      pinnedArm != null && el("small", {}, "pinned to ", armName(pinnedArm)),
    ],
  },
  { title: "Traffic", cell: traffic },
];

/** @param {Api["Status"]} status */
function traffic({ decisions, arms, recommendedArm }) {
  const share = (arms.find((arm) => arm.key === recommendedArm)?.decisions ?? 0) / decisions;
  return [
    `${count(decisions)} ${decisions === 1 ? "decision" : "decisions"}`,
    decisions > 0 &&
      recommendedArm != null &&
      el(
        "small",
        {},
        el("progress", { value: share, "aria-hidden": "true" }),
        ` ${percent(share)} to the recommended arm`,
      ),
  ];
}

/** @param {boolean} isAdmin */
const welcomeCard = (isAdmin) =>
  el(
    "section",
    { class: "card empty" },
    el("h2", {}, "No experiments yet"),
    el(
      "p",
      {},
      "Tailbound learns which option has the lowest mean loss while its tail risk stays within your budget. ",
      isAdmin
        ? "In the demo, the fastest of four payment processors sometimes stalls. Watch it get found out in half a minute. Or upload a log of your own calls, and see what Tailbound would have saved."
        : "An admin can create an experiment, or run a demo.",
    ),
    isAdmin &&
      el(
        "div",
        { class: "actions" },
        form("Run a demo", startDemo),
        el("a", { class: "button", href: "#/backtest" }, "Backtest your own log"),
      ),
  );
