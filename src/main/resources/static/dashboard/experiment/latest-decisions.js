import { get } from "../service/api.js";
import { armName, card, el } from "../ui/dom.js";
import { count, moment, number, withUnit } from "../ui/format.js";
import { table } from "../ui/table.js";

const SHOWN = 20;

/** @type {Record<Api["Reason"], string>} */
const REASONS = {
  "warm-up": "Little is known of this arm yet",
  "within-budget": "It looked best within budget",
  "least-risk": "No arm looked within budget, and it looked least risky",
  sticky: "Its subject keeps this arm",
  pinned: "It is pinned",
};

/**
 * A safeguard overrides the usual reason.
 * @type {Record<string, string>}
 */
const SAFEGUARDS = {
  probe: "A probe of an arm that has had few calls lately",
  "in-flight": "A better arm had too many calls unanswered",
  budget: "A riskier arm was passed over to keep the budget",
  load: "A better arm was crowded",
  limit: "A better arm was at its limit, or resting",
  "over-limit": "Every arm was at its limit",
  "min-share": "It was owed its minimum share",
  baseline: "The baseline chose it",
  rest: "A better arm was resting",
};

/** @param {ExperimentVisit} visit */
export function latestDecisions({ path, signal }) {
  /** @type {string | null | undefined} */
  let unit;
  /** @type {import("../ui/table.js").Column<Api["LoggedDecision"]>[]} */
  const columns = [
    { title: "When", cell: ({ decidedAt, round }) => [moment(decidedAt), el("small", {}, `round ${count(round)}`)] },
    {
      title: "Arm",
      cell: ({ arm, segment }) => [armName(arm), segment != null && el("small", {}, "for ", armName(segment))],
    },
    { title: "Outcome", cell: (decision) => outcomeOf(decision, unit) },
    {
      title: "Reason",
      cell: ({ reason, safeguard }) => (safeguard ? (SAFEGUARDS[safeguard] ?? safeguard) : REASONS[reason]),
    },
  ];
  const rows = table("Latest decisions", columns, { noun: "decisions" });
  rows.node.classList.add("decisions");

  return {
    node: card("Latest decisions", "The newest comes first.", rows.node),
    /** @param {Api["Status"]} status */
    async update(status) {
      unit = status.unit;
      /** @type {Api["DecisionPage"]} */
      const page = await get(
        `${path}/decisions?afterRound=${Math.max(0, status.decisions - SHOWN)}&limit=${SHOWN}`,
        signal,
      );
      rows.update(page.decisions.toReversed());
      this.node.hidden = page.decisions.length === 0;
    },
  };
}

/** @type {(decision: Api["LoggedDecision"], unit: string | null | undefined) => Child} */
function outcomeOf({ loss, cancelled, timedOut, failed, abandoned }, unit) {
  if (loss == null) {
    return el("span", { class: "muted" }, abandoned ? "Abandoned" : cancelled ? "Cancelled" : "No loss yet");
  }
  const amount = withUnit(number(loss), unit);
  const trouble = (timedOut && "Timed out") || (failed && "Failed") || (abandoned && "Abandoned");
  return trouble ? [el("span", { class: "badge bad" }, trouble), el("small", {}, `counts as ${amount}`)] : amount;
}
