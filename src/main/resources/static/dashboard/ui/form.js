import { ApiError, messageOf } from "../service/api.js";
import { el } from "./dom.js";

let fields = 0;

/**
 * A control named after a field of the API is marked when the service refuses that field.
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  control.id = `field-${++fields}`;
  if (hint) {
    control.setAttribute("aria-describedby", `${control.id}-hint`);
  }
  return el(
    "div",
    { class: "field" },
    el("label", { for: control.id }, label),
    control,
    hint ? el("small", { id: `${control.id}-hint` }, hint) : null,
  );
}

/** @type {(name: string, value?: number, attributes?: Attributes) => HTMLInputElement} */
export const numberInput = (name, value, attributes) =>
  el("input", { name, value, type: "number", step: "any", required: true, ...attributes });

/** @param {string} name */
export const optionalNumber = (name) => numberInput(name, undefined, { required: false });

/** @type {(name: string, labelsByValue: Record<string, string>) => HTMLSelectElement} */
export const select = (name, labelsByValue) =>
  el(
    "select",
    { name },
    Object.entries(labelsByValue).map(([value, label]) => el("option", { value }, label)),
  );

export function budgetFields() {
  const tau = numberInput("tau");
  const alpha = numberInput("alpha", 0.95);
  const node = el(
    "div",
    { class: "field-row" },
    field("Budget (tau)", tau, "The most risk allowed, in the losses' unit."),
    field("Tail (alpha)", alpha, "0.95 limits the worst 5% of losses."),
  );
  return { node, tau, alpha, values: () => ({ tau: tau.valueAsNumber, alpha: alpha.valueAsNumber }) };
}

/**
 * One name on each line. A line with commas is more likely a list, so the user is asked.
 * @param {string} text
 */
export function armNames(text) {
  const lines = text
    .split("\n")
    .map((name) => name.trim())
    .filter(Boolean);
  const parted = lines
    .flatMap((line) => line.split(/[,;]/))
    .map((name) => name.trim())
    .filter(Boolean);
  const question = `Are these ${parted.length} separate arms?\n\n${parted.slice(0, 10).join("\n")}\n\nCancel keeps each line as one name, with its commas.`;
  return parted.length > lines.length && confirm(question) ? parted : lines;
}

/**
 * @param {string} label of the button that submits
 * @param {() => Promise<unknown>} action may resolve to a message that says what was done
 * @param {Child[]} content
 */
export function form(label, action, ...content) {
  const submit = el("button", { class: "primary" }, label);
  const outcome = el("p", { class: "outcome", role: "status" });
  const node = el("form", {}, ...content, el("div", { class: "actions" }, submit), outcome);
  node.addEventListener("submit", async (event) => {
    event.preventDefault();
    // A disabled button would lose the keyboard's focus.
    if (submit.ariaDisabled) {
      return;
    }
    submit.ariaDisabled = "true";
    outcome.classList.remove("failed");
    outcome.textContent = "Working…";
    node.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
    try {
      const message = await action();
      outcome.textContent = typeof message === "string" ? message : "";
    } catch (error) {
      outcome.classList.add("failed");
      outcome.textContent = messageOf(error);
      const culprit = node.elements.namedItem((error instanceof ApiError && error.pointer?.split("/")[1]) || "");
      if (culprit instanceof HTMLElement) {
        culprit.ariaInvalid = "true";
        culprit.focus();
      }
    }
    submit.ariaDisabled = null;
  });
  return node;
}

/**
 * Reads lines such as "acme = 3".
 * @type {(text: string) => [string, number][]}
 */
export const numbersByName = (text) =>
  text
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => {
      const [, name, value] = /^(.+)=([^=]+)$/.exec(line) ?? [];
      if (!name?.trim() || !value.trim() || !Number.isFinite(Number(value))) {
        throw new Error(`"${line}" is not a name, an equals sign and a number.`);
      }
      return [name.trim(), Number(value)];
    });
