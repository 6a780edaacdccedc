import { button, el, fill } from "./dom.js";

const FIRST_ROWS = matchMedia("(width < 44rem)").matches ? 5 : 12;

/**
 * A column with a `value` can be sorted by it. The first column names its row.
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => Child} cell
 * @property {(row: Row) => string | number | null | undefined} [value]
 * @property {boolean} [numeric]
 */

/**
 * @template Row
 * @param {string} label
 * @param {Column<Row>[]} columns
 * @param {{noun?: string, sortedBy?: number}} [options] With a noun for its rows, a long table shows only the first
 *   until it is asked for all. It starts in descending order of that column, or as it is given.
 */
export function table(label, columns, { noun, sortedBy = -1 } = {}) {
  /** @type {Row[]} */
  let rows = [];
  let direction = -1;
  let showsAll = false;
  const more = button(
    "",
    () => {
      showsAll = !showsAll;
      update(rows);
    },
    "more",
  );
  const body = el("tbody");
  const heads = columns.map((column, index) =>
    el(
      "th",
      { scope: "col", class: column.numeric && "numeric" },
      column.value ? button(column.title, () => sortBy(index), "sort") : column.title,
    ),
  );

  /** @param {number} index */
  function sortBy(index) {
    direction = index === sortedBy ? -direction : 1;
    sortedBy = index;
    update(rows);
  }

  /** @param {Row[]} next */
  function update(next) {
    rows = next;
    const value = columns[sortedBy]?.value;
    const all = value ? rows.toSorted((a, b) => compare(value(a), value(b), direction)) : rows;
    more.hidden = !noun || rows.length <= FIRST_ROWS;
    const sorted = more.hidden || showsAll ? all : all.slice(0, FIRST_ROWS);
    fill(more, showsAll ? `Show only the first ${FIRST_ROWS}` : `Show all ${rows.length.toLocaleString("en")} ${noun}`);
    heads.forEach((head, index) => {
      head.ariaSort = index !== sortedBy ? null : direction > 0 ? "ascending" : "descending";
    });
    while (body.rows.length > sorted.length) {
      body.deleteRow(-1);
    }
    sorted.forEach((row, place) => {
      const line = body.rows[place] ?? body.appendChild(emptyRow(columns));
      columns.forEach((column, index) => {
        fill(line.cells[index], column.cell(row));
      });
    });
  }

  const node = el(
    "div",
    { class: "table", role: "region", "aria-label": label, tabindex: 0 },
    el("table", {}, el("thead", {}, el("tr", {}, heads)), body),
  );
  return { node: el("div", {}, node, more), update };
}

/** @param {{title: string, numeric?: boolean}[]} columns */
const emptyRow = (columns) =>
  el(
    "tr",
    {},
    columns.map(({ title, numeric }, index) =>
      index ? el("td", { class: numeric && "numeric", "data-title": title }) : el("th", { scope: "row" }),
    ),
  );

/**
 * What is unknown comes last, in either direction.
 * @type {<T extends string | number | null | undefined>(a: T, b: T, direction: number) => number}
 */
function compare(a, b, direction) {
  if (a == null || b == null) {
    return Number(a == null) - Number(b == null);
  }
  return (
    direction * (typeof a === "string" ? a.localeCompare(String(b), "en", { numeric: true }) : Number(a) - Number(b))
  );
}
