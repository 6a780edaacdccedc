import { armName, el, fill } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { count, number } from "../ui/format.js";
import { table } from "../ui/table.js";
import { inWordsOfTheForm } from "./advice.js";

/** @type {import("../ui/table.js").Column<Api["ArmPreview"]>[]} */
const COLUMNS = [
  { title: "Arm", value: (arm) => arm.key, cell: (arm) => armName(arm.key) },
  { title: "Losses", numeric: true, value: (arm) => arm.count, cell: (arm) => count(arm.count) },
  { title: "Failed", numeric: true, value: (arm) => arm.failed, cell: (arm) => count(arm.failed ?? 0) },
  { title: "Rows left out", numeric: true, value: (arm) => arm.leftOut, cell: (arm) => count(arm.leftOut ?? 0) },
  { title: "Mean", numeric: true, value: (arm) => arm.mean, cell: (arm) => number(arm.mean) },
  { title: "Risk", numeric: true, value: (arm) => arm.risk, cell: (arm) => number(arm.risk) },
];

/**
 * What a file holds, with a next step that is offered only while the preview matches the choices.
 * @param {HTMLElement} picker
 * @param {() => Promise<{arms?: Api["ArmPreview"][], warnings: string[]}>} read
 * @param {HTMLElement} next
 */
export function filePreview(picker, read, next) {
  const arms = table("Arms in the file", COLUMNS, { noun: "arms" });
  const warnings = el("ul", { class: "attention", "aria-label": "Warnings" });
  const result = el("div", { class: "stack preview", hidden: true }, warnings, arms.node, next);
  let choices = 0;
  picker.addEventListener("input", () => {
    choices++;
    result.hidden = true;
  });

  async function preview() {
    const asked = choices;
    result.hidden = true;
    const found = await read();
    arms.update((found.arms ?? []).toSorted((a, b) => a.mean - b.mean));
    fill(
      warnings,
      found.warnings.map((warning) => el("li", {}, inWordsOfTheForm(warning))),
    );
    result.hidden = asked !== choices;
  }

  return { node: el("div", {}, form("Preview", preview, picker), result), arms };
}
