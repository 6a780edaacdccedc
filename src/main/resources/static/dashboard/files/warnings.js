import { el } from "../ui/dom.js";
import { inWordsOfTheForm } from "./advice.js";

/**
 * Warnings about a file, which belong above anything that was worked out from it.
 * @param {string[]} warnings
 * @param {Child} [remedies]
 */
export const fileWarnings = (warnings, remedies) =>
  warnings.length > 0 &&
  el(
    "section",
    { class: "card", "aria-label": "Warnings" },
    el("h2", {}, "Read this first"),
    el(
      "ul",
      { class: "attention" },
      warnings.map((warning) => el("li", {}, inWordsOfTheForm(warning))),
    ),
    remedies,
  );
