import { backtestResult } from "../backtest/result.js";
import { descending, profileOf, suggestedBudget } from "../files/budget.js";
import { filePicker } from "../files/picker.js";
import { experimentPath, get, send } from "../service/api.js";
import { card, el, emptyState, fill, pageHead } from "../ui/dom.js";
import { budgetFields, field, form } from "../ui/form.js";
import { percent } from "../ui/format.js";

const POLL_MS = 300;

/** @type {Page} */
export function backtestPage({ isAdmin, signal }) {
  const picker = filePicker("backtest");
  const budget = budgetFields();
  budget.tau.required = false;
  budget.tau.placeholder = "Suggest one from the log";
  const bar = el("progress", { "aria-label": "Progress" });
  const state = el("span");
  const progress = el("p", { hidden: true }, bar, " ", state);
  const result = el("div", { class: "stack" });

  /** @type {(text: string, share?: number) => void} */
  function showProgress(text, share) {
    fill(state, text);
    share === undefined ? bar.removeAttribute("value") : bar.setAttribute("value", String(share));
    progress.hidden = false;
  }

  /** @type {(query: string, file: File | undefined) => Promise<Required<Api["Simulation"]>>} */
  async function backtest(query, file) {
    showProgress("Reading the log…");
    const alpha = budget.alpha.valueAsNumber;
    // A suggestion is made anew each time, since other choices can change the losses.
    const tau = budget.tau.value ? budget.tau.valueAsNumber : await suggestion(query, file, alpha);
    const settings = new URLSearchParams({ tau: String(tau), alpha: String(alpha) });
    let job = await send("POST", `v1/simulations/backtests?${settings}&${query}`, file);
    while (job.state === "queued" || job.state === "running") {
      showProgress(
        job.state === "queued" ? "Waiting for its turn…" : `Replaying: ${percent(job.progress)}`,
        job.progress,
      );
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      job = await get(`v1/simulations/${job.id}`, signal);
    }
    if (job.state === "failed") {
      throw new Error(job.error);
    }
    return job;
  }

  async function run() {
    result.replaceChildren();
    /** @type {[string, File | undefined]} */
    let sent = ["", undefined];
    const done = await picker
      .send((query, file) => {
        sent = [query, file];
        return backtest(query, file);
      })
      .finally(() => {
        progress.hidden = true;
      });
    const remedies = el("div", { class: "actions" }, picker.buttonsFor(done.suggestions));
    const suggested = budget.tau.value ? "" : " This budget was suggested from the log. You can set your own below.";
    const shown = { ...done, conclusion: done.conclusion + suggested };
    fill(result, ...backtestResult(shown, signal, { remedies, next: creation(done, ...sent) }));
    scrollTo(0, 0);
  }

  return el(
    "div",
    {},
    pageHead("What would Tailbound have saved?"),
    isAdmin
      ? el(
          "div",
          { class: "stack" },
          result,
          card(
            "Your log",
            "It needs a row for each call, with the option that took the call and its latency or cost. Times count in milliseconds.",
            form("Run the backtest", run, picker.node, budget.node, progress),
          ),
        )
      : emptyState("A backtest needs an admin key."),
  );
}

/** @type {(query: string, file: File | undefined, alpha: number) => Promise<number>} */
async function suggestion(query, file, alpha) {
  // Of two values for one parameter, the first counts.
  const samples = await send("POST", `v1/simulations/samples?${query}&durationUnit=ms`, file);
  return suggestedBudget(descending(samples).map((arm) => profileOf(arm, alpha)));
}

/** @type {(backtest: Required<Api["Simulation"]>, query: string, file: File | undefined) => HTMLElement} */
function creation({ instance, tau, alpha, unit, failureLoss }, query, file) {
  const key = el("input", { name: "key", required: true, autocomplete: "off", autocapitalize: "none" });

  async function create() {
    const name = key.value.trim();
    const arms = instance.arms.map((arm) => arm.key);
    const isChosen = failureLoss != null && failureLoss !== 3 * tau;
    await send("POST", "v1/experiments", { key: name, arms, tau, alpha, unit, ...(isChosen && { failureLoss }) });
    await send("POST", `${experimentPath(name)}/history?${query}`, file);
    location.hash = `#/experiments/${name}`;
  }

  return card(
    "Try it for real",
    "The experiment starts with this budget, and with all that the log has taught.",
    form("Create the experiment", create, field("Key", key, "Its name in the API.")),
  );
}
