import { card, el, fill } from "../ui/dom.js";
import { field, form, numberInput, numbersByName, optionalNumber } from "../ui/form.js";
import { seconds } from "../ui/format.js";

/** @type {(input: HTMLInputElement, scale?: number) => number | null} */
const read = (input, scale = 1) => (input.value ? input.valueAsNumber / scale : null);

/** @type {(input: HTMLInputElement, value: number | null | undefined, scale?: number) => void} */
function show(input, value, scale = 1) {
  input.value = value == null ? "" : String(Number((value * scale).toPrecision(12)));
}

/**
 * Limits and the baseline. Their fields follow the service only when its values change.
 * @type {(patch: SendPatch) => SettingsCard[]}
 */
export const routingControls = (patch) =>
  [limitsCard(patch), baselineCard(patch)].map(({ node, follow }) => {
    let known = "";
    return {
      node,
      follow(experiment) {
        const now = JSON.stringify([experiment.arms, experiment.limits, experiment.baseline]);
        if (now !== known) {
          known = now;
          follow(experiment);
        }
      },
    };
  });

/** @param {SendPatch} patch */
function limitsCard(patch) {
  const arm = el("select");
  const [inFlight, calls, most, least] = ["", "", "", ""].map(optionalNumber);
  const per = numberInput("", undefined, { required: false, placeholder: 60 });
  /** @type {Map<string, Api["Limit"]>} */
  let limits = new Map();

  function followArm() {
    const limit = limits.get(arm.value);
    show(inFlight, limit?.maxInFlight);
    show(calls, limit?.maxRate?.calls);
    show(most, limit?.maxShare, 100);
    show(least, limit?.minShare, 100);
    show(per, limit?.maxRate && seconds(limit.maxRate.per));
  }

  function save() {
    const maxRate = calls.value ? { calls: calls.valueAsNumber, per: `PT${read(per) ?? 60}S` } : null;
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
          field("Most in flight", inFlight, "It needs a loss timeout."),
          field("Most calls", calls),
          field("In so many seconds", per, "A day has 86,400."),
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

/** @param {SendPatch} patch */
function baselineCard(patch) {
  const share = optionalNumber("baseline");
  const weights = el("textarea", { rows: 3, spellcheck: "false" });
  /** @type {string[]} */
  let weighted = [];

  function save() {
    const given = Object.fromEntries([...weighted.map((arm) => [arm, null]), ...numbersByName(weights.value)]);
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
