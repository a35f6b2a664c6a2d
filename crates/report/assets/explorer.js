// Joins the viewer's controls to what it draws.
/* exported Explorer */
"use strict";

/**
 * @typedef {object} View The chosen case, combination, spectrum or envelope.
 * @property {Results} results
 * @property {boolean} isEnvelope
 * @property {boolean} isPeak Whether its results are those of a spectrum, which have sizes but no signs.
 *
 * @typedef {object} Colouring
 * @property {string} name
 * @property {string} unit
 * @property {number} peak The largest magnitude.
 * @property {Float32Array} levels Each element's value as a fraction of that; NaN for none.
 */

/** A model with more members than this opens without its hinges, ties and loads. */
const MOST_ANNOTATED = 150;
/** One with more supports than this opens without them. */
const MOST_SUPPORTS = 200;

class Explorer {
  /**
   * @param {Structure} structure
   * @param {View} view
   */
  constructor(structure, view) {
    this.structure = structure;
    this.view = view;
    this.colour = byId("colour", HTMLSelectElement);
    this.diagram = byId("diagram", HTMLSelectElement);
    this.diagramSize = byId("diagram-size", HTMLInputElement);
    this.deflect = byId("deflect", HTMLInputElement);
    this.shape = byId("shape", HTMLSelectElement);
    this.find = byId("find", HTMLInputElement);
    this.panel = byId("member", HTMLElement);
    this.flip = "flip" in this.panel.dataset;
    /** @type {Colouring | null} */
    this.colouring = null;
    /** @type {Deflection | null} */
    this.deflection = null;
    /** @type {DiagramSet | null} */
    this.diagrams = null;
    this.filter = new Filter(structure, () => this.refilter());
    const layers = { behind: this.drawBehind.bind(this), inFront: this.drawInFront.bind(this) };
    /** @type {Viewer} */
    this.viewer = new Viewer(byId("viewer", HTMLCanvasElement), structure, this.filter.apply(null), layers, (element) => this.pick(element));
    this.animation = new ShapeAnimation(this.viewer);

    const isSmall = structure.elementIds.length <= MOST_ANNOTATED;
    const { supports, joints, ties } = structure;
    this.toggles = {
      supports: this.toggle("supports", supports.nodes.length <= MOST_SUPPORTS),
      hinges: this.toggle("hinges", isSmall, joints.pins.length + joints.ends.length > 0),
      ties: this.toggle("ties", isSmall, ties.length > 0),
      loads: this.toggle("loads", isSmall),
      nodeIds: this.toggle("node-ids", false),
      memberIds: this.toggle("member-ids", false),
    };
    const { shapes } = this.animation.data;
    this.shape.append(new Option("None"), ...shapes.map(({ name }) => new Option(name)));
    byId("shapes-control", HTMLElement).hidden = !shapes.length;
    byId("look", HTMLElement).hidden = structure.isPlane;
    const gestures = structure.isPlane ? "Drag or use the arrow keys to move" : "Drag or use the arrow keys to turn, and with Shift to move";
    byId("viewer-hint", HTMLElement).textContent = `${gestures}. Click a member for its results. After a click, the wheel zooms.`;
    this.listen();
  }

  /**
   * The checkbox of something that is drawn over the structure.
   * @param {string} name
   * @param {boolean} isOn
   */
  toggle(name, isOn, isOffered = true) {
    const box = byId(`show-${name}`, HTMLInputElement);
    box.checked = isOn;
    box.parentElement?.toggleAttribute("hidden", !isOffered);
    box.addEventListener("change", () => this.viewer.redraw());
    return box;
  }

