import { card, el, fill } from "../ui/dom.js";
import { field, form, numberInput, numbersByArm } from "../ui/form.js";

/** @typedef {(fields: Api["ExperimentPatch"], message: string) => Promise<string>} Patch */

/** @param {string} name */
const optional = (name) => numberInput(name, undefined, { required: false });

/** @type {(input: HTMLInputElement, scale?: number) => number | null} */
const read = (input, scale = 1) => (input.value ? input.valueAsNumber / scale : null);

/** @type {(input: HTMLInputElement, value: number | null | undefined, scale?: number) => void} */
function show(input, value, scale = 1) {
  input.value = value == null ? "" : String(Number((value * scale).toPrecision(12)));
}

/**
 * Limits, the baseline and the loss of a failure. Fields follow the service only when its values change.
 * @param {Patch} patch
 */
export function routingControls(patch) {
  const parts = [limitsCard(patch), baselineCard(patch), failureCard(patch)];
  let known = "";
  return {
    cards: parts.map((part) => part.node),
    /** @param {Api["Experiment"]} experiment */
    update(experiment) {
      const now = JSON.stringify([experiment.arms, experiment.limits, experiment.baseline, experiment.failureLoss]);
      if (now !== known) {
        known = now;
        for (const part of parts) {
          part.follow(experiment);
        }
      }
    },
  };
}

/** @param {Patch} patch */
function limitsCard(patch) {
  const arm = el("select");
  const [inFlight, calls, most, least] = ["", "", "", ""].map(optional);
  const per = el("input", { placeholder: "PT1M" });
  /** @type {Map<string, Api["Limit"]>} */
  let limits = new Map();

  function followArm() {
    const limit = limits.get(arm.value);
    show(inFlight, limit?.maxInFlight);
    show(calls, limit?.maxRate?.calls);
    show(most, limit?.maxShare, 100);
    show(least, limit?.minShare, 100);
    per.value = limit?.maxRate?.per ?? "";
  }

  function save() {
    const maxRate = calls.value ? { calls: calls.valueAsNumber, per: per.value.trim() || "PT1M" } : null;
    const limit = { maxInFlight: read(inFlight), maxRate, maxShare: read(most, 100), minShare: read(least, 100) };
    return patch({ limits: { [arm.value]: limit } }, "The limits are changed.");
  }

  arm.addEventListener("change", followArm);
  return {
    node: card(
      "Limits",
      "The best arm fills up to its limit, and the rest goes to the next. Leave a field empty for none.",
      form(
        "Change limits",
        save,
        field("Limits of", arm),
        el(
          "div",
          { class: "field-row narrow-fields" },
          field("Most in flight", inFlight),
          field("Most calls", calls),
          field("In any", per, "PT1M is a minute, P1D a day."),
        ),
        el("div", { class: "field-row narrow-fields" }, field("Most share (%)", most), field("Least share (%)", least)),
      ),
    ),
    /** @param {Api["Experiment"]} experiment */
    follow(experiment) {
      const chosen = arm.value;
      limits = new Map(Object.entries(experiment.limits ?? {}));
      fill(
        arm,
        experiment.arms.map((name) => el("option", { value: name }, name)),
      );
      arm.value = experiment.arms.includes(chosen) ? chosen : experiment.arms[0];
      followArm();
    },
  };
}

/** @param {Patch} patch */
function baselineCard(patch) {
  const share = optional("baseline");
  const weights = el("textarea", { rows: 3, spellcheck: "false" });
  /** @type {string[]} */
  let weighted = [];

  function save() {
    const given = Object.fromEntries([...weighted.map((arm) => [arm, null]), ...numbersByArm(weights.value)]);
    return patch(
      { baseline: share.value ? { share: share.valueAsNumber / 100, weights: given } : null },
      "The baseline is changed.",
    );
  }

  return {
    node: card(
      "Baseline",
      "Keep some calls on the split that you had before, to see what Tailbound gains.",
      form(
        "Change baseline",
        save,
        field("Share of the fixed split (%)", share, "At 100, Tailbound only watches. Empty for none."),
        field("Weights", weights, "One arm on each line, such as acme = 3."),
      ),
    ),
    /** @param {Api["Experiment"]} experiment */
    follow({ baseline }) {
      show(share, baseline?.share, 100);
      weighted = Object.keys(baseline?.weights ?? {});
      weights.value = weighted.map((arm) => `${arm} = ${baseline?.weights?.[arm]}`).join("\n");
    },
  };
}

/** @param {Patch} patch */
function failureCard(patch) {
  const loss = optional("failureLoss");
  return {
    node: card(
      "Failures",
      "A call that is reported as failed counts as at least this loss.",
      form(
        "Change the loss",
        () => patch({ failureLoss: read(loss) }, "The loss of a failure is changed."),
        field("Loss of a failure", loss, "Empty for three times the budget."),
      ),
    ),
    /** @param {Api["Experiment"]} experiment */
    follow: (experiment) => show(loss, experiment.failureLoss),
  };
}
