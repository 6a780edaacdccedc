import { armName, el } from "../ui/dom.js";
import { count, moment, numbersLike, percent, withUnit } from "../ui/format.js";
import { causeRow } from "./causes.js";

/**
 * For each code: a few words, and whether it is an emergency.
 * @type {Record<string, [string, boolean]>}
 */
const CODES = {
  unreadable: ["Its state cannot be read", true],
  "pinned-over-budget": ["Pinned to an arm over budget", true],
  "none-within-budget": ["No arm is within budget", true],
  "out-of-capacity": ["The arms cannot keep up", true],
  "losses-not-arriving": ["Losses are not arriving", true],
  "arm-down": ["An arm is down", true],
  "arm-silent": ["An arm is not answering", true],
  "arm-refusing": ["An arm keeps refusing calls", true],
  "arm-unused": ["An arm's decisions go unused", true],
  "over-limit": ["An arm is over its limit", false],
  "served-over-budget": ["Recent calls were over budget", false],
  "metric-not-reported": ["A metric is not reported", false],
  "segment-needed": ["Unlike calls need a segment", false],
  "saturated-tail": ["The tail is all failures", false],
  "too-many-segments": ["Too many segments", false],
};

/**
 * The codes of an arm that is out of order, with the words that follow its name.
 * @type {Record<string, string>}
 */
const ARM_FAULTS = {
  "arm-down": " is down",
  "arm-silent": " is not answering",
  "arm-refusing": " keeps refusing calls",
  "arm-unused": " is chosen but not used",
};

/** A budget that is missed is more urgent, but an arm that broke is the reason for it. */
const CAUSES = ["unreadable", "pinned-over-budget", "losses-not-arriving", ...Object.keys(ARM_FAULTS)];

/** @param {Api["Attention"][]} attention */
export const causeFirst = (attention) =>
  attention.toSorted((a, b) => Number(CAUSES.includes(b.code)) - Number(CAUSES.includes(a.code)));

/** @param {Api["Attention"]} item */
export const toneOf = ({ code }) => (CODES[code]?.[1] ? "bad" : "unsure");

/**
 * @param {Api["Attention"]} item
 * @returns {Child[]}
 */
export function summary({ code, arm, segment }) {
  if (arm != null && code in ARM_FAULTS) {
    const where = segment == null ? [] : [" for ", armName(segment)];
    return [armName(arm), ARM_FAULTS[code], ...where];
  }
  return [CODES[code]?.[0] ?? code];
}

/** @param {Api["Attention"][]} attention not empty */
export const attentionBadge = ([first]) =>
  el("span", { class: `badge ${toneOf(first)}` }, toneOf(first) === "bad" ? "✕" : "!", " Needs attention");

/**
 * What is wrong, since when, what the service did, and what a person can do. The headline has named the first.
 * @param {Api["Status"]} status
 * @param {Api["Experiment"]} experiment
 * @param {{incidents: Api["Incident"][], changes: Api["Change"][], points: Api["TimelinePoint"][]}} past
 * @param {ExperimentVisit["actions"]} actions
 */
export const attentionItems = (status, experiment, past, actions) =>
  causeFirst(status.attention).map((item, index, all) => {
    const start = since(item, past);
    const isNamed = index === 0 && all[1]?.code !== item.code;
    return el(
      "li",
      { class: toneOf(item) },
      isNamed ? start && `Since ${moment(start)}` : [el("b", {}, ...summary(item)), start && ` since ${moment(start)}`],
      el(
        "div",
        { class: "cause" },
        el(
          "p",
          {},
          ...shareOfItsArm(item, status),
          item.excess ? excessInWords(item, item.excess, status) : item.detail,
        ),
        actions && remedies(item, status, experiment, actions),
      ),
      (item.causes ?? []).map((cause) => causeRow(cause, experiment, actions)),
    );
  });

