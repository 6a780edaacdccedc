import { ApiError } from "../service/api.js";
import { button, el, fill } from "../ui/dom.js";
import { field, numberInput, select } from "../ui/form.js";
import { inWordsOfTheForm, LABELS } from "./advice.js";

const TOOLS = { k6: "k6", jmeter: "JMeter", envoy: "Envoy", litellm: "LiteLLM", nginx: "nginx" };
const UNAIDED = "Work it out";
const FAILURE_LOSSES = { import: "The experiment's", samples: UNAIDED, backtest: "3 times the budget" };
const UNITS = { s: "seconds", ms: "milliseconds", us: "microseconds", ns: "nanoseconds" };

/** @typedef {{columns?: string[], armColumn?: string | null, lossColumn?: string | null, suggestions?: string[]}} Seen */

/**
 * A file of losses, and how to read it. The choices appear once the service has seen the file.
 * @param {"import" | "samples" | "backtest"} use each takes some choices that the others do not
 */
export function filePicker(use) {
  const file = el("input", { name: "file", type: "file", required: true });
  /** @type {(label: string, name: string, unset?: string) => HTMLElement} */
  const column = (label, name, unset = "None") => field(label, el("select", { name, "data-unset": unset }));
  /** @type {(label: string, name: string, placeholder: string) => HTMLElement} */
  const conditions = (label, name, placeholder) =>
    field(label, el("textarea", { name, placeholder, rows: 2 }), "One condition on each line.");
  /** @type {(label: string, name: string, placeholder: string) => HTMLElement} */
  const loss = (label, name, placeholder) =>
    field(label, numberInput(name, undefined, { required: false, placeholder }));
  const usual = [
    field(LABELS.source, select("source", { "": "Another tool", ...TOOLS })),
    column(LABELS.armColumn, "armColumn", UNAIDED),
    column(LABELS.lossColumn, "lossColumn", UNAIDED),
    conditions(LABELS.where, "where", "type=call"),
    conditions(LABELS.failedWhen, "failedWhen", "status>=500"),
    loss(LABELS.failureLoss, "failureLoss", FAILURE_LOSSES[use]),
    use === "backtest" && column(LABELS.timeColumn, "timeColumn"),
  ];
  const rare = [
    column("Second part of the arm", "armColumn"),
    column(LABELS.startColumn, "startColumn"),
    column(LABELS.endColumn, "endColumn"),
    column(LABELS.countColumn, "countColumn"),
    field(LABELS.lossUnit, select("lossUnit", { "": UNAIDED, ...UNITS })),
    field(LABELS.durationUnit, select("durationUnit", { "": UNAIDED, ms: UNITS.ms, s: UNITS.s })),
    field(LABELS.layout, select("layout", { "": "A row for each loss", wide: "A column for each arm" })),
    loss(LABELS.emptyLoss, "emptyLoss", "Skip it"),
    field(LABELS.unknownArms, select("unknownArms", { "": "Refuse the file", skip: "Leave their rows out" })),
    field(LABELS.decimal, select("decimal", { "": UNAIDED, point: "Point: 1,234.5", comma: "Comma: 1.234,5" })),
    field(LABELS.charset, el("input", { name: "charset", placeholder: UNAIDED })),
    field(LABELS.sheet, el("input", { name: "sheet", placeholder: "The first with losses" })),
    use === "import" && column(LABELS.timeColumn, "timeColumn"),
    use === "import" && column(LABELS.segmentColumn, "segmentColumn"),
    use !== "samples" &&
      field(LABELS.dateOrder, select("dateOrder", { "": UNAIDED, dmy: "Day first", mdy: "Month first" })),
  ];
  const suggested = el("div", { class: "actions suggestions" });
  const more = el(
    "details",
    { class: "more-choices" },
    el("summary", {}, "More choices"),
    el("div", { class: "field-row" }, rare),
  );
  const choices = el("div", { hidden: true }, suggested, el("div", { class: "field-row" }, usual), more);
  const controls = [
    ...choices.querySelectorAll("select"),
    ...choices.querySelectorAll("input"),
    ...choices.querySelectorAll("textarea"),
  ];
  file.addEventListener("change", () => {
    choices.hidden = true;
    clear(/./);
  });

  /** @param {RegExp} names */
  function clear(names) {
    for (const control of controls.filter(({ name }) => names.test(name))) {
      control.value = "";
    }
  }

  /** @param {Seen} seen */
  function offer({ columns = [], armColumn, lossColumn, suggestions = [] }) {
    choices.hidden = false;
    for (const picker of controls.filter(({ dataset }) => dataset.unset)) {
      const chosen = picker.value;
      const found =
        picker.dataset.unset === UNAIDED && !chosen && (picker.name === "armColumn" ? armColumn : lossColumn);
      fill(
        picker,
        el("option", { value: "" }, found ? `Found: ${found}` : picker.dataset.unset),
        columns.filter(Boolean).map((name) => el("option", { value: name }, name)),
      );
      picker.value = columns.includes(chosen) ? chosen : "";
    }
    fill(suggested, buttonsFor(suggestions));
  }

  /** @param {string[]} suggestions */
  const buttonsFor = (suggestions) =>
    suggestions
      .map((query) => new URLSearchParams(query))
      .map((advice) => button(labelOf(advice), () => follow(advice)));

  /** @param {URLSearchParams} advice */
  function follow(advice) {
    // Either would override the advice.
    if (advice.has("source") || advice.has("startColumn")) {
      clear(/^(loss|start|end)Column$/);
    }
    for (const [name, value] of advice) {
      for (const control of controls.filter((each) => each.name === name)) {
        control.value = control instanceof HTMLTextAreaElement ? `${control.value}\n${value}`.trim() : value;
        more.open ||= more.contains(control);
      }
    }
    file.dispatchEvent(new Event("input", { bubbles: true }));
    file.form?.requestSubmit();
  }

  return {
    buttonsFor,
    node: el(
      "div",
      {},
      field("File of losses", file, "CSV, JSON, JSON Lines, .xlsx or psql output, or any of the text ones gzipped."),
      choices,
    ),
    /**
     * Sends the file with the choices as a query, and offers its columns whether or not it is refused.
     * @template {Seen} Reply
     * @param {(query: string, file: File | undefined) => Promise<Reply>} sender
     */
    async send(sender) {
      const query = new URLSearchParams(
        controls.flatMap(({ name, value }) =>
          value
            .split("\n")
            .filter((line) => line.trim())
            .map((line) => [name, line]),
        ),
      );
      try {
        const reply = await sender(String(query), file.files?.[0]);
        if (reply.columns) {
          offer(reply);
        }
        return reply;
      } catch (error) {
        offer(error instanceof ApiError ? error.problem : {});
        if (error instanceof ApiError) {
          error.message = inWordsOfTheForm(error.message);
        }
        throw error;
      }
    },
  };
}

/** @param {URLSearchParams} advice */
function labelOf(advice) {
  const tool = Object.entries(TOOLS).find(([source]) => source === advice.get("source"));
  /** @type {Record<string, string>} */
  const labels = {
    source: `Read it as ${tool?.[1]}'s export`,
    where: `Keep only ${advice.get("where")}`,
    failedWhen: `Count ${advice.getAll("failedWhen").join(" or ")} as failed`,
    startColumn: `Take the time from ${advice.get("startColumn")} to ${advice.get("endColumn")}`,
    unknownArms: "Leave out the unknown arms",
    lossUnit: `Read the losses as ${new Map(Object.entries(UNITS)).get(advice.get("lossUnit") ?? "")}`,
    durationUnit: "Convert the losses to milliseconds",
    countColumn: `Take the numbers of calls from ${advice.get("countColumn")}`,
    timeColumn: `Replay by the times in ${advice.get("timeColumn")}`,
  };
  return labels[[...advice.keys()][0]] ?? String(advice);
}
