import { filePicker } from "../files/picker.js";
import { filePreview } from "../files/preview.js";
import { experimentPath, request, send } from "../service/api.js";
import { card, el, fill } from "../ui/dom.js";
import { budgetFields, form } from "../ui/form.js";
import { count } from "../ui/format.js";
import { armControls } from "./arm-controls.js";
import { routingControls } from "./routing-controls.js";

/**
 * What an admin can change.
 * @param {string} key
 * @param {() => void} changed
 */
export function adminControls(key, changed) {
  const path = experimentPath(key);
  const budget = budgetFields();
  const arms = armControls(path, patch, changed);
  const routing = routingControls(patch);
  /** @type {Api["Experiment"] | undefined} */
  let known;

  /** @type {(fields: Api["ExperimentPatch"], message: string) => Promise<string>} */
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
    arms.cards,
    card(
      "Budget",
      "It holds from the next decision. Nothing learned is lost.",
      form("Change budget", () => patch(budget.values(), "The budget is changed."), budget.node),
    ),
    routing.cards,
    historyCard(path, changed),
    card("Safeguards", "They leave an arm that breaks or hangs, and come back when it heals.", safeguards),
    card("Delete", "Callers get 404 from then on.", deleteForm),
  );

  /**
   * A field follows the service only when the service's value changes, so a poll never overwrites typing.
   * @param {Api["Experiment"]} experiment
   */
  function update(experiment) {
    for (const name of /** @type {const} */ (["tau", "alpha"])) {
      if (experiment[name] !== known?.[name]) {
        budget[name].value = String(experiment[name]);
      }
    }
    fill(safeguards.elements[0], `Switch safeguards ${experiment.safeguards ? "off" : "on"}`);
    arms.update(experiment);
    routing.update(experiment);
    known = experiment;
  }

  return { node, update };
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

/**
 * A plain link could not carry the API key.
 * @param {string} key
 */
export function logDownload(key) {
  return form("Download the log as CSV", async () => {
    const response = await request(`${experimentPath(key)}/decisions`, { headers: { Accept: "text/csv" } });
    const href = URL.createObjectURL(await response.blob());
    el("a", { href, download: `${key}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