/** @type {(item: Api["Attention"], past: Parameters<typeof attentionItems>[2]) => string | undefined} */
function since({ code, arm, segment }, { incidents, changes, points }) {
  /** @param {(point: Api["TimelinePoint"]) => boolean} holds */
  const startOf = (holds) => points[points.findLastIndex((point) => !holds(point)) + 1]?.at;
  switch (code) {
    case "arm-down":
      return incidents.findLast((each) => each.arm === arm && each.segment === segment && each.direction === "worse")
        ?.at;
    case "pinned-over-budget":
      return changes.findLast(({ change }) => "pinnedArm" in change)?.at;
    case "none-within-budget":
      return startOf((point) => (point.feasibilityProbability ?? 1) < 0.5);
    case "losses-not-arriving":
      return startOf((point) => point.losses === points.at(-1)?.losses);
    case "out-of-capacity":
    case "served-over-budget":
      return startOf((point) => (point.served.recent?.risk ?? -Infinity) > point.tau);
    default:
      return undefined;
  }
}

/** @param {Api["Status"]} status */
export const lastCalls = ({ recentDecisions = 0 }) =>
  recentDecisions === 1 ? "the last call" : `the last ${count(recentDecisions)} calls`;

/** @type {(item: Api["Attention"], status: Api["Status"]) => Child[]} */
function shareOfItsArm({ code, arm, segment }, status) {
  const broken = status.arms.find((each) => each.key === arm);
  if (broken?.recentShare == null || segment != null || !(code in ARM_FAULTS)) {
    return [];
  }
  const [next] = status.arms
    .filter((each) => each !== broken && each.recentShare)
    .toSorted((a, b) => (b.recentShare ?? 0) - (a.recentShare ?? 0));
  return [
    `It got ${percent(broken.recentShare)} of ${lastCalls(status)}`,
    next && [", and ", armName(next.key), ` got ${percent(next.recentShare)}`],
    ". ",
  ];
}

/** @type {(item: Api["Attention"], excess: NonNullable<Api["Excess"]>, status: Api["Status"]) => string} */
function excessInWords({ code, causes = [] }, { metric, risk, tau, losses }, { unit }) {
  const format = numbersLike([risk, tau]);
  const [over, budget] = [risk, tau].map((value) => withUnit(format(value), metric === "loss" ? unit : null));
  const excess = `a risk of ${over}${metric === "loss" ? "" : ` in ${metric}`}, over the budget of ${budget}.`;
  if (losses != null) {
    const advice = causes.length > 0 ? "" : " The latest calls do not show the cause. Look for an outage.";
    return `The last ${count(losses)} calls had ${excess}${advice}`;
  }
  return code === "pinned-over-budget"
    ? `The pinned arm has ${excess}`
    : `The least risky arm has ${excess} Add an arm, or raise the budget.`;
}

/** @type {(item: Api["Attention"], status: Api["Status"], experiment: Api["Experiment"], actions: import("./actions.js").Actions) => Leaf[]} */
function remedies({ code, arm, segment }, { arms, recommendedArm }, { key, pinnedArm, limits }, actions) {
  // These buttons act on all segments, so one segment's outage has none.
  if (arm != null && segment == null && code in ARM_FAULTS) {
    const safe = arms.find((each) => each.key === recommendedArm && each.key !== arm && each.ruledOutBy == null);
    return [
      safe && safe.key !== pinnedArm && actions.pin(safe.key),
      arm === pinnedArm ? actions.unpin() : actions.retire(arm),
      actions.reset(arm),
    ];
  }
  switch (code) {
    case "pinned-over-budget":
      return [actions.unpin()];
    case "over-limit":
      return [arm != null && limits?.[arm] && actions.liftLimit(arm, limits[arm])];
    case "none-within-budget":
    case "out-of-capacity":
    case "saturated-tail":
      return [el("a", { class: "button", href: `#/experiments/${key}?tab=settings` }, "Open the settings")];
    case "losses-not-arriving":
    case "metric-not-reported":
      return [el("a", { class: "button", href: `#/experiments/${key}?tab=calls` }, "See the latest calls")];
    default:
      return [];
  }
}
