import { armName, el } from "../ui/dom.js";
import { chance, count, numbersLike, percent, riskInWords, withUnit } from "../ui/format.js";
import { attentionBadge, causeFirst, lastCalls, summary } from "./attention.js";

/** Confidence covers the budget only. Which arm is best may still be open. */
const CLEAR_LEAD = 0.8;

/**
 * What needs attention, or else the feasibility flag, in a word or three, with a sign that does not depend on colour.
 * @param {Api["Status"]} status
 */
export function statusBadge({ attention, feasibility: { flag, confident } }) {
  if (attention.length > 0) {
    return attentionBadge(attention);
  }
  if (flag == null) {
    return el("span", { class: "badge" }, "… Waiting for losses");
  }
  if (!confident) {
    return el("span", { class: "badge unsure" }, flag ? "? Probably within budget" : "? Probably over budget");
  }
  return el("span", { class: `badge ${flag ? "good" : "bad"}` }, flag ? "✓ Within budget" : "✕ Over budget");
}

/**
 * Whether any arm is within budget, and which to use.
 * @param {Api["Status"]} status
 * @returns {Child[]}
 */
export function headline(status) {
  const { flag, confident } = status.feasibility;
  const arm = recommended(status);
  const [urgent] = causeFirst(status.attention);
  if (urgent && urgent.code !== "none-within-budget") {
    const others = status.attention.filter((item) => item.code === urgent.code).length - 1;
    return [...summary(urgent), others > 0 && `, and ${count(others)} more like it`, "."];
  }
  if (flag == null || arm?.risk == null) {
    return ["Nothing is known yet: no arm has enough losses."];
  }
  const name = armName(arm.key);
  const looksWithin = arm.ruledOutBy == null;
  if (urgent || (!flag && confident)) {
    return ["No arm is within budget. ", name, " is the least risky."];
  }
  if (!arm.enoughEvidence) {
    return ["There is too little evidence to name a best arm yet."];
  }
  if (flag && status.pinnedArm == null && arm.loadCurve) {
    return [name, " seems to slow under load, so it gets only the calls that it has room for."];
  }
  if (flag && status.tiedWith.length > 0) {
    const tied = status.tiedWith.length === 1 ? armName(status.tiedWith[0]) : `${count(status.tiedWith.length)} others`;
    return [name, " and ", tied, " cannot be told apart yet."];
  }
  if (flag && confident && looksWithin) {
    return arm.selectionProbability >= CLEAR_LEAD && status.pinnedArm == null
      ? ["Use ", name, `. It has the lowest mean ${status.minimize} of the arms within budget.`]
      : ["An arm is within budget. ", name, " is the best so far."];
  }
  const lead = flag ? "An arm is probably within budget. " : "Probably no arm is within budget. ";
  return [lead, name, looksWithin ? " is the best so far." : " is the least risky so far."];
}

/**
 * How sure that is, and what to beware of.
 * @param {Api["Status"]} status
 * @returns {Child[]}
 */
export function reasons(status) {
  const { probability, confident } = status.feasibility;
  const arm = recommended(status);
  const format = numbersLike([status.tau, ...status.arms.flatMap((each) => [each.mean, each.risk])]);
  const budget = `Risk is ${riskInWords(status)}, and the budget is ${withUnit(format(status.tau), status.unit)}. `;
  if (probability == null || !arm) {
    return [budget, "Ask for decisions and report their losses, or upload history."];
  }
  const [deceiver, ...others] = status.arms
    .filter((each) => each.class === "deceiver")
    .sort((a, b) => (a.mean ?? 0) - (b.mean ?? 0));
  return [
    status.attention.length === 0 && [
      `The chance that some arm is within budget is ${chance(probability)}`,
      confident ? ", on enough losses to trust it. " : ", but the tails are not known well enough to be sure. ",
    ],
    status.attention.length === 0 &&
      arm.recentShare != null && [armName(arm.key), ` got ${percent(arm.recentShare)} of ${lastCalls(status)}. `],
    budget,
    deceiver && [
      armName(deceiver.key),
      " is cheaper on average, but ",
      deceiver.ruledOutBy === "loss"
        ? `its risk is ${withUnit(format(deceiver.risk), status.unit)}. `
        : `it misses the budget for ${deceiver.ruledOutBy}. `,
    ],
    others.length > 0 &&
      `${others.length > 1 ? `${count(others.length)} more arms are` : "One more arm is"} cheaper but over budget.`,
  ];
}

/** @param {Api["Status"]} status */
const recommended = (status) => status.arms.find((arm) => arm.key === status.recommendedArm);
