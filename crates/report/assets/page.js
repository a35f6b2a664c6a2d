// Joins the choice of results to the figures, the viewer and the tables.
"use strict";

class Page {
  constructor() {
    this.structure = new Structure();
    this.choice = byId("view", HTMLSelectElement);
    /** @type {Results[]} Those read so far. */
    this.cache = [];
    this.explorer = new Explorer(this.structure, this.view());
    this.choice.addEventListener("change", () => this.show());
    this.show();
  }

  /** @returns {View} */
  view() {
    const { selectedIndex, selectedOptions } = this.choice;
    const { sort } = selectedOptions[0].dataset;
    const results = (this.cache[selectedIndex] ??= readResults(selectedIndex));
    return { results, isEnvelope: sort === "envelope", isPeak: sort === "spectrum" };
  }

  /** Shows the chosen case, combination or envelope. */
  show() {
    for (const part of document.querySelectorAll("[data-view]")) {
      part.toggleAttribute("hidden", part.getAttribute("data-view") !== String(this.choice.selectedIndex));
    }
    const view = this.view();
    const pick = (/** @type {number} */ element) => {
      this.explorer.pick(element);
      byId("members", HTMLElement).scrollIntoView();
    };
    const sheets = view.results.sheets.filter(({ columns }) => columns.length);
    const tables = sheets.map((sheet) => new SortedTable(this.structure, sheet, pick));
    byId("sheets", HTMLElement).replaceChildren(...tables.map((table) => table.element));
    this.explorer.show(view);
  }
}

new Page();
