import { count, duration, number, percent } from "../ui/format.js";

/** @param {NonNullable<Api["Limit"]>} limit */
export const limitInWords = ({ maxInFlight, maxRate, maxShare, minShare }) =>
  [
    maxInFlight != null && `${count(maxInFlight)} in flight`,
    maxRate && `${count(maxRate.calls)} calls in ${duration(maxRate.per)}`,
    maxShare != null && `at most ${percent(maxShare)}`,
    minShare != null && `at least ${percent(minShare)}`,
  ]
    .filter(Boolean)
    .join(", ") || "none";

/** @type {(values: Record<string, any>, inWords?: (value: any) => string) => string} */
const byName = (values, inWords = number) =>
  Object.entries(values)
    .map(([name, value]) => `${name} ${value == null ? "none" : inWords(value)}`)
    .join(", ");

/** @param {boolean} isOn */
const onOrOff = (isOn) => (isOn ? "on" : "off");

/**
 * By the field of a patch: its name, and how a value of it reads.
 * @type {Record<string, [string, (value: any) => string]>}
 */
const SETTINGS = {
  tau: ["Budget", number],
  alpha: ["Tail", (alpha) => `the worst ${number(100 * (1 - alpha))}%`],
  arms: ["Arms", (arms) => arms.join(", ")],
  pinnedArm: ["Pinned arm", String],
  halfLife: ["Half-life", (losses) => `${number(losses)} losses`],
  lossTimeout: ["Loss timeout", duration],
  timeoutLoss: ["Loss of a timeout", number],
  timeoutMetrics: ["Metrics of a timeout", byName],
  failureLoss: ["Loss of a failure", number],
  lossRange: [
    "Losses allowed",
    ({ min, max }) => `${min == null ? "any" : number(min)} to ${max == null ? "any" : number(max)}`,
  ],
  stickyFailover: ["Failover for subjects", onOrOff],
  safeguards: ["Safeguards", onOrOff],
  budgets: [
    "Budgets",
    (/** @type {Api["MetricBudget"][]} */ budgets) =>
      budgets.map(({ metric, alpha, tau }) => `${metric} ${number(tau)} at alpha ${alpha}`).join(", "),
  ],
  tauBySegment: ["Segments' budgets", byName],
  unit: ["Unit", String],
  description: ["Description", String],
  limits: ["Limits", (limits) => byName(limits, (limit) => `(${limitInWords(limit)})`) || "none"],
  baseline: [
    "Baseline",
    ({ share, weights }) => `${percent(share)} of decisions, with the weights ${byName(weights ?? {})}`,
  ],
};

/** @type {(field: string, value: unknown) => string} */
export function settingInWords(field, value) {
  const [name, inWords] = SETTINGS[field] ?? [field, String];
  return `${name}: ${value == null ? "none" : inWords(value)}`;
}
