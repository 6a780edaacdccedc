import { ApiError } from "../service/api.js";
import { el, fill } from "../ui/dom.js";
import { field, numberInput, select } from "../ui/form.js";

/**
 * A file of losses, and how to read it. The choices appear once the service has seen the file.
 * @param {boolean} forImport whether to offer what only an import takes
 */
export function filePicker(forImport) {
  const file = el("input", { name: "file", type: "file", required: true });
  const columns = {
    armColumn: "Arm column",
    lossColumn: "Loss column",
    ...(forImport ? { timeColumn: "Time column", segmentColumn: "Segment column" } : {}),
  };
  const pickers = Object.keys(columns).map((name) => el("select", { name }));
  /** @type {[string, HTMLInputElement | HTMLSelectElement][]} */
  const others = [
    ["Layout", select("layout", { "": "A row for each loss", wide: "A column for each arm" })],
    ["Loss of a row with none", numberInput("emptyLoss", undefined, { required: false, placeholder: "Skip it" })],
    ["Decimal mark", select("decimal", { "": "Work it out", point: "Point: 1,234.5", comma: "Comma: 1.234,5" })],
    ["Encoding", el("input", { name: "charset", placeholder: "Work it out" })],
    ["Sheet", el("input", { name: "sheet", placeholder: "The first with losses" })],
  ];
  if (forImport) {
    others.push(
      ["Dates", select("dateOrder", { "": "Work it out", dmy: "Day first", mdy: "Month first" })],
      ["Unknown arms", select("unknownArms", { "": "Refuse the file", skip: "Leave their rows out" })],
    );
  }
  const choices = el(
    "div",
    { class: "field-row", hidden: true },
    Object.values(columns).map((label, index) => field(label, pickers[index])),
    others.map(([label, control]) => field(label, control)),
  );
  const controls = [...pickers, ...others.map(([, control]) => control)];
  file.addEventListener("change", () => {
    choices.hidden = true;
    for (const control of controls) {
      control.value = "";
    }
  });

  /** @param {{columns?: string[], armColumn?: string | null, lossColumn?: string | null}} read */
  function offer({ columns: names = [], armColumn, lossColumn }) {
    choices.hidden = false;
    pickers.forEach((picker, index) => {
      const chosen = picker.value;
      const found = [armColumn, lossColumn][index];
      const unset = index > 1 ? "None" : found && !chosen ? `Found: ${found}` : "Work it out";
      fill(
        picker,
        el("option", { value: "" }, unset),
        names.filter(Boolean).map((name) => el("option", { value: name }, name)),
      );
      picker.value = names.includes(chosen) ? chosen : "";
    });
  }

  return {
    node: el(
      "div",
      {},
      field("File of losses", file, "CSV, JSON Lines, .xlsx or psql output, or any of the text ones gzipped."),
      choices,
    ),
    /**
     * Sends the file with the choices as a query, and offers its columns whether or not it is refused.
     * @template {Parameters<typeof offer>[0]} Reply
     * @param {(query: string, file: File | undefined) => Promise<Reply>} sender
     */
    async send(sender) {
      const query = new URLSearchParams(controls.filter(({ value }) => value).map(({ name, value }) => [name, value]));
      try {
        const reply = await sender(String(query), file.files?.[0]);
        if (reply.columns) {
          offer(reply);
        }
        return reply;
      } catch (error) {
        offer({ columns: error instanceof ApiError ? error.columns : [] });
        throw error;
      }
    },
  };
}
