import { el } from "../ui/dom.js";
import { field, form } from "../ui/form.js";
import { duration, seconds } from "../ui/format.js";

const RANGES = ["PT15M", "PT1H", "PT6H", "P1D", "P7D", "P30D"];

/**
 * The range is part of the page's address, so that a link shows what its sender saw.
 * @param {ExperimentVisit} visit
 */
export function rangePicker({ address, query }) {
  const [from, to] = [query.get("from"), query.get("to")];
  const isFixed = isTime(from) && isTime(to) && Date.parse(from) < Date.parse(to);
  const last = RANGES.find((range) => range === query.get("last")) ?? "PT1H";
  const [start, end] = [from, to].map((time) =>
    el("input", { type: "datetime-local", required: true, value: isFixed && localTime(time ?? "") }),
  );

  async function show() {
    const [first, next] = [start, end].map((input) => new Date(input.value).toISOString());
    if (first >= next) {
      throw new Error("The start must be before the end.");
    }
    location.hash = `${address}?from=${first}&to=${next}`;
  }

  const node = el(
    "nav",
    { class: "ranges", "aria-label": "Range of time" },
    RANGES.map((range) =>
      el(
        "a",
        { href: `${address}?last=${range}`, "aria-current": !isFixed && range === last && "true" },
        duration(range),
      ),
    ),
    el(
      "details",
      { open: isFixed },
      el("summary", {}, "From and to"),
      form("Show", show, el("div", { class: "field-row" }, field("From", start), field("To", end))),
    ),
  );

  /**
   * An experiment that is younger than the range is shown from its creation, so that its calls fill the charts.
   * @type {(experiment: Api["Experiment"]) => Record<string, string>}
   */
  function parameters({ createdAt }) {
    if (isFixed) {
      return { from, to };
    }
    return Date.now() - Date.parse(createdAt) < 1000 * seconds(last) ? { from: createdAt } : { last };
  }

  return { node, parameters };
}

/** @type {(text: string | null) => text is string} */
const isTime = (text) => /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text ?? "") && Date.parse(text ?? "") >= 0;

/** @param {string} time */
function localTime(time) {
  const date = new Date(time);
  return new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16);
}
