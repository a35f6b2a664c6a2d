// Reads the data embedded in the page, and has the helpers that the other scripts share.
/* exported Structure, byId, create, formatNumber, readJson, readResults */
"use strict";

/**
 * @typedef {{type: "f64" | "f32" | "u8" | "u16" | "u32", bytes: string}} Packed
 * @typedef {Float64Array | Float32Array | Uint8Array | Uint16Array | Uint32Array} Numbers
 *
 * @typedef {object} Column
 * @property {string} name The quantity's name.
 * @property {string} quantity Its name and unit.
 * @property {string} heading The same, with the end or the bound that the column holds.
 * @property {Numbers} values NaN where a row has none.
 * @property {Numbers | null} by In an envelope, what gives each value: a position among its sheet's names.
 * @property {boolean} isConservative Whether a value may lie beyond the true one.
 *
 * @typedef {{title: string, rows: "nodes" | "supports" | "elements", columns: Column[], names: string[]}} Sheet
 * @typedef {{heading: string, hangs: boolean}} Quantity
 * @typedef {{quantities: Quantity[], starts: Numbers, numbers: Numbers}} Diagrams
 * @typedef {{sheets: Sheet[], diagrams: Diagrams | null}} Results
 *
 * @typedef {object} Shape A buckled shape or a natural mode.
 * @property {string} name
 * @property {string | null} note What it does, if no centreline moves.
 * @property {Numbers} motion Of the nodes and then of the points inside members. The largest is 1.
 * @property {Numbers} slack The elements that are slack under its load.
 *
 * @typedef {{points: Numbers, starts: Numbers, shapes: Shape[]}} Shapes
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * A new element. Strings among its children stay text.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string)} children
 */
function create(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Five significant digits, as in text results.
 * @param {number} value
 */
function formatNumber(value) {
  if (Number.isNaN(value)) return "";
  const [mantissa, power] = value.toExponential(4).split("e").map(Number);
  const isPlain = power >= -3 && power <= 5;
  const text = isPlain ? String(Number(value.toFixed(Math.max(4 - power, 0)))) : `${mantissa}e${power}`;
  return text.replaceAll("-", "−");
}

/**
 * @param {Packed} packed
 * @returns {Numbers}
 */
function unpack({ type, bytes }) {
  const text = atob(bytes);
  const raw = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) raw[at] = text.charCodeAt(at);
  const types = { f64: Float64Array, f32: Float32Array, u8: Uint8Array, u16: Uint16Array, u32: Uint32Array };
  return new types[type](raw.buffer);
}

/** @param {string} id */
function readJson(id) {
  const text = byId(id, HTMLScriptElement).text;
  return JSON.parse(text, (_, value) => (typeof value?.bytes === "string" ? unpack(value) : value));
}

/**
 * @param {number} view
 * @returns {Results}
 */
function readResults(view) {
  return readJson(`results-${view}`);
}

/** The nodes and elements. */
class Structure {
  constructor() {
    const data = readJson("geometry");
    /** @type {boolean} */ this.isPlane = data.isPlane;
    /** @type {number} The global axis that points up. */ this.up = data.up;
    /** @type {number} The diagonal of the box around the nodes. */ this.size = data.size;
    /** @type {string} */ this.lengthUnit = data.lengthUnit;
    /** @type {string[]} */ this.nodeIds = data.nodeIds;
    /** @type {string[]} */ this.elementIds = data.elementIds;
    /** @type {{name: string, nodes: number}[]} */ this.kinds = data.kinds;
    /** @type {Numbers} From the centre, in units of `size`. */ this.positions = data.positions;
    /** @type {Numbers} */ this.kindOf = data.kindOf;
    /** @type {Numbers} The nodes of every element in turn. */ this.corners = data.corners;
    /** @type {Numbers} */ this.supports = data.supports;
    /** @type {Numbers | null} While members are bent, where the points inside each start. */
    this.bends = null;
    /** Where each element's nodes start among the corners. */
    this.first = new Uint32Array(this.kindOf.length + 1);
    for (let at = 0; at < this.kindOf.length; at++) {
      this.first[at + 1] = this.first[at] + this.kinds[this.kindOf[at]].nodes;
    }
  }

  /** @param {number} element */
  nodesOf(element) {
    return Array.from(this.corners.subarray(this.first[element], this.first[element + 1]));
  }

  /**
   * The points that an element is drawn through: its nodes, and any inside it.
   * @param {number} element
   */
  pathOf(element) {
    const [first, ...others] = this.nodesOf(element);
    const [start, end] = [this.bends?.[element] ?? 0, this.bends?.[element + 1] ?? 0];
    return [first, ...Array.from({ length: end - start }, (_, at) => start + at), ...others];
  }

  /** @param {number} element */
  isArea(element) {
    return this.first[element + 1] - this.first[element] > 2;
  }

  /**
   * Visits each edge of an element's outline.
   * @param {number} element
   * @param {(from: number, to: number) => void} visit
   */
  forEachEdge(element, visit) {
    if (this.bends && this.bends[element + 1] > this.bends[element]) {
      const path = this.pathOf(element);
      path.slice(1).forEach((point, at) => visit(path[at], point));
      return;
    }
    const start = this.first[element];
    const last = this.first[element + 1] - 1;
    for (let at = start; at < last; at++) visit(this.corners[at], this.corners[at + 1]);
    if (last - start !== 1) visit(this.corners[last], this.corners[start]);
  }

  /**
   * The id of each row of a sheet.
   * @param {Sheet} sheet
   */
  idsOf({ rows }) {
    if (rows === "supports") return Array.from(this.supports, (node) => this.nodeIds[node]);
    return rows === "nodes" ? this.nodeIds : this.elementIds;
  }
}
