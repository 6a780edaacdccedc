import { filePicker } from "../files/picker.js";
import { filePreview } from "../files/preview.js";
import { experimentPath, send } from "../service/api.js";
import { card, el, fill } from "../ui/dom.js";
import { armNames, field, form } from "../ui/form.js";
import { count } from "../ui/format.js";
import { plainControls } from "./plain-controls.js";
import { routingControls } from "./routing-controls.js";

/**
 * What an admin can change.
 * @param {string} key
 * @param {() => void} changed
 */
export function adminControls(key, changed) {
  const path = experimentPath(key);
  /** @type {SettingsCard[]} */
  let cards = [];
  /** @type {Api["Experiment"] | undefined} */
  let known;

  /** @type {SendPatch} */
  async function patch(fields, message) {
    await send("PATCH", path, fields);
    changed();
    return message;
  }

  async function remove() {
    if (confirm(`Delete ${key}, with its decisions and all that it has learned? This cannot be undone.`)) {
      await send("DELETE", path);
      location.hash = "#/";
    }
  }

  const safeguards = form("", () =>
    patch({ safeguards: !known?.safeguards }, `Safeguards are ${known?.safeguards ? "off" : "on"}.`),
  );
  const deleteForm = form("Delete experiment", remove);
  deleteForm.classList.add("danger");
  const node = el(
    "div",
    { class: "columns" },
    addArmCard(path, patch),
    card("Safeguards", "They leave an arm that breaks or hangs, and come back when it heals.", safeguards),
    historyCard(path, changed),
    card("Delete", "Callers get 404 from then on.", deleteForm),
  );

  /** @param {Api["Experiment"]} experiment */
  function update(experiment) {
    if (!known) {
      const [budget, ...others] = plainControls(experiment, patch);
      cards = [budget, ...routingControls(patch), ...others];
      node.prepend(...cards.map((each) => each.node));
    }
    for (const each of cards) {
      each.follow(experiment);
    }
    fill(safeguards.elements[0], `Switch safeguards ${experiment.safeguards ? "off" : "on"}`);
    known = experiment;
  }

  return { node, update };
}

/** @type {(path: string, patch: SendPatch) => HTMLElement} */
function addArmCard(path, patch) {
  const added = el("input", { name: "arms", required: true, autocomplete: "off" });

  async function add() {
    const names = armNames(added.value);
    // The list is read afresh, so that an arm that someone else has just added is not retired by this.
    const { arms } = /** @type {Api["Experiment"]} */ (await send("GET", path));
    const message = await patch({ arms: [...new Set([...arms, ...names])] }, `Added ${names.join(", ")}.`);
    added.value = "";
    return message;
  }

  return card(
    "Add an arm",
    "It gets a few calls until its losses arrive. The overview has the buttons to pin, retire and reset an arm.",
    form("Add", add, field("New arm", added)),
  );
}

/** @type {(path: string, changed: () => void) => HTMLElement} */
function historyCard(path, changed) {
  const picker = filePicker("import");
  const done = el("p", { class: "outcome", role: "status" });
  /** @type {(isDry: boolean) => Promise<Api["Imported"]>} */
  const upload = (isDry) =>
    picker.send((query, file) => send("POST", `${path}/history?dryRun=${isDry}&${query}`, file));

  async function confirmed() {
    const { imported, skipped } = await upload(false);
    fill(done, `Imported ${count(imported)} losses.`, skipped > 0 && ` Skipped ${count(skipped)} rows.`);
    // The preview goes, so that the file is not sent twice by a second click.
    picker.node.dispatchEvent(new Event("input"));
    changed();
  }

  const preview = filePreview(picker.node, () => upload(true), form("Import these losses", confirmed));
  const node = card(
    "History",
    "Past losses give learning a head start. Nothing is imported until you confirm.",
    preview.node,
    done,
  );
  node.classList.add("wide");
  return node;
}
