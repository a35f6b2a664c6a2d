// Joins the controls to the figures, the viewer and the tables.
"use strict";

class Page {
  constructor() {
    this.structure = new Structure();
    this.choice = byId("view", HTMLSelectElement);
    this.colour = byId("colour", HTMLSelectElement);
    this.deflect = byId("deflect", HTMLInputElement);
    this.find = byId("find", HTMLInputElement);
    this.viewer = new Viewer(byId("viewer", HTMLCanvasElement), this.structure, (element) => this.pick(element));
    this.shape = byId("shape", HTMLSelectElement);
    this.animation = new ShapeAnimation(this.viewer);
    const { shapes } = this.animation.data;
    this.shape.append(new Option("None"), ...shapes.map(({ name }) => new Option(name)));
    byId("shapes-control", HTMLElement).hidden = !shapes.length;
    /** @type {Results[]} Those read so far. */
    this.cache = [];
    /** @type {SortedTable[]} */
    this.tables = [];

    this.choice.addEventListener("change", () => this.show());
    this.colour.addEventListener("change", () => this.paint());
    this.deflect.addEventListener("change", () => this.paint());
    this.shape.addEventListener("change", () => this.paint());
    this.find.addEventListener("input", () => this.select(this.structure.elementIds.indexOf(this.find.value)));
    byId("zoom-in", HTMLButtonElement).addEventListener("click", () => this.viewer.zoom(1.4));
    byId("zoom-out", HTMLButtonElement).addEventListener("click", () => this.viewer.zoom(1 / 1.4));
    byId("reset", HTMLButtonElement).addEventListener("click", () => this.viewer.reset());
    window.addEventListener("beforeprint", () => this.tables.forEach((table) => table.render(true)));
    window.addEventListener("afterprint", () => this.tables.forEach((table) => table.render(false)));
    const gestures = this.structure.isPlane ? "Drag to move" : "Drag to turn, and with Shift to move";
    byId("viewer-hint", HTMLElement).textContent = `${gestures}. Click a member for its results. After a click, the wheel zooms.`;
    this.show();
  }

  /** @param {number} view */
  results(view = this.choice.selectedIndex) {
    return (this.cache[view] ??= readResults(view));
  }

  get isEnvelope() {
    return this.choice.selectedOptions[0].dataset.sort === "envelope";
  }

  /** Whether the results are those of a spectrum, which have sizes but no signs. */
  get isPeak() {
    return this.choice.selectedOptions[0].dataset.sort === "spectrum";
  }

  /** Shows the chosen case, combination or envelope. */
  show() {
    for (const part of document.querySelectorAll("[data-view]")) {
      part.toggleAttribute("hidden", part.getAttribute("data-view") !== String(this.choice.selectedIndex));
    }
    const { sheets } = this.results();
    const pick = (/** @type {number} */ element) => {
      this.pick(element);
      byId("members", HTMLElement).scrollIntoView();
    };
    this.tables = sheets.filter(({ columns }) => columns.length).map((sheet) => new SortedTable(this.structure, sheet, pick));
    byId("sheets", HTMLElement).replaceChildren(...this.tables.map((table) => table.element));
    if (!this.colour.length) {
      const quantities = new Set(sheets[2].columns.map((column) => column.quantity));
      quantities.delete("slack");
      this.colour.append(...Array.from(quantities, (quantity) => new Option(quantity)));
    }
    this.paint();
    this.select(this.viewer.picked);
  }

