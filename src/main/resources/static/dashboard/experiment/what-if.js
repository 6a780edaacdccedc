import { armName, button, el, fill } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { numbersLike } from "../ui/format.js";

const STEPS = 200;

/** The slider reaches the risks of so many of the arms that a looser budget would let win. */
const WINNERS_IN_REACH = 6;

/** @typedef {{key: string, mean: number, risk: number, meetsOthers: boolean, enoughEvidence: boolean}} Arm */

/**
 * Tries a budget on the estimates. Nothing changes until it is applied.
 * @param {() => void} moved
 * @param {((tau: number) => Promise<unknown>) | null} apply
 */
export function whatIf(moved, apply) {
  const slider = el("input", { type: "range", id: "what-if", min: 0, max: STEPS });
  const result = el("output", { for: "what-if" });
  /** @type {number | undefined} */
  let tried;
  let [low, high] = [0, 1];

  const reset = () => {
    tried = undefined;
  };
  const actions = el(
    "div",
    { class: "actions" },
    apply && form("Apply this budget", () => apply(tried ?? 0).then(reset)),
    button("Undo", () => {
      reset();
      moved();
    }),
  );
  slider.addEventListener("input", () => {
    const step = 10 ** Math.floor(Math.log10((high - low) / STEPS));
    tried = Number((Math.round((low + ((high - low) * slider.valueAsNumber) / STEPS) / step) * step).toPrecision(15));
    moved();
  });

  /** Returns the budget to draw. @type {(arms: Arm[], tau: number, minimize: string) => number} */
  function update(arms, tau, minimize) {
    const byMean = arms.filter((arm) => arm.meetsOthers).sort((a, b) => a.mean - b.mean);
    const known = byMean.filter((arm) => arm.enoughEvidence);
    const thin = byMean[0]?.enoughEvidence ? undefined : byMean[0];
    node.hidden = known.length === 0;
    actions.hidden = tried == null;
    if (tried == null) {
      const winners = known.filter((arm) => winnerUnder(known, arm.risk) === arm).slice(-WINNERS_IN_REACH);
      const ends = [tau, ...winners.map((arm) => arm.risk)];
      const margin = 0.2 * (Math.max(...ends) - Math.min(...ends) || Math.abs(tau) || 1);
      [low, high] = [Math.min(...ends) - margin, Math.max(...ends) + margin];
      slider.value = String((STEPS * (tau - low)) / (high - low));
    }
    slider.ariaValueText = String(tried ?? tau);
    fill(result, ...(known.length === 0 ? [] : outcome(known, thin, tried ?? tau, minimize)));
    return tried ?? tau;
  }

  const node = el(
    "div",
    { class: "what-if" },
    el("label", { for: "what-if" }, "What if the budget were different?"),
    slider,
    actions,
    result,
  );
  return { node, update, reset };
}

/** @type {(byMean: Arm[], tau: number) => Arm | undefined} */
const winnerUnder = (byMean, tau) => byMean.find((arm) => arm.risk <= tau);

/**
 * The thin arm, if there is one, looks cheapest of all but has too little evidence.
 * @type {(byMean: Arm[], thin: Arm | undefined, tau: number, minimize: string) => Child[]}
 */
function outcome(byMean, thin, tau, minimize) {
  const [cheapest] = byMean;
  const winner = winnerUnder(byMean, tau);
  const format = numbersLike([tau, cheapest.mean, winner?.mean]);
  if (!winner) {
    return [`At ${format(tau)}, no arm that is known well enough is within budget.`];
  }
  const noCost = thin
    ? [armName(thin.key), " looks cheaper, but has too little evidence to say what the budget costs."]
    : ["The budget costs nothing: no arm has a lower mean."];
  const cost =
    winner === cheapest
      ? noCost
      : [
          `The budget costs ${format(winner.mean - cheapest.mean)} in mean ${minimize}, against `,
          armName(cheapest.key),
          ".",
        ];
  return [`At ${format(tau)}, `, armName(winner.key), ` wins with a mean of ${format(winner.mean)}. `, ...cost];
}
