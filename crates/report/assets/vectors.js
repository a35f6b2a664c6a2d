// Vectors in the model's space, and points on the page.
/* exported Point, Vector, zigzag */
"use strict";

/** @typedef {number[]} Vec3 */

const Vector = {
  /** @type {(a: Vec3, b: Vec3, factor?: number) => Vec3} a + factor · b */
  add: (a, b, factor = 1) => [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]],
  /** @type {(a: Vec3, factor: number) => Vec3} */
  scale: (a, factor) => [factor * a[0], factor * a[1], factor * a[2]],
  /** @type {(a: Vec3, b: Vec3, fraction: number) => Vec3} */
  between: (a, b, fraction) => Vector.add(Vector.scale(a, 1 - fraction), b, fraction),
  /** @type {(a: Vec3, b: Vec3) => number} */
  dot: (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2],
  /** @type {(a: Vec3, b: Vec3) => Vec3} */
  cross: (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]],
  /** @type {(a: Vec3) => Vec3} Zero stays zero. */
  unit: (a) => Vector.scale(a, 1 / (Math.hypot(...a) || 1)),
  /** @type {(numbers: Numbers, index: number) => Vec3} One of a run of vectors. */
  at: (numbers, index) => [numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]],
};

/** A place or a direction on the page, where y points down. */
class Point {
  static ZERO = new Point(0, 0);
  static RIGHT = new Point(1, 0);
  static UP = new Point(0, -1);
  static DOWN = new Point(0, 1);

  /**
   * @param {number} x
   * @param {number} y
   */
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  /** @param {Point} other */
  plus(other, factor = 1) {
    return new Point(this.x + factor * other.x, this.y + factor * other.y);
  }

  /** @param {Point} other */
  minus(other) {
    return this.plus(other, -1);
  }

  /** @param {number} factor */
  times(factor) {
    return new Point(factor * this.x, factor * this.y);
  }

  /** @param {Point} other */
  dot(other) {
    return this.x * other.x + this.y * other.y;
  }

  /**
   * @param {Point} other
   * @param {number} fraction
   */
  toward(other, fraction) {
    return this.plus(other.minus(this), fraction);
  }

  get length() {
    return Math.hypot(this.x, this.y);
  }

  /** A quarter turn anticlockwise, as the reader sees it. */
  get left() {
    return new Point(this.y, -this.x);
  }

  /** @returns {Point} Itself or its opposite, whichever points up, or else to the left. */
  get upward() {
    return this.y + 1e-3 * this.x > 0 ? this.times(-1) : this;
  }

  /** Its direction, or the `fallback` if it is no longer than `least`. */
  unitOr(fallback = Point.RIGHT, least = 1e-9) {
    return this.length > least ? this.times(1 / this.length) : fallback;
  }
}

/**
 * A coil spring between two points, which reaches `width` to each side.
 * @param {Point} from
 * @param {Point} to
 * @param {number} width
 */
function zigzag(from, to, width) {
  const chord = to.minus(from);
  const along = chord.unitOr();
  // Between nodes that coincide it still has a coil to show.
  const reach = Math.min(Math.max(0.6 * chord.length, 2 * width), 8 * width);
  const start = from.toward(to, 0.5).plus(along, -reach / 2);
  const turns = [1, -1, 1, -1, 1, -1].map((side, at) => start.plus(along, (reach * (at + 0.5)) / 6).plus(along.left, side * width));
  return [from, start, ...turns, start.plus(along, reach), to];
}