  listen() {
    const { viewer } = this;
    for (const control of [this.colour, this.deflect, this.shape]) control.addEventListener("change", () => this.paint());
    this.diagram.addEventListener("change", () => this.refilter());
    this.diagramSize.addEventListener("input", () => viewer.redraw());
    this.find.addEventListener("input", () => this.select(this.structure.elementIds.indexOf(this.find.value)));
    const onClick = (/** @type {string} */ id, /** @type {() => void} */ move) =>
      byId(id, HTMLButtonElement).addEventListener("click", () => {
        move();
        viewer.redraw();
      });
    onClick("zoom-in", () => viewer.camera.zoomBy(1.4, Point.ZERO));
    onClick("zoom-out", () => viewer.camera.zoomBy(1 / 1.4, Point.ZERO));
    onClick("reset", () => viewer.camera.reset());
    [..."xyz"].forEach((name, axis) => onClick(`along-${name}`, () => viewer.camera.lookAlong(axis)));
  }

  /** @param {View} view */
  show(view) {
    this.view = view;
    const offer = (/** @type {HTMLSelectElement} */ select, /** @type {string[]} */ choices) => {
      const chosen = select.value;
      select.replaceChildren(...choices.map((choice) => new Option(choice, choice, false, choice === chosen)));
    };
    const columns = view.results.sheets[2].columns.filter(({ name }) => name !== "slack");
    offer(this.colour, [...new Set(columns.map(({ quantity }) => quantity)), "Nothing"]);
    offer(this.diagram, ["None", ...diagramQuantities(view.results).map(({ heading }) => heading)]);
    byId("diagram-control", HTMLElement).hidden = this.diagram.length === 1;
    this.paint();
    this.select(this.viewer.picked);
  }

  /** Gives the viewer the chosen shape, or else the chosen results. */
  paint() {
    const { viewer, structure } = this;
    const { results, isEnvelope, isPeak } = this.view;
    const { columns } = results.sheets[2];
    const shape = this.animation.data.shapes[this.shape.selectedIndex - 1] ?? null;
    this.colour.disabled = this.diagram.disabled = Boolean(shape);
    this.deflect.disabled = Boolean(shape) || isEnvelope || isPeak;
    this.toggles.loads.disabled = Boolean(shape) || !results.loads;
    const isDeflected = this.deflect.checked && !this.deflect.disabled;
    this.deflection = isDeflected ? deflect(structure, results) : null;
    viewer.pose = this.deflection?.pose ?? structure.rest;
    this.animation.show(shape);

    const coloured = shape ? [] : columns.filter(({ quantity }) => quantity === this.colour.value);
    this.colouring = coloured.length ? this.colourBy(coloured) : null;
    viewer.levels = this.colouring?.levels ?? new Float32Array(viewer.levels.length).fill(NaN);
    byId("legend-scale", HTMLElement).hidden = !this.colouring;
    // In an envelope the first such column is the least, so these are slack in every combination.
    const slack = columns.find(({ name }) => name === "slack")?.values ?? [];
    viewer.slack = new Set(shape ? shape.slack : Array.from(slack.keys()).filter((element) => slack[element] === 1));

    const notes = [];
    if (shape) notes.push(shape.note ?? "The shape, to no scale and at no true speed");
    if (isDeflected) notes.push(this.deflection ? `displacements × ${formatNumber(this.deflection.magnification)}` : "nothing moves");
    if (this.deflection?.isGuessed) notes.push("curved members are drawn from the motion of their ends alone");
    if (isPeak && !shape) notes.push("peaks, of either sign");
    if (coloured.some(({ isConservative }) => isConservative)) notes.push("safe bounds");
    if (viewer.slack.size) notes.push("dashed members are slack");
    byId("legend-note", HTMLElement).textContent = (this.colouring && notes.length ? "· " : "") + notes.join(" · ");
    this.refilter();
  }

