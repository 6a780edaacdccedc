import { send } from "../service/api.js";
import { card, el, fill } from "../ui/dom.js";
import { armNames, field, form } from "../ui/form.js";

/**
 * Adds, retires, resets and pins arms.
 * @param {string} path
 * @param {(fields: Api["ExperimentPatch"], message: string) => Promise<string>} patch
 * @param {() => void} changed
 */
export function armControls(path, patch, changed) {
  const pin = el("select", { name: "pinnedArm" });
  const chosen = el("select");
  const added = el("input", { name: "arms", required: true, autocomplete: "off" });
  /** @type {Api["Experiment"] | undefined} */
  let known;

  /** The list is read afresh, so that an arm that someone else has just added is not retired by this. */
  const currentArms = async () => /** @type {Api["Experiment"]} */ (await send("GET", path)).arms;

  async function add() {
    const names = armNames(added.value);
    const message = await patch(
      { arms: [...new Set([...(await currentArms()), ...names])] },
      `Added ${names.join(", ")}.`,
    );
    added.value = "";
    return message;
  }

  async function retire() {
    const arm = chosen.value;
    return patch(
      { arms: (await currentArms()).filter((each) => each !== arm) },
      `Retired ${arm}. Add it again to bring it back.`,
    );
  }

  async function reset() {
    const arm = chosen.value;
    if (confirm(`Forget all that was learned about ${arm}? It will be tried again from nothing.`)) {
      await send("POST", `${path}/resets`, { arms: [arm] });
      changed();
      return `Reset ${arm}.`;
    }
  }

  /** A field follows the service only when the service's value changes, so a poll never overwrites a choice. @param {Api["Experiment"]} experiment */
  function update(experiment) {
    if (experiment.pinnedArm !== known?.pinnedArm || JSON.stringify(experiment.arms) !== JSON.stringify(known?.arms)) {
      const options = () => experiment.arms.map((arm) => el("option", { value: arm }, arm));
      fill(pin, el("option", { value: "" }, "None"), options());
      fill(chosen, options());
      pin.value = experiment.pinnedArm ?? "";
    }
    known = experiment;
  }

  const applyPin = () =>
    patch({ pinnedArm: pin.value || null }, pin.value ? "The arm is pinned." : "No arm is pinned.");
  const cards = [
    card(
      "Pin",
      "The emergency stop: every decision gets the pinned arm.",
      form("Apply pin", applyPin, field("Pinned arm", pin)),
    ),
    card(
      "Retire or reset an arm",
      "A retired arm is never served, and keeps its evidence. A reset forgets it.",
      field("Arm", chosen),
      el("div", { class: "actions" }, form("Retire", retire), form("Reset", reset)),
    ),
    card("Add an arm", "It gets a few calls until its losses arrive.", form("Add", add, field("New arm", added))),
  ];
  return { cards, update };
}
