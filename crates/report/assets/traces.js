// Reads the diagrams of members from the run of numbers that holds them all.
/* exported diagramQuantities, tracesOf */
"use strict";

/**
 * @typedef {object} Quantity
 * @property {string} name
 * @property {string} heading Its name and unit.
 * @property {number} factor How many of that unit make one of the model's.
 * @property {number} axis The local axis along which it is drawn.
 * @property {boolean} hangs Whether it is a bending moment, whose tension side is its negative one.
 * @property {boolean} hasFixedSide Whether it keeps its sign when its member is reversed.
 *
 * @typedef {object} Diagrams `page/data/diagrams.rs` describes the numbers.
 * @property {Quantity[]} quantities
 * @property {boolean} areOutlines Whether each is the least and the greatest value at stations.
 * @property {Numbers} starts Where each element's numbers start. It is empty if there are none at all.
 * @property {Numbers} numbers
 *
 * @typedef {{x: number, value: number}} Extreme
 * @typedef {{x: number, lower: number, upper: number}} Ordinate The two are equal, except in an outline.
 * @typedef {{start: number, end: number, coefficients: Numbers}} Piece
 */

/**
 * Some places in order, and each between them at which a polynomial's slope changes sign.
 * @param {Numbers} coefficients
 * @param {number[]} places
 */
function withTurningPoints(coefficients, places) {
  const rises = (/** @type {number} */ x) => {
    let slope = 0;
    for (let power = coefficients.length - 1; power > 0; power--) slope = slope * x + power * coefficients[power];
    return slope > 0;
  };
  return places.flatMap((place, at) => {
    let [low, high] = [places[at - 1], place];
    if (!at || rises(low) === rises(high)) return [place];
    while (high - low > 1e-7) {
      const middle = (low + high) / 2;
      if (rises(middle) === rises(low)) low = middle;
      else high = middle;
    }
    return [low, place];
  });
}

/** One quantity along one member: polynomial pieces, or else the ordinates of an outline. */
class Trace {
  /**
   * @param {Quantity} quantity
   * @param {Extreme} least
   * @param {Extreme} greatest
   */
  constructor(quantity, least, greatest) {
    this.quantity = quantity;
    this.least = least;
    this.greatest = greatest;
    /** @type {Piece[]} */
    this.pieces = [];
    /** @type {Ordinate[]} */
    this.outline = [];
  }

  get length() {
    return this.pieces.at(-1)?.end ?? this.outline.at(-1)?.x ?? 0;
  }

  /** The largest magnitude. */
  get peak() {
    return Math.max(-this.least.value, this.greatest.value);
  }

  /**
   * The value of its pieces at `x`, which is zero if it has none.
   * @param {number} x
   */
  at(x, piece = this.pieces.find(({ end }) => x <= end) ?? this.pieces.at(-1)) {
    if (!piece) return 0;
    const fraction = (x - piece.start) / (piece.end - piece.start) || 0;
    let sum = 0;
    for (let power = piece.coefficients.length - 1; power >= 0; power--) sum = sum * fraction + piece.coefficients[power];
    return sum;
  }

  /**
   * In order along the member, with two at each jump and one at each turning point.
   * @param {number} steps How many a curve gets in the member's length.
   * @param {boolean} isCurved Whether the member is, so that even a straight diagram needs them.
   * @returns {Ordinate[]}
   */
  ordinates(steps, isCurved = false) {
    const placesIn = (/** @type {number} */ start, /** @type {number} */ end, /** @type {boolean} */ isStraight) => {
      const count = isStraight && !isCurved ? 1 : Math.max(Math.ceil((steps * (end - start)) / this.length), 1);
      return Array.from({ length: count + 1 }, (_, step) => step / count);
    };
    const ofPieces = this.pieces.flatMap((piece) =>
      withTurningPoints(piece.coefficients, placesIn(piece.start, piece.end, piece.coefficients.length <= 2)).map((fraction) => {
        const x = piece.start + fraction * (piece.end - piece.start);
        const value = this.at(x, piece);
        return { x, lower: value, upper: value };
      }));
    if (!isCurved) return [...ofPieces, ...this.outline];
    const ofOutline = this.outline.slice(1).flatMap((to, at) => {
      const from = this.outline[at];
      return placesIn(from.x, to.x, true).map((fraction) => {
        const [x, lower, upper] = Vector.between([from.x, from.lower, from.upper], [to.x, to.lower, to.upper], fraction);
        return { x, lower, upper };
      });
    });
    return [...ofPieces, ...ofOutline];
  }

  /**
   * Whether one of its extremes holds all along it, so that a label needs no place.
   * @param {Extreme} extreme
   */
  isLevel(extreme) {
    const bound = extreme === this.least ? "lower" : "upper";
    return this.ordinates(4).every((ordinate) => Math.abs(ordinate[bound] - extreme.value) <= 1e-5 * this.peak);
  }
}

/**
 * An element's diagrams, or those of the quantities that `isWanted`.
 * @param {Diagrams} diagrams
 * @param {number} element
 * @param {(quantity: Quantity) => boolean} isWanted
 */
function tracesOf({ quantities, areOutlines, starts, numbers }, element, isWanted = () => true) {
  /** @type {Trace[]} */
  const traces = [];
  let at = starts[element];
  while (at < starts[element + 1]) {
    const [which, least, whereLeast, greatest, whereGreatest, size] = numbers.subarray(at, at + 6);
    const end = at + 6 + size;
    if (isWanted(quantities[which])) {
      const trace = new Trace(quantities[which], { x: whereLeast, value: least }, { x: whereGreatest, value: greatest });
      for (at += 6; at < end; ) {
        if (areOutlines) {
          trace.outline.push({ x: numbers[at++], lower: numbers[at++], upper: numbers[at++] });
        } else {
          const [pieceEnd, count] = [numbers[at++], numbers[at++]];
          trace.pieces.push({ start: trace.length, end: pieceEnd, coefficients: numbers.subarray(at, (at += count)) });
        }
      }
      traces.push(trace);
    }
    at = end;
  }
  return traces;
}

/**
 * The quantities that can be drawn along members. Bars give an axial force even where they have no diagram.
 * @param {Results} results
 * @returns {Quantity[]}
 */
function diagramQuantities({ diagrams: { quantities }, sheets }) {
  const axial = sheets[2].columns.find(({ name }) => name === "axial");
  if (!axial || quantities.some(({ name }) => name === "N")) return quantities;
  const heading = axial.quantity.replace("axial", "N");
  return [{ name: "N", heading, factor: axial.factor, axis: 1, hangs: false, hasFixedSide: true }, ...quantities];
}
