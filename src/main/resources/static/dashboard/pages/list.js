import { feasibilityBadge } from "../experiment/verdict.js";
import { ApiError, experimentPath, reader } from "../service/api.js";
import { startDemo } from "../service/demo.js";
import { live } from "../service/live.js";
import { armName, el, fill, pageHead } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { count, percent, UNKNOWN } from "../ui/format.js";
import { table } from "../ui/table.js";

const PAGE_SIZE = 20;

/** @type {Page} */
export function listPage({ id: cursor, isAdmin, signal }) {
  const readPage = reader(`v1/experiments?limit=${PAGE_SIZE}&cursor=${cursor}`, signal);
  /** @type {Map<string, () => Promise<Api["Status"]>>} */
  const statusReaders = new Map();
  const rows = table("Experiments", COLUMNS);
  const listing = el("div", { class: "card listing" }, rows.node);
  const pages = el("nav", { class: "actions", "aria-label": "Pages" });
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
    /** @type {Api["ExperimentPage"]} */
    const { experiments, nextCursor } = await readPage();
    const statuses = [];
    // One at a time: a status is computed on request, and callers' decisions come first.
    for (const { key } of experiments) {
      statuses.push(await readStatus(key));
    }
    rows.update(statuses.flat());
    listing.hidden = experiments.length === 0;
    welcome.hidden = experiments.length > 0 || cursor !== "";
    fill(
      pages,
      cursor !== "" && el("a", { class: "button", href: "#/" }, "First page"),
      nextCursor != null && el("a", { class: "button", href: `#/after/${nextCursor}` }, "Next page"),
    );
  }

  return el(
    "div",
    {},
    pageHead("Experiments", isAdmin && el("a", { class: "button", href: "#/new" }, "New experiment")),
    live(el("div", { class: "stack" }, welcome, listing, pages), update, signal, 3000).node,
  );
}

/** @type {import("../ui/table.js").Column<Api["Status"]>[]} */
const COLUMNS = [
  { title: "Experiment", cell: ({ key }) => el("a", { href: `#/experiments/${key}` }, key) },
  { title: "Feasibility", cell: ({ feasibility }) => feasibilityBadge(feasibility) },
  {
    title: "Recommended arm",
    cell: ({ recommendedArm, pinnedArm }) => [
      recommendedArm == null ? UNKNOWN : armName(recommendedArm),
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
        ? "In the demo, the fastest of four payment processors sometimes stalls. Watch it get found out in half a minute."
        : "An admin can create an experiment, or run a demo.",
    ),
    isAdmin && form("Run a demo", startDemo),
  );
