import { count } from "../ui/format.js";

const ARMS_SHOWN = 5;

/** @typedef {import("./lines.js").Line} Line */

/**
 * The shares of the busiest arms, and one line for the rest.
 * @type {(arms: Line[]) => Line[]}
 */
export function shareLines(arms) {
  const weights = new Map(arms.map((arm) => [arm, weightOf(arm)]));
  const busiest = arms.toSorted((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0));
  const rest = arms.length > ARMS_SHOWN + 1 ? busiest.slice(ARMS_SHOWN) : [];
  const lines = arms.filter((arm) => !rest.includes(arm));
  if (rest.length > 0) {
    const values = rest[0].values.map((first, index) =>
      first == null ? null : rest.reduce((sum, arm) => sum + (arm.values[index] ?? 0), 0),
    );
    lines.push({ label: `${count(rest.length)} others`, values, tone: "muted" });
  }
  return lines;
}

/**
 * An arm that has only just taken over matters as much as one that led for long.
 * @param {Line} arm
 */
function weightOf({ values }) {
  const shares = values.filter((share) => share != null);
  return shares.reduce((sum, share) => sum + share, 0) / Math.max(1, shares.length) + (shares.at(-1) ?? 0);
}
