import { armName, el } from "../ui/dom.js";
import { count, moment, numbersLike, percent, withUnit } from "../ui/format.js";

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
 * @param {{incidents: Api["Incident"][], changes: Api["Change"][], points: Api["TimelinePoint"][]}} past
 */
export const attentionItems = (status, past) =>
  causeFirst(status.attention).map((item, index, all) => {
    const start = since(item, past);
    const isNamed = index === 0 && all[1]?.code !== item.code;
    const detail = readable(item.detail.replace(`${CODES[item.code]?.[0]}. `, ""), status.unit);
    return el(
      "li",
      { class: toneOf(item) },
      isNamed ? start && `Since ${moment(start)}` : [el("b", {}, ...summary(item)), start && ` since ${moment(start)}`],
      el("p", {}, ...response(item, status), detail),
    );
  });

/** @type {(item: Api["Attention"], past: Parameters<typeof attentionItems>[1]) => string | undefined} */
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

/** @type {(item: Api["Attention"], status: Api["Status"]) => Child[]} */
function response({ code, arm, segment }, { arms }) {
  const broken = arms.find((each) => each.key === arm);
  if (!broken || segment != null || !(code in ARM_FAULTS)) {
    return [];
  }
  const [leader] = arms.toSorted((a, b) => b.selectionProbability - a.selectionProbability);
  return leader === broken
    ? [
        `It still gets ${percent(broken.selectionProbability)} of new decisions, with ${count(broken.pending)} pending. `,
      ]
    : ["Traffic has moved: ", armName(leader.key), ` gets ${percent(leader.selectionProbability)} of new decisions. `];
}

/**
 * The service gives a risk to six digits and without a unit, and programs may rely on that.
 * @type {(detail: string, unit: string | null | undefined) => string}
 */
const readable = (detail, unit) =>
  detail.replace(/a risk of ([-+.\deE]+)( in ".*")?, over the budget of ([-+.\deE]*\d)/, (_, risk, metric, tau) => {
    const format = numbersLike([Number(risk), Number(tau)]);
    const [over, budget] = [risk, tau].map((text) => withUnit(format(Number(text)), metric ? null : unit));
    return `a risk of ${over}${metric ?? ""}, over the budget of ${budget}`;
  });
