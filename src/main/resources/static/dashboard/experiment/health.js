import { el } from "../ui/dom.js";

/**
 * Each has a sign that does not depend on colour.
 * @type {Record<string, [string, string]>}
 */
const HEALTHS = {
  learning: ["… Learning", ""],
  steady: ["✓ Steady", "good"],
  recovering: ["↗ Recovering", "unsure"],
  silent: ["? Silent", "unsure"],
  refusing: ["⊘ Refusing", "bad"],
  unused: ["⊘ Unused", "bad"],
  down: ["✕ Down", "bad"],
};

/** @param {string | null | undefined} health */
export function healthBadge(health) {
  if (health == null) {
    return null;
  }
  const [label, kind] = HEALTHS[health] ?? [health, ""];
  return el("span", { class: `badge ${kind}` }, label);
}
