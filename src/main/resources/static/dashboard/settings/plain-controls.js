import { card, el } from "../ui/dom.js";
import { field, form, numberInput, numbersByName, optionalNumber } from "../ui/form.js";
import { seconds } from "../ui/format.js";

/**
 * One field of a form. It shows a part of the experiment as text, and turns the text back into a patch.
 * @typedef {object} Setting
 * @property {string} label
 * @property {string} [hint]
 * @property {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} input
 * @property {(experiment: Api["Experiment"]) => string | number | boolean | null | undefined} show
 * @property {(text: string, experiment: Api["Experiment"]) => Api["ExperimentPatch"]} patch
 */

/** @param {string} text */
const numberOrNone = (text) => (text ? Number(text) : null);

/** @type {(name: "failureLoss" | "timeoutLoss" | "halfLife", label: string, hint: string) => Setting} */
const amount = (name, label, hint) => ({
  label,
  hint,
  input: optionalNumber(name),
  show: (experiment) => experiment[name],
  patch: (text) => ({ [name]: numberOrNone(text) }),
});

/** @type {(name: "unit" | "description", label: string, hint?: string) => Setting} */
const words = (name, label, hint) => ({
  label,
  hint,
  input: el(name === "unit" ? "input" : "textarea", { name }),
  show: (experiment) => experiment[name],
  patch: (text) => ({ [name]: text.trim() || null }),
});

/** @type {(name: "tauBySegment" | "timeoutMetrics", label: string, hint: string) => Setting} */
const lines = (name, label, hint) => ({
  label,
  hint,
  input: el("textarea", { name, rows: 2, spellcheck: "false" }),
  show: (experiment) =>
    Object.entries(experiment[name] ?? {})
      .map(([each, value]) => `${each} = ${value}`)
      .join("\n"),
  patch: (text, experiment) => ({
    [name]: Object.fromEntries([
      ...Object.keys(experiment[name] ?? {}).map((each) => [each, null]),
      ...numbersByName(text),
    ]),
  }),
});

/** @type {(name: "tau" | "alpha", label: string, hint: string) => Setting} */
const ofBudget = (name, label, hint) => ({
  label,
  hint,
  input: numberInput(name),
  show: (experiment) => experiment[name],
  patch: (text) => ({ [name]: Number(text) }),
});

/** @type {(metric: string) => Setting[]} */
function ofMetric(metric) {
  const inputs = { tau: numberInput(""), alpha: numberInput("") };
  const patch = () => ({ budgets: [{ metric, tau: inputs.tau.valueAsNumber, alpha: inputs.alpha.valueAsNumber }] });
  return /** @type {const} */ (["tau", "alpha"]).map((name) => ({
    label: `${name === "tau" ? "Budget" : "Tail"} for ${metric}`,
    input: inputs[name],
    show: ({ budgets }) => budgets.find((each) => each.metric === metric)?.[name],
    patch,
  }));
}

/** @returns {Setting[]} */
function lossRange() {
  const inputs = { min: optionalNumber("lossRange"), max: optionalNumber("") };
  const patch = () => {
    const [min, max] = [numberOrNone(inputs.min.value), numberOrNone(inputs.max.value)];
    return { lossRange: min == null && max == null ? null : { min, max } };
  };
  return /** @type {const} */ (["min", "max"]).map((end) => ({
    label: end === "min" ? "Lowest loss allowed" : "Highest loss allowed",
    hint: "A report beyond it is refused.",
    input: inputs[end],
    show: (experiment) => experiment.lossRange?.[end],
    patch,
  }));
}

/** @returns {Setting} */
const lossTimeout = () => ({
  label: "Loss timeout (seconds)",
  hint: "A call with no report by then has timed out. Empty for none.",
  input: optionalNumber("lossTimeout"),
  show: (experiment) => experiment.lossTimeout && seconds(experiment.lossTimeout),
  patch: (text) => ({ lossTimeout: text ? `PT${Number(text)}S` : null }),
});

/** @returns {Setting} */
const stickyFailover = () => ({
  label: "While a subject's arm is down",
  input: el(
    "select",
    { name: "stickyFailover" },
    el("option", { value: "false" }, "Keep the subject there"),
    el("option", { value: "true" }, "Fail over to another arm"),
  ),
  show: (experiment) => experiment.stickyFailover ?? false,
  patch: (text) => ({ stickyFailover: text === "true" }),
});

/**
 * The settings that need no more than a field each.
 * @param {Api["Experiment"]} first its metrics, and whether it is sticky, never change
 * @param {SendPatch} send
 */
export const plainControls = ({ budgets, minimize, sticky }, send) => [
  settingsCard("Budget", "It holds from the next decision. Nothing learned is lost.", "Change budget", send, [
    ofBudget("tau", "Budget (tau)", "The most risk allowed, in the losses' unit."),
    ofBudget("alpha", "Tail (alpha)", "0.95 limits the worst 5% of losses."),
    ...budgets.flatMap(({ metric }) => ofMetric(metric)),
    lines("tauBySegment", "Segments' own budgets", "One segment on each line, such as eu = 500."),
  ]),
  settingsCard("Failures and timeouts", "What a call counts as when it fails or hangs.", "Change these losses", send, [
    amount("failureLoss", "Loss of a failure", "Empty for three times the budget."),
    lossTimeout(),
    amount("timeoutLoss", "Loss of a timeout", "It is needed with a loss timeout."),
    ...(budgets.length > 0 || minimize !== "loss"
      ? [lines("timeoutMetrics", "Other metrics of a timeout", "One metric on each line, such as cost = 2.")]
      : []),
  ]),
  settingsCard("Learning", "Leave a field empty for none.", "Change learning", send, [
    amount("halfLife", "Half-life", "In losses. Set it if arms drift slowly."),
    ...lossRange(),
    ...(sticky ? [stickyFailover()] : []),
  ]),
  settingsCard("Unit and description", "Both are shown on these pages.", "Change the words", send, [
    words("unit", "Unit", "With ms or s, the times in a file are converted to it."),
    words("description", "Description"),
  ]),
];

/**
 * A field follows the service only when the service's value changes, so a poll never overwrites typing. Only the fields that
 * were edited are sent.
 * @type {(title: string, hint: Child, label: string, send: SendPatch, settings: Setting[]) => SettingsCard}
 */
function settingsCard(title, hint, label, send, settings) {
  /** @type {Api["Experiment"] | undefined} */
  let known;
  /** @type {(setting: Setting, experiment: Api["Experiment"]) => string} */
  const textOf = (setting, experiment) => String(setting.show(experiment) ?? "");

  async function save() {
    const before = known;
    const patches = settings.flatMap((each) =>
      before && each.input.value !== textOf(each, before) ? [each.patch(each.input.value, before)] : [],
    );
    const budgets = new Map(patches.flatMap((each) => each.budgets ?? []).map((each) => [each.metric, each]));
    const fields = Object.assign({}, ...patches, budgets.size > 0 && { budgets: [...budgets.values()] });
    return patches.length === 0 ? "Nothing was edited." : send(fields, "The change is made.");
  }

  const fields = settings.map((each) => field(each.label, each.input, each.hint));
  return {
    node: card(title, hint, form(label, save, el("div", { class: "field-row" }, fields))),
    follow(experiment) {
      for (const each of settings.filter((one) => !known || textOf(one, known) !== textOf(one, experiment))) {
        each.input.value = textOf(each, experiment);
      }
      known = experiment;
    },
  };
}
