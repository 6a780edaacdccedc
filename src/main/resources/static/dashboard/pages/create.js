import { send } from "../service/api.js";
import { startDemo } from "../service/demo.js";
import { button, card, el, emptyState, pageHead } from "../ui/dom.js";
import { armNames, budgetFields, field, form, numberInput, select } from "../ui/form.js";

/** @type {Page} */
export function createPage({ isAdmin }) {
  const key = el("input", { name: "key", required: true, autocomplete: "off", autocapitalize: "none" });
  const arms = el("textarea", { name: "arms", required: true, rows: 5, spellcheck: "false" });
  const budget = budgetFields();
  const halfLife = numberInput("halfLife", undefined, { required: false });
  const unit = el("input", { name: "unit", placeholder: "ms" });
  const timeout = numberInput("lossTimeout", undefined, { required: false, min: 0.001 });
  const timeoutLoss = numberInput("timeoutLoss", undefined, { required: false });
  const failureLoss = numberInput("failureLoss", undefined, { required: false });
  const minimize = el("input", { name: "minimize", placeholder: "loss", autocapitalize: "none" });
  const limitRows = el("div");
  /** @type {Record<"metric" | "alpha" | "tau", HTMLInputElement>[]} */
  const limits = [];
  const policy = select("policy", {
    "cvar-ts-empirical": "Empirical: assumes no shape",
    "cvar-ts-gaussian": "Gaussian: for bell-shaped losses only",
    "cvar-ts-paper": "The paper, as printed",
  });

  function addLimit() {
    const limit = {
      metric: el("input", { placeholder: "error", autocapitalize: "none" }),
      alpha: numberInput("", 0),
      tau: numberInput("", undefined, { required: false }),
    };
    limits.push(limit);
    limitRows.append(
      el(
        "div",
        { class: "field-row narrow-fields" },
        field("Metric", limit.metric),
        field("Its budget", limit.tau),
        field("Its tail (alpha)", limit.alpha, "0 limits the mean."),
      ),
    );
    limit.metric.focus();
  }

  async function create() {
    /** @type {Api["Experiment"]} */
    const created = await send("POST", "v1/experiments", {
      key: key.value.trim(),
      arms: armNames(arms.value),
      ...budget.values(),
      policy: policy.value,
      halfLife: halfLife.value ? halfLife.valueAsNumber : undefined,
      unit: unit.value.trim() || undefined,
      lossTimeout: timeout.value ? `PT${timeout.valueAsNumber}S` : undefined,
      timeoutLoss: timeoutLoss.value ? timeoutLoss.valueAsNumber : undefined,
      failureLoss: failureLoss.value ? failureLoss.valueAsNumber : undefined,
      minimize: minimize.value.trim() || undefined,
      budgets: limits
        .filter(({ metric }) => metric.value.trim())
        .map(({ metric, alpha, tau }) => ({
          metric: metric.value.trim(),
          alpha: alpha.valueAsNumber,
          tau: tau.valueAsNumber,
        })),
    });
    location.hash = `#/experiments/${created.key}?tab=calls`;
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
      field("Unit (optional)", unit, "With ms or s, the times in a file are converted to it."),
      field("Metric to minimise (optional)", minimize, "Such as cost, reported beside the loss."),
    ),
    limitRows,
    el("p", { class: "hint" }, button("Add a budget for another metric", addLimit)),
    el(
      "div",
      { class: "field-row" },
      field("Loss timeout (optional)", timeout, "In seconds, for calls that never come back."),
      field("Loss of a timeout", timeoutLoss, "What such a call costs."),
      field("Loss of a failure (optional)", failureLoss, "Three times the budget unless set."),
    ),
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
          card(
            "Or start from your own losses",
            null,
            el("a", { href: "#/from-file" }, "Preview a file, and get a suggested budget"),
          ),
          card("Or watch one learn", "A made-up experiment, fed through the real API.", form("Run a demo", startDemo)),
        )
      : emptyState("Creating an experiment needs an admin key."),
  );
}