  /** Gives the viewer the chosen shape, or else the chosen results. */
  paint() {
    const { viewer } = this;
    const shape = this.animation.data.shapes[this.shape.selectedIndex - 1] ?? null;
    this.animation.show(shape);
    this.colour.disabled = Boolean(shape);
    this.deflect.disabled = Boolean(shape) || this.isEnvelope || this.isPeak;
    for (const id of ["legend-low", "legend-bar", "legend-high"]) byId(id, HTMLElement).hidden = Boolean(shape);
    const notes = [];
    if (shape) {
      viewer.levels = new Float32Array(viewer.levels.length).fill(NaN);
      viewer.slack = new Set(shape.slack);
      notes.push(shape.note ?? "The shape, to no scale and at no true speed");
    } else {
      this.colourElements();
      // In an envelope the first such column is the least, so these are slack in every combination.
      const slack = this.results().sheets[2].columns.find(({ name }) => name === "slack")?.values ?? [];
      viewer.slack = new Set(Array.from(slack.keys()).filter((element) => slack[element] === 1));
      const factor = this.displace();
      if (factor) notes.push(`· nodes' displacements × ${formatNumber(factor)}`);
      if (this.isPeak) notes.push("· peaks, of either sign");
      const { columns } = this.results().sheets[2];
      if (columns.some((it) => it.quantity === this.colour.value && it.isConservative)) notes.push("· safe bounds");
    }
    if (viewer.slack.size) notes.push("· dashed members are slack");
    byId("legend-note", HTMLElement).textContent = notes.join(" ");
    viewer.redraw();
  }

  /** Colours each element by its value of the chosen quantity that is furthest from zero. */
  colourElements() {
    const { viewer } = this;
    const columns = this.results().sheets[2].columns.filter(({ quantity }) => quantity === this.colour.value);
    const values = new Float64Array(viewer.levels.length).fill(NaN);
    let [low, high] = [0, 0];
    for (const column of columns) {
      column.values.forEach((value, element) => {
        if (Number.isNaN(value)) return;
        if (!(Math.abs(values[element]) >= Math.abs(value))) values[element] = value;
        [low, high] = [Math.min(low, value), Math.max(high, value)];
      });
    }
    const peak = Math.max(-low, high) || 1;
    viewer.levels = Float32Array.from(values, (value) => value / peak);

    const isAxial = !this.isPeak && ["axial", "N"].includes(columns[0]?.name);
    const stops = Array.from({ length: 21 }, (_, at) => `rgb(${shadeOf((low + ((high - low) * at) / 20) / peak).join()})`);
    byId("legend-bar", HTMLElement).style.background = `linear-gradient(to right, ${stops.join()})`;
    byId("legend-low", HTMLElement).textContent = `${this.colour.value}: ${formatNumber(low)}${isAxial && low ? " (C)" : ""}`;
    byId("legend-high", HTMLElement).textContent = `${formatNumber(high)}${isAxial && high ? " (T)" : ""}`;
  }

  /** Moves the viewer's nodes if asked to, and returns the magnification, or 0 if they stay. */
  displace() {
    const { positions, size } = this.structure;
    this.viewer.positions = positions;
    if (!this.deflect.checked || this.deflect.disabled) return 0;
    const motions = ["ux", "uy", "uz"].map((name) => this.results().sheets[0].columns.find((column) => column.name === name)?.values);
    const motion = Float64Array.from(positions, (_, at) => motions[at % 3]?.[Math.floor(at / 3)] || 0);
    const largest = motion.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (!largest) return 0;
    const factor = Number(((0.05 * size) / largest).toPrecision(1));
    this.viewer.positions = motion.map((value, at) => positions[at] + (factor * value) / size);
    return factor;
  }

  /** @param {number} element Its position, or −1 for none. */
  pick(element) {
    this.find.value = this.structure.elementIds[element] ?? "";
    this.select(element);
  }

  /** @param {number} element Its position, or −1 for none. */
  select(element) {
    const panel = byId("member", HTMLElement);
    this.viewer.picked = element;
    this.viewer.redraw();
    if (element < 0) {
      panel.replaceChildren(create("p", { className: "hint" }, "Pick a member to see its results."));
      return;
    }
    // An envelope that no views make up has its extremes listed instead.
    const overlaid = this.choice.selectedOptions[0].dataset.overlaid?.match(/\d+/g) ?? [];
    const sources = this.isEnvelope ? overlaid.map((view) => this.results(Number(view))) : [this.results()];
    panel.replaceChildren(...describeMember(this.structure, element, this.results().sheets[2], sources, "flip" in panel.dataset));
    if (this.isPeak) panel.append(create("p", { className: "hint" }, "These are the sizes of peaks, which have either sign."));
  }
}

new Page();
