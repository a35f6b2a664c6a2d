// Reads the data embedded in the page, and has the helpers that the other scripts share.
/* exported byId, create, formatBrief, formatNumber, readJson, readResults */
"use strict";

/**
 * @typedef {{type: "f64" | "f32" | "u8" | "u16" | "u32", bytes: string}} Packed
 * @typedef {Float64Array | Float32Array | Uint8Array | Uint16Array | Uint32Array} Numbers
 *
 * @typedef {object} Column
 * @property {string} name The quantity's name.
 * @property {string} quantity Its name and unit.
 * @property {string} heading The same, with the end or the bound that the column holds.
 * @property {string} unit
 * @property {number} factor How many of that unit make one of the model's.
 * @property {Numbers} values NaN where a row has none.
 * @property {Numbers | null} by In an envelope, what gives each value: a position among its sheet's names.
 * @property {boolean} isConservative Whether a value may lie beyond the true one.
 *
 * @typedef {{title: string, rows: "nodes" | "supports" | "elements", columns: Column[], names: string[]}} Sheet
 *
 * @typedef {object} Results Those of one case, combination, spectrum or envelope.
 * @property {Sheet[]} sheets Displacements, reactions, element results and end forces.
 * @property {Diagrams} diagrams
 * @property {Loads | null} loads An envelope or a spectrum has none.
 * @property {number[]} lifted The nodes that lift off their supports; in an envelope, in any combination.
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
 * Four significant digits, as in figures.
 * @param {number} value
 */
function formatBrief(value) {
  // A half rounds up, as by hand, whichever side of it round-off has left the value.
  return formatNumber(Number((value * (1 + 1e-12)).toPrecision(4)));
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
