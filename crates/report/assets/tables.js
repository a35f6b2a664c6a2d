// Tables that sort, and that show one page of rows at a time.
/* exported SortedTable */
"use strict";

const ROWS_ON_SCREEN = 25;

class SortedTable {
  /**
   * @param {Structure} structure
   * @param {Sheet} sheet
   * @param {(element: number) => void} pick
   */
  constructor(structure, sheet, pick) {
    this.structure = structure;
    this.sheet = sheet;
    this.pick = pick;
    this.ids = structure.idsOf(sheet);
    const hasValue = (/** @type {number} */ row) => sheet.columns.some(({ values }) => !Number.isNaN(values[row]));
    /** The rows in the order shown. */
    this.order = Array.from(this.ids.keys()).filter(hasValue);
    /** @type {Column | null | undefined} Null for the ids, and undefined before any sorting. */
    this.sortedBy = undefined;
    this.isDescending = false;
    this.start = 0;
    this.element = create("div", { className: "sheet" });
    this.render();
  }

  /**
   * Numbers go from the greatest down on the first click, and ids from the first up.
   * @param {Column | null} column
   */
  sort(column) {
    this.isDescending = this.sortedBy === column ? !this.isDescending : column !== null;
    this.sortedBy = column;
    const sign = this.isDescending ? -1 : 1;
    if (column) {
      const keys = Float64Array.from(column.values, (value) => (Number.isNaN(value) ? Infinity : sign * value));
      this.order.sort((a, b) => keys[a] - keys[b] || a - b);
    } else {
      const { compare } = new Intl.Collator("en", { numeric: true });
      this.order.sort((a, b) => sign * compare(this.ids[a], this.ids[b]));
    }
    this.turnTo(0, "th[aria-sort] button");
  }

  /**
   * @param {number} start
   * @param {string} focus The selector of the control that was used, which keeps the focus.
   */
  turnTo(start, focus) {
    this.start = start;
    this.render();
    /** @type {HTMLElement | null} */ (this.element.querySelector(focus))?.focus();
  }

  /**
   * @param {string} text
   * @param {Column | null} column
   */
  heading(text, column) {
    const button = create("button", { type: "button", onclick: () => this.sort(column) }, text);
    const cell = create("th", { className: column ? "" : "key" }, button);
    if (this.sortedBy === column) cell.setAttribute("aria-sort", this.isDescending ? "descending" : "ascending");
    return cell;
  }

  /** @param {number} row */
  row(row) {
    const id = this.ids[row];
    const key = this.sheet.rows === "elements" ? create("button", { type: "button", onclick: () => this.pick(row) }, id) : id;
    const cells = this.sheet.columns.map(({ values, by }) => {
      const cell = create("td", {}, formatNumber(values[row]));
      if (by && values[row]) cell.append(create("small", {}, this.sheet.names[by[row]]));
      return cell;
    });
    return create("tr", {}, create("td", { className: "key" }, key), ...cells);
  }

  render() {
    const { start, sheet } = this;
    const count = this.order.length;
    const rows = this.order.slice(start, start + ROWS_ON_SCREEN);
    const key = this.heading(sheet.rows === "elements" ? "Element" : "Node", null);
    const head = create("tr", {}, key, ...sheet.columns.map((column) => this.heading(column.heading, column)));
    const body = create("tbody", {}, ...rows.map((row) => this.row(row)));
    const table = create("table", { className: "listing" }, create("thead", {}, head), body);
    this.element.replaceChildren(create("h3", {}, sheet.title), create("div", { className: "wide" }, table));
    if (rows.length < count) {
      const turn = (/** @type {string} */ name, /** @type {number} */ to) => {
        const className = name.toLowerCase();
        const onclick = () => this.turnTo(to, `.${className}`);
        return create("button", { type: "button", className, disabled: to < 0 || to >= count, onclick }, name);
      };
      const range = ` Rows ${start + 1} to ${start + rows.length} of ${count} `;
      const [previous, next] = [turn("Previous", start - ROWS_ON_SCREEN), turn("Next", start + ROWS_ON_SCREEN)];
      this.element.append(create("p", { className: "pager" }, previous, range, next));
    }
  }
}
