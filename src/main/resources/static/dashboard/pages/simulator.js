import { reader } from "../service/api.js";
import { live } from "../service/live.js";
import { scenarioForm } from "../simulator/scenario-form.js";
import { card, el, pageHead } from "../ui/dom.js";
import { percent } from "../ui/format.js";
import { table } from "../ui/table.js";

/** @type {import("../ui/table.js").Column<Api["Simulation"]>[]} */
const COLUMNS = [
  {
    title: "Started",
    cell: ({ id, createdAt }) => el("a", { href: `#/simulations/${id}` }, new Date(createdAt).toLocaleString()),
  },
  { title: "State", cell: ({ state, progress }) => (state === "running" ? `running, ${percent(progress)}` : state) },
];

/** @type {Page} */
export function simulatorPage({ isAdmin, signal }) {
  const read = reader("v1/simulations", signal);
  const earlier = table("Simulations", COLUMNS);
  const none = el("p", { class: "muted" }, "None yet.");

  async function update() {
    /** @type {Api["SimulationList"]} */
    const { simulations } = await read();
    earlier.update(simulations);
    earlier.node.hidden = simulations.length === 0;
    none.hidden = simulations.length > 0;
  }

  return el(
    "div",
    {},
    pageHead("Simulator"),
    el(
      "div",
      { class: "stack" },
      card(
        "Try a budget before going live",
        "A simulation runs the same code as live decisions, and touches no experiment.",
        isAdmin ? scenarioForm() : el("p", {}, "Starting one needs an admin key."),
      ),
      card("Earlier simulations", null, live(el("div", {}, earlier.node, none), update, signal, 3000).node),
    ),
  );
}
