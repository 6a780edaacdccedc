import { filePicker } from "../files/picker.js";
import { send } from "../service/api.js";
import { el } from "../ui/dom.js";
import { budgetFields, field, form, numberInput, numbersByName, select } from "../ui/form.js";
import { count } from "../ui/format.js";
import { PAPER_INSTANCES } from "./paper.js";

/** @type {Record<Api["SimulatedChoice"], string>} */
const POLICIES = {
  "cvar-ts-empirical": "The default. Assumes no shape.",
  "cvar-ts-gaussian": "Assumes bell-shaped losses.",
  "cvar-ts-paper": "The paper, as printed.",
  "cvar-ts-paper-narrow": "The paper, with less exploration.",
  "mean-ts": "An ordinary bandit. Ignores the budget.",
  "rc-lcb": "A baseline: lower confidence bounds.",
  marab: "A baseline: seeks the least risk.",
  "least-connections": "A load balancer. Needs calls a second.",
};
const PROVIDERS = {
  label: "Three providers, of which the fastest fills up",
  tau: 900,
  arms: [
    { key: "fast", mean: 200, stdDev: 50 },
    { key: "middling", mean: 300, stdDev: 75 },
    { key: "slow", mean: 400, stdDev: 100 },
  ],
};
const EXAMPLES = [...PAPER_INSTANCES, PROVIDERS];
const USUAL_POLICIES = ["cvar-ts-empirical", "mean-ts"];

/**
 * The warnings about the file behind a simulation that this tab started, by its id.
 * @type {Map<string, string[]>}
 */
export const warningsOfFiles = new Map();

export function scenarioForm() {
  const source = select("source", {
    ...Object.fromEntries(EXAMPLES.map((each, index) => [index, each.label])),
    file: "My own losses, from a file",
  });
  const file = filePicker("samples");
  const fileFields = el("fieldset", {}, file.node);
  const budget = budgetFields();
  const boxes = Object.keys(POLICIES).map((value) =>
    el("input", { type: "checkbox", name: "policies", value, checked: USUAL_POLICIES.includes(value) }),
  );
  const safeguards = el("input", { type: "checkbox", name: "safeguards" });
  const sizes = {
    horizon: numberInput("horizon", 1000, { step: 1, min: 1 }),
    runs: numberInput("runs", 100, { step: 1, min: 1 }),
    feedbackDelay: numberInput("feedbackDelay", 0, { step: 1, min: 0 }),
    seed: numberInput("seed", 1, { step: 1 }),
  };
  const rate = numberInput("callsPerSecond", undefined, { required: false });
  const slots = el("textarea", { rows: 2, spellcheck: "false" });
  const instance = () => EXAMPLES.find((_, index) => String(index) === source.value);

  function followSource() {
    fileFields.hidden = fileFields.disabled = instance() != null;
    budget.tau.value = String(instance()?.tau ?? "");
    const hasSlots = instance() === PROVIDERS;
    rate.value = hasSlots ? "100" : "";
    slots.value = hasSlots ? "fast = 12\nmiddling = 24" : "";
    followRate();
  }

  /** With a clock, the comparison is with a balancer, as in a live experiment. */
  function followRate() {
    boxes[boxes.length - 1].checked = safeguards.checked = rate.value !== "";
  }

  async function start() {
    const policies = boxes.filter((box) => box.checked).map((box) => box.value);
    if (policies.length === 0) {
      throw new Error("Pick at least one policy.");
    }
    const example = instance();
    /** @type {Api["Samples"] | undefined} */
    const samples = example
      ? undefined
      : await file.send((query, chosen) => send("POST", `v1/simulations/samples?${query}`, chosen));
    /** @type {Api["Simulation"]} */
    const { id } = await send("POST", "v1/simulations", {
      arms: withSlots((example ?? samples)?.arms ?? [], slots.value),
      riskMeasure: example && example !== PROVIDERS ? "cvar-paper" : "cvar",
      callsPerSecond: rate.value ? rate.valueAsNumber : undefined,
      policies,
      safeguards: safeguards.checked,
      ...budget.values(),
      ...Object.fromEntries(Object.entries(sizes).map(([name, input]) => [name, input.valueAsNumber])),
    });
    if (samples) {
      warningsOfFiles.set(id, warningsOf(samples));
    }
    location.hash = `#/simulations/${id}`;
  }

  source.addEventListener("change", followSource);
  rate.addEventListener("change", followRate);
  followSource();
  return form(
    "Run simulation",
    start,
    field("Arms", source),
    fileFields,
    budget.node,
    el(
      "div",
      { class: "field-row" },
      field("Calls a second (optional)", rate, "The losses are then times in ms, and calls overlap."),
      field("Slots (optional)", slots, "The calls that an arm serves at once, such as acme = 12."),
    ),
    el(
      "fieldset",
      {},
      el("legend", {}, "Policies to compare"),
      el(
        "div",
        { class: "choices" },
        Object.entries(POLICIES).map(([name, hint], index) =>
          el("label", { class: "choice" }, boxes[index], el("span", {}, name, el("small", {}, hint))),
        ),
      ),
    ),
    el(
      "label",
      { class: "choice" },
      safeguards,
      el("span", {}, "Safeguards", el("small", {}, "For the cvar-ts policies, as in a live experiment.")),
    ),
    el(
      "div",
      { class: "field-row" },
      field("Rounds in a run", sizes.horizon),
      field("Runs", sizes.runs),
      field("Feedback delay", sizes.feedbackDelay, "Decisions before a loss arrives."),
      field("Seed", sizes.seed),
    ),
  );
}

/** @param {Api["Samples"]} samples */
function warningsOf({ losses, kept, warnings }) {
  return kept < losses
    ? [...warnings, `This uses a random ${count(kept)} of the file's ${count(losses)} losses.`]
    : warnings;
}

/** @type {(arms: Api["SimulatedArm"][], text: string) => Api["SimulatedArm"][]} */
function withSlots(arms, text) {
  const slots = new Map(numbersByName(text));
  const unknown = [...slots.keys()].find((name) => !arms.some((arm) => arm.key === name));
  if (unknown) {
    throw new Error(`The slots name "${unknown}", which is not one of the arms.`);
  }
  return arms.map((arm) => ({ ...arm, slots: slots.get(arm.key) }));
}
