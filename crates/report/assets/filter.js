// The slice and the threshold, which choose the members that the viewer shows.
/* exported Filter */
"use strict";

/**
 * @typedef {object} Shown
 * @property {Uint32Array} elements
 * @property {Uint8Array} hasElement 1 for each element that is among them.
 * @property {Uint8Array} hasNode
 * @property {boolean} isThin Whether they are a slice without thickness.
 */

/** Coordinates that differ by less than this fraction of the structure's size are the same. */
const SAME_LEVEL = 1e-5;

class Filter {
  /**
   * @param {Structure} structure
   * @param {() => void} onChange
   */
  constructor(structure, onChange) {
    this.structure = structure;
    this.axis = byId("slice", HTMLSelectElement);
    this.slider = byId("slice-level", HTMLInputElement);
    this.position = byId("slice-at", HTMLInputElement);
    this.thickness = byId("slice-thickness", HTMLInputElement);
    this.threshold = byId("threshold", HTMLInputElement);
    /** @type {number[]} The distinct coordinates of nodes along the slice's axis, in order. */
    this.levels = [];
    if (structure.isPlane) this.axis.options[3].remove();
    for (const unit of document.querySelectorAll("#slice-controls .unit")) unit.textContent = structure.lengthUnit;

    this.axis.addEventListener("change", () => this.startSlice());
    this.slider.addEventListener("input", () => this.moveTo(this.levels[this.slider.valueAsNumber]));
    this.position.addEventListener("input", () => this.moveSlider());
    this.axis.addEventListener("change", onChange);
    for (const input of [this.slider, this.position, this.thickness, this.threshold]) input.addEventListener("input", onChange);
  }

  /**
   * A node's coordinate along the slice's axis, in the model's unit.
   * @param {number} node
   */
  coordinate(node, axis = this.axis.selectedIndex - 1) {
    const { centre, positions, size } = this.structure;
    return centre[axis] + size * positions[3 * node + axis];
  }

  /**
   * A length without the digits that the packing of positions has spoilt.
   * @param {number} length
   */
  rounded(length) {
    const step = 10 ** Math.floor(Math.log10(SAME_LEVEL * this.structure.size));
    return Number((Math.round(length / step) * step).toPrecision(12));
  }

  /** Starts at the plane of members that is nearest the middle, or else with a slab that holds some. */
  startSlice() {
    const { structure } = this;
    const axis = this.axis.selectedIndex - 1;
    byId("slice-controls", HTMLElement).hidden = axis < 0;
    if (axis < 0) return;
    const tolerance = SAME_LEVEL * structure.size;
    const coordinates = Float64Array.from(structure.nodeIds, (_, node) => this.coordinate(node, axis));
    const sorted = coordinates.slice().sort();
    this.levels = Array.from(sorted.filter((level, at) => !at || level - sorted[at - 1] > tolerance), (level) => this.rounded(level));
    this.slider.max = String(this.levels.length - 1);

    const offCentre = (/** @type {number} */ level) => Math.abs(level - structure.centre[axis]);
    let best = { middle: 0, depth: Infinity };
    for (let element = 0; element < structure.kindOf.length; element++) {
      let [low, high] = [Infinity, -Infinity];
      for (let at = structure.first[element]; at < structure.first[element + 1]; at++) {
        low = Math.min(low, coordinates[structure.corners[at]]);
        high = Math.max(high, coordinates[structure.corners[at]]);
      }
      const [middle, depth] = [(low + high) / 2, high - low > tolerance ? high - low : 0];
      const isBetter = Math.sign(depth) - Math.sign(best.depth) || offCentre(middle) - offCentre(best.middle);
      if (!element || isBetter < 0) best = { middle, depth };
    }
    // A slab about a level of nodes then reaches the levels on both sides of it.
    this.thickness.value = String(this.rounded(2 * best.depth));
    this.moveTo(this.levels[this.nearestLevel(best.middle)]);
    this.moveSlider();
  }

  /** @param {number} position */
  nearestLevel(position) {
    const distance = (/** @type {number} */ at) => Math.abs(this.levels[at] - position);
    return this.levels.reduce((best, _, at) => (distance(at) < distance(best) ? at : best), 0);
  }

  /** @param {number} position */
  moveTo(position) {
    this.position.value = String(position);
    this.slider.setAttribute("aria-valuetext", `${this.axis.value} = ${position} ${this.structure.lengthUnit}`);
  }

  moveSlider() {
    this.slider.value = String(this.nearestLevel(this.position.valueAsNumber));
  }

  /** 1 for each node in the slice. Without a position to go by, that is none. */
  nodesInSlice() {
    const hasNode = new Uint8Array(this.structure.nodeIds.length).fill(1);
    const axis = this.axis.selectedIndex - 1;
    if (axis < 0) return hasNode;
    const position = this.position.valueAsNumber;
    const reach = (this.thickness.valueAsNumber || 0) / 2 + SAME_LEVEL * this.structure.size;
    return hasNode.map((_, node) => Number(Math.abs(this.coordinate(node, axis) - position) <= reach));
  }

  /**
   * The members that lie wholly in the slice and reach the threshold.
   * @param {Colouring | null} colouring Without it, there is no threshold.
   * @returns {Shown}
   */
  apply(colouring) {
    const { first, corners, kindOf } = this.structure;
    const fraction = colouring ? this.threshold.valueAsNumber / 100 : 0;
    const isInSlice = this.nodesInSlice();
    const hasNode = fraction ? new Uint8Array(isInSlice.length) : isInSlice;
    const hasElement = new Uint8Array(kindOf.length);
    const elements = new Uint32Array(kindOf.length);
    let count = 0;
    for (let element = 0; element < kindOf.length; element++) {
      // Levels are in single precision, and a value at the threshold is to count.
      let isShown = !colouring || !fraction || Math.abs(colouring.levels[element]) >= fraction - 1e-6;
      for (let at = first[element]; isShown && at < first[element + 1]; at++) isShown = isInSlice[corners[at]] === 1;
      if (!isShown) continue;
      for (let at = first[element]; at < first[element + 1]; at++) hasNode[corners[at]] = 1;
      hasElement[element] = 1;
      elements[count++] = element;
    }

    this.threshold.disabled = !colouring;
    const least = colouring && fraction ? `: |${colouring.name}| ≥ ${formatBrief(fraction * colouring.peak)} ${colouring.unit}` : "";
    byId("threshold-value", HTMLElement).textContent = `${Math.round(100 * fraction)}%${least}`.trim();
    const [some, all] = [count, kindOf.length].map((number) => number.toLocaleString("en"));
    byId("count", HTMLElement).textContent = `${some} of ${all} ${kindOf.length === 1 ? "member" : "members"} shown`;
    const isThin = this.axis.selectedIndex > 0 && !this.thickness.valueAsNumber;
    return { elements: elements.subarray(0, count), hasElement, hasNode, isThin };
  }
}
