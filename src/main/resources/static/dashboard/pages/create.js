import { send } from "../service/api.js";
import { startDemo } from "../service/demo.js";
import { card, el, emptyState, pageHead } from "../ui/dom.js";
import { budgetFields, field, form, numberInput, select } from "../ui/form.js";

/** @type {Page} */
export function createPage({ isAdmin }) {
  const key = el("input", { name: "key", required: true, autocomplete: "off", autocapitalize: "none" });
  const arms = el("textarea", { name: "arms", required: true, rows: 5, spellcheck: "false" });
  const budget = budgetFields();
  const halfLife = numberInput("halfLife", undefined, { required: false });
  const policy = select("policy", {
    "cvar-ts-empirical": "Empirical: assumes no shape",
    "cvar-ts-gaussian": "Gaussian: for bell-shaped losses only",
    "cvar-ts-paper": "The paper, as printed",
  });

  async function create() {
    /** @type {Api["Experiment"]} */
    const created = await send("POST", "v1/experiments", {
      key: key.value.trim(),
      arms: arms.value
        .split("\n")
        .map((name) => name.trim())
        .filter(Boolean),
      ...budget.values(),
      policy: policy.value,
      halfLife: halfLife.value ? halfLife.valueAsNumber : undefined,
    });
    location.hash = `#/experiments/${created.key}`;
  }

  const definition = form(
    "Create",
    create,
    field("Key", key, "Its name in the API: letters, digits, dots, dashes and underscores."),
    field("Arms", arms, "The options to choose among, one on each line."),
    budget.node,
    el(
      "div",
      { class: "field-row" },
      field("Policy", policy),
      field("Half-life (optional)", halfLife, "In losses. Set it if arms drift slowly."),
    ),
  );
  return el(
    "div",
    { class: "narrow" },
    pageHead("New experiment"),
    isAdmin
      ? el(
          "div",
          { class: "stack" },
          el("div", { class: "card" }, definition),
          card("Or watch one learn", "A made-up experiment, fed through the real API.", form("Run a demo", startDemo)),
        )
      : emptyState("Creating an experiment needs an admin key."),
  );
}
