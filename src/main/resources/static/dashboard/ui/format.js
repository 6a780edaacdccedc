export const UNKNOWN = "–";

/** @param {number} value */
export const count = (value) => value.toLocaleString("en");

/**
 * A number in the losses' unit, which may be anything from 1e-100 to 1e100.
 * @param {number | null | undefined} value
 * @param {number} digits significant ones
 */
export function number(value, digits = 4) {
  if (value == null) {
    return UNKNOWN;
  }
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) {
    return Number(value.toPrecision(digits)).toExponential().replace("e+", "e");
  }
  const whole = Math.max(digits, String(Math.round(size)).length);
  return (value + 0).toLocaleString("en", { maximumSignificantDigits: whole });
}

/**
 * Returns a format with enough digits to tell the values apart, as 1e9 ± 1 needs.
 * @param {(number | null | undefined)[]} values
 * @returns {(value: number | null | undefined) => string}
 */
export function numbersLike(values) {
  const known = values.filter((value) => value != null);
  const spread = Math.max(...known) - Math.min(...known);
  const shared = spread > 0 ? Math.floor(Math.log10(Math.max(...known.map(Math.abs)) / spread)) : 0;
  return (value) => number(value, Math.min(15, Math.max(4, shared + 3)));
}

/**
 * Rounding never makes a share look like none or all.
 * @param {number | null | undefined} share
 */
export function percent(share) {
  if (share == null) {
    return UNKNOWN;
  }
  if (share > 0 && share < 0.01) {
    return "<1%";
  }
  return share > 0.99 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`;
}

/**
 * A probability that was estimated from draws is never certain.
 * @param {number | null | undefined} probability
 */
export const chance = (probability) =>
  percent(probability == null ? null : Math.min(0.999, Math.max(0.001, probability)));

/** @param {{riskMeasure?: string, alpha?: number}} budget */
export function riskInWords({ riskMeasure, alpha = 0 }) {
  switch (riskMeasure) {
    case "cvar":
      return `the mean of the worst ${number(100 * (1 - alpha))}% of losses`;
    case "cvar-paper":
      return `the paper's equation (4) at alpha ${alpha}`;
    case "mean-variance":
      return "rho × mean + variance";
    default:
      return "the entropic risk";
  }
}

/**
 * A clock time, with its day unless that is today.
 * @param {string | number} at
 */
export function moment(at) {
  const date = new Date(at);
  return date.toDateString() === new Date().toDateString() ? date.toLocaleTimeString() : date.toLocaleString();
}

/** @type {(text: string, unit: string | null | undefined) => string} */
export const withUnit = (text, unit) => (unit && text !== UNKNOWN ? `${text} ${unit}` : text);

/** @type {[string, number][]} */
const TIME_UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
];

/** @param {string} iso a duration such as PT1M30S */
export function seconds(iso) {
  const [, ...parts] = /^P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(iso) ?? [];
  return parts.reduce((sum, part, index) => sum + Number(part ?? 0) * TIME_UNITS[index][1], 0);
}

/**
 * In the largest unit that gives a whole number, such as "90 seconds".
 * @param {string} iso
 */
export function duration(iso) {
  const length = seconds(iso);
  const [unit, size] = TIME_UNITS.find(([, each]) => length % each === 0) ?? ["second", 1];
  return `${number(length / size)} ${unit}${length === size ? "" : "s"}`;
}
