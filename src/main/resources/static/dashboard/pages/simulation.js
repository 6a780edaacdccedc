import { backtestResult } from "../backtest/result.js";
import { fileWarnings } from "../files/warnings.js";
import { reader, send } from "../service/api.js";
import { live } from "../service/live.js";
import { simulationResults } from "../simulator/results.js";
import { warningsOfFiles } from "../simulator/scenario-form.js";
import { el, emptyState, fill, pageHead } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { percent } from "../ui/format.js";

/** @type {Page} */
export function simulationPage({ id, isAdmin, signal }) {
  const path = `v1/simulations/${id}`;
  const read = reader(path, signal);
  const state = el("p");
  const bar = el("progress", { "aria-label": "Progress" });
  const cancel = form("Cancel simulation", async () => {
    await send("DELETE", path);
    location.hash = "#/simulator";
  });
  cancel.classList.add("danger");
  const content = el("div", { class: "stack" }, el("div", { class: "card empty" }, state, bar, isAdmin && cancel));

  async function update() {
    /** @type {Required<Api["Simulation"]>} */
    const simulation = await read();
    if (simulation.state === "done") {
      const parts = simulation.saving ? backtestResult(simulation, signal) : simulationResults(simulation, signal);
      fill(content, fileWarnings(warningsOfFiles.get(id) ?? []), ...parts);
      return false;
    }
    if (simulation.state === "failed") {
      content.replaceChildren(emptyState(simulation.error ?? "The simulation failed."));
      return false;
    }
    fill(state, simulation.state === "queued" ? "Waiting for its turn…" : `Running: ${percent(simulation.progress)}`);
    bar.value = simulation.progress;
    return true;
  }

  return el(
    "div",
    {},
    pageHead("Simulation", el("a", { class: "button", href: "#/simulator" }, "Back to the simulator")),
    live(content, update, signal, 500).node,
  );
}
