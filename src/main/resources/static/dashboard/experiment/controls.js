import { experimentPath, request, send } from "../service/api.js";
import { card, el, fill } from "../ui/dom.js";
import { budgetFields, field, form, lossFileFields } from "../ui/form.js";
import { count } from "../ui/format.js";

/**
 * What an admin can change.
 * @param {string} key
 * @param {() => void} changed
 */
export function adminControls(key, changed) {
  const path = experimentPath(key);
  const budget = budgetFields();
  const pin = el("select", { name: "pinnedArm" });
  const history = lossFileFields();
  /** @type {Api["Experiment"] | undefined} */
  let known;

  /** @type {(fields: Api["ExperimentPatch"], message: string) => Promise<string>} */
  async function patch(fields, message) {
    await send("PATCH", path, fields);
    changed();
    return message;
  }

  async function upload() {
    /** @type {Api["Imported"]} */
    const { imported, skipped } = await send("POST", `${path}/history${history.query()}`, history.file());
    uploadForm.reset();
    changed();
    return `Imported ${count(imported)} losses.${skipped ? ` Skipped ${count(skipped)} rows with no loss.` : ""}`;
  }

  async function remove() {
    if (confirm(`Delete ${key}, with its decisions and all that it has learned? This cannot be undone.`)) {
      await send("DELETE", path);
      location.hash = "#/";
    }
  }

  const uploadForm = form("Upload history", upload, history.node);
  const deleteForm = form("Delete experiment", remove);
  deleteForm.classList.add("danger");
  const node = el(
    "div",
    { class: "columns" },
    card(
      "Budget",
      "It holds from the next decision. Nothing learned is lost.",
      form("Change budget", () => patch(budget.values(), "The budget is changed."), budget.node),
    ),
    card(
      "Pin",
      "The emergency stop: every decision gets the pinned arm.",
      form(
        "Apply pin",
        () => patch({ pinnedArm: pin.value || null }, pin.value ? "The arm is pinned." : "No arm is pinned."),
        field("Pinned arm", pin),
      ),
    ),
    card("History", "Past losses give learning a head start. A file is taken whole or not at all.", uploadForm),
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
    if (experiment.pinnedArm !== known?.pinnedArm || String(experiment.arms) !== String(known?.arms)) {
      fill(
        pin,
        el("option", { value: "" }, "None"),
        experiment.arms.map((arm) => el("option", { value: arm }, arm)),
      );
      pin.value = experiment.pinnedArm ?? "";
    }
    known = experiment;
  }

  return { node, update };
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
