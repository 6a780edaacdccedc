import { descending, profileOf, suggestedBudget } from "../files/budget.js";
import { filePicker } from "../files/picker.js";
import { filePreview } from "../files/preview.js";
import { experimentPath, send } from "../service/api.js";
import { armName, card, el, emptyState, fill, pageHead } from "../ui/dom.js";
import { budgetFields, field, form } from "../ui/form.js";
import { number } from "../ui/format.js";

/** @type {Page} */
export function fromFilePage({ isAdmin }) {
  const picker = filePicker("samples");
  const key = el("input", { name: "key", required: true, autocomplete: "off", autocapitalize: "none" });
  const budget = budgetFields();
  const choice = el("p", { class: "hint choice-made", role: "status" });
  /** @type {Api["SimulatedArm"][]} */
  let sampled = [];
  /** @type {Api["Samples"] | undefined} */
  let samples;

  const profiles = () =>
    sampled
      .map((arm, place) => ({ ...profileOf(arm, budget.alpha.valueAsNumber), ...samples?.rows?.[place] }))
      .sort((a, b) => a.mean - b.mean);

  async function read() {
    /** @type {Api["Samples"]} */
    const found = await picker.send((query, file) => send("POST", `v1/simulations/samples?${query}`, file));
    samples = found;
    sampled = descending(found);
    budget.tau.value = String(suggestedBudget(profiles()));
    showChoice();
    const thinned =
      found.kept < found.losses
        ? ["The means and risks are of a random part of the file. The import takes all of it."]
        : [];
    return { arms: profiles(), warnings: [...found.warnings, ...thinned] };
  }

  function showChoice() {
    const arms = profiles();
    const best = arms.find((arm) => arm.risk <= budget.tau.valueAsNumber);
    preview.arms.update(arms);
    fill(
      choice,
      best
        ? ["With this budget it would choose ", armName(best.key), `, at a mean of ${number(best.mean)}. `]
        : "No arm is within this budget. ",
      "The suggestion leaves the safest arm some room; set what your users can bear.",
    );
  }

  async function create() {
    const path = experimentPath(key.value.trim());
    await send("POST", "v1/experiments", {
      key: key.value.trim(),
      arms: sampled.map((arm) => arm.key),
      ...budget.values(),
    });
    // The new budget would otherwise give failures another loss than the preview did.
    const failures = `failureLoss=${encodeURIComponent(samples?.failureLoss ?? "")}`;
    await picker.send((query, file) => send("POST", `${path}/history?${failures}&${query}`, file));
    location.hash = `#/experiments/${key.value.trim()}`;
  }

  const next = form("Create and import", create, budget.node, choice, field("Key", key, "Its name in the API."));
  const preview = filePreview(picker.node, read, next);
  budget.node.addEventListener("input", showChoice);
  return el(
    "div",
    { class: "narrow" },
    pageHead("Start from a file"),
    isAdmin
      ? card("Your own losses", "See what they say first. Nothing is stored until you confirm.", preview.node)
      : emptyState("Creating an experiment needs an admin key."),
  );
}