  /**
   * Colours each element by its value in some columns that is furthest from zero, and writes the legend.
   * @param {Column[]} columns
   * @returns {Colouring}
   */
  colourBy(columns) {
    const values = new Float64Array(this.structure.elementIds.length).fill(NaN);
    let [low, high] = [0, 0];
    for (const column of columns) {
      column.values.forEach((value, element) => {
        if (Number.isNaN(value)) return;
        if (!(Math.abs(values[element]) >= Math.abs(value))) values[element] = value;
        low = Math.min(low, value);
        high = Math.max(high, value);
      });
    }
    const { name, unit, quantity } = columns[0];
    const peak = Math.max(-low, high);
    const levelOf = (/** @type {number} */ value) => value / (peak || 1);
    const isAxial = !this.view.isPeak && ["axial", "N"].includes(name);
    const stops = Array.from({ length: 21 }, (_, at) => `rgb(${shadeOf(levelOf(low + ((high - low) * at) / 20)).join()})`);
    byId("legend-bar", HTMLElement).style.background = `linear-gradient(to right, ${stops.join()})`;
    byId("legend-low", HTMLElement).textContent = `${quantity}: ${formatNumber(low)}${isAxial && low ? " (C)" : ""}`;
    byId("legend-high", HTMLElement).textContent = `${formatNumber(high)}${isAxial && high ? " (T)" : ""}`;
    return { name, unit, peak, levels: new Float32Array(values.map(levelOf)) };
  }

  /** Finds the members to show, and their diagrams. */
  refilter() {
    const { viewer, structure, flip } = this;
    const { results, isPeak } = this.view;
    viewer.shown = this.filter.apply(this.colouring);
    const quantity = this.diagram.disabled ? null : diagramQuantities(results)[this.diagram.selectedIndex - 1];
    this.diagrams = quantity ? new DiagramSet(structure, results, quantity, viewer.shown, { flip, isPeak }) : null;
    byId("diagram-size-control", HTMLElement).hidden = !quantity;
    viewer.redraw();
  }

  /** @param {Sketch} sketch */
  drawBehind(sketch) {
    const { structure, toggles, viewer } = this;
    if (sketch.shown.elements.length < structure.kindOf.length && !structure.isPlane) drawBox(sketch);
    if (this.deflection && viewer.isSmooth) drawAtRest(sketch);
    if (toggles.ties.checked) drawTies(sketch);
    // In front, the supports at the back would show through a solid lattice.
    if (toggles.supports.checked) drawSupports(sketch, new Set(this.animation.shape ? [] : this.view.results.lifted));
    this.diagrams?.draw(sketch, 2 ** this.diagramSize.valueAsNumber);
  }

  /** @param {Sketch} sketch */
  drawInFront(sketch) {
    const { toggles, deflection } = this;
    const { loads } = this.view.results;
    if (this.viewer.isSmooth) drawArms(sketch);
    if (loads && toggles.loads.checked && !toggles.loads.disabled) drawLoads(sketch, loads);
    if (toggles.hinges.checked) drawHinges(sketch);
    if (toggles.nodeIds.checked) labelNodes(sketch);
    if (toggles.memberIds.checked) labelMembers(sketch);
    if (deflection) markFurthest(sketch, deflection);
  }

  /** @param {number} element Its position, or −1 for none. */
  pick(element) {
    this.find.value = this.structure.elementIds[element] ?? "";
    this.select(element);
  }

  /** @param {number} element Its position, or −1 for none. */
  select(element) {
    this.viewer.picked = element;
    this.viewer.redraw();
    const hint = create("p", { className: "hint" }, "Pick a member to see its results.");
    this.panel.replaceChildren(...(element < 0 ? [hint] : describeMember(this.structure, element, this.view, this.flip)));
  }
}

/**
 * The box around the whole structure, which shows where in it a slice lies.
 * @param {Sketch} sketch
 */
function drawBox(sketch) {
  const { halfBox } = sketch.structure;
  const corner = (/** @type {number} */ bits) => sketch.at(halfBox.map((half, axis) => (bits & (1 << axis) ? half : -half)));
  const edges = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((from) => [1, 2, 4].filter((bit) => !(from & bit)).map((bit) => [corner(from), corner(from | bit)]));
  sketch.trace(edges);
  sketch.ink({ colour: COLOURS.ghost, width: 1, isDashed: true });
}
