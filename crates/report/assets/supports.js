// The symbols of supports: walls, pins, rollers, guides, links, springs and elastic foundations.
/* exported drawSupports */
"use strict";

/**
 * @typedef {object} Support How a node is held. Its axes are numbered from 0 for x.
 * @property {"fixed" | "pinned" | "roller" | "guide" | "links"} form
 * @property {Vec3[]} axes
 * @property {number[]} held The axes along which it is fixed.
 * @property {boolean} holdsTurning Whether it fixes a rotation that its form does not show.
 * @property {number[]} springs The axes along which it has a spring.
 * @property {boolean} hasTurningSpring
 * @property {number[]} pushes For each axis, the only sign that its reaction can have, or else 0.
 * @property {boolean} isOneWay
 * @property {string} caption What its symbol cannot show.
 * @property {string} words All that it does.
 *
 * @typedef {{nodes: Numbers, distinct: Support[], of: Numbers, bedded: Numbers}} Supports
 */

/** Draws one support. Lengths are in pixels at full size. */
class SupportSymbol {
  /**
   * @param {Sketch} sketch
   * @param {number} node
   * @param {Support} support
   */
  constructor(sketch, node, support) {
    this.sketch = sketch;
    this.node = node;
    this.support = support;
    this.at = sketch.atNode(node);
    this.pen = { colour: COLOURS.ink, width: 1.3 * Math.max(sketch.size, 0.6) };
    /** @type {{at: Point, side: Point}[]} Just beyond each piece of ground. */
    this.feet = [];
  }

  /**
   * @param {Point} side
   * @param {number} depth
   */
  point(side, depth, aside = 0) {
    return this.at.plus(side, depth * this.sketch.size).plus(side.left, aside * this.sketch.size);
  }

  /**
   * The two ways along one of the support's axes, down or else to the left first. A one-way support
   * has its ground on the side that pushes.
   * @param {number} axis
   */
  waysAlong(axis) {
    const sign = this.support.pushes[axis];
    const along = this.support.axes[axis];
    const signs = sign ? [-sign] : along[this.sketch.structure.up] + 1e-3 * (along[0] + along[1]) > 0 ? [-1, 1] : [1, -1];
    return signs.map((factor) => Vector.scale(along, factor));
  }

  /**
   * The side for the ground: the first choice, unless an element lies within the cosine `tolerance` of it.
   * Null if that side is seen end-on.
   * @param {Vec3[]} choices
   * @param {number} tolerance
   */
  side(choices, tolerance) {
    const crowding = choices.map((choice) => this.sketch.structure.crowding(this.node, choice));
    const best = crowding[0] < tolerance ? 0 : crowding.findIndex((it) => it <= Math.min(...crowding) + 1e-6);
    return this.sketch.direction(choices[best]);
  }

  /**
   * A hatched line.
   * @param {Point} side
   * @param {number} depth
   * @param {number} halfWidth
   */
  ground(side, depth, halfWidth, weight = 1) {
    const { sketch, pen } = this;
    const count = Math.round(halfWidth / 2.6);
    sketch.trace(Array.from({ length: count + 1 }, (_, at) => {
      const aside = halfWidth * ((2 * at) / count - 1);
      return [this.point(side, depth, aside), this.point(side, depth + 6, aside - 4)];
    }));
    sketch.ink({ ...pen, width: 0.7 * pen.width });
    sketch.line([-1, 1].map((end) => this.point(side, depth, end * halfWidth)), { ...pen, width: weight * pen.width });
    this.feet.push({ at: this.point(side, depth + 8), side });
    if (depth > 0) sketch.keepClear(this.point(side, depth - 4), 10 * sketch.size);
  }

  /**
   * @param {Point} side
   * @param {number} height
   */
  triangle(side, height) {
    this.sketch.polygon([this.at, this.point(side, height, 10), this.point(side, height, -10)], this.pen, COLOURS.shade);
  }

  /**
   * @param {Point} side
   * @param {number} depth
   */
  rollers(side, depth) {
    for (const aside of [-5.5, 5.5]) {
      this.sketch.circle(this.point(side, depth + 3.2, aside), 2.8 * this.sketch.size, this.pen, COLOURS.paper);
    }
    this.ground(side, depth + 6.4, 16);
  }

  /**
   * A short pin-ended bar to the ground, which holds one direction.
   * @param {number} axis
   */
  link(axis) {
    const side = this.side(this.waysAlong(axis), 0.9);
    if (!side) return this.endOn();
    this.sketch.line([this.at, this.point(side, 22)], this.pen);
    this.ground(side, 25, 8);
    this.sketch.circle(this.point(side, 22), 2.6 * this.sketch.size, this.pen, COLOURS.paper);
    this.sketch.note("A short link holds one direction");
  }

  endOn() {
    const corners = [Point.UP, Point.UP.left, Point.DOWN, Point.DOWN.left].map((side) => this.point(side, 11));
    this.sketch.polygon(corners, this.pen, "transparent");
    this.sketch.note("A diamond is a support that acts along the line of sight");
  }

  restraints() {
    const { sketch, support, pen } = this;
    const { isPlane, up } = sketch.structure;
    if (support.form === "links") return support.held.forEach((axis) => this.link(axis));
    if (support.form === "fixed" || support.form === "pinned") {
      const axes = [up, ...(isPlane ? [0, 1] : [0, 1, 2]).filter((axis) => axis !== up)];
      // A wall stands square to its member in the plane, but a pin stays upright if it can.
      const tolerance = !isPlane ? 0.98 : support.form === "fixed" ? -0.75 : 0.5;
      const choices = axes.flatMap((axis) => this.waysAlong(axis));
      const isCantilever = support.form === "fixed" && !isPlane && Math.abs(sketch.structure.crowding(this.node, choices[0])) < 0.01;
      const side = this.side(choices, isCantilever ? -0.75 : tolerance) ?? Point.DOWN;
      if (support.form === "fixed") return this.ground(side, 0, 18, 2);
      this.triangle(side, 17);
      return this.ground(side, 17, 16);
    }
    const side = this.side(this.waysAlong(support.held[0]), 0.75);
    if (!side) return this.endOn();
    if (support.form === "guide") {
      sketch.line([this.point(side, 0, 13), this.point(side, 0, -13)], { ...pen, width: 2 * pen.width });
      return this.rollers(side, 1.5);
    }
    this.triangle(side, 13);
    this.rollers(side, 13);
  }

  springs() {
    const { sketch, support, pen } = this;
    for (const axis of support.springs) {
      const side = this.side(this.waysAlong(axis), 0.75);
      if (!side) {
        this.endOn();
        continue;
      }
      sketch.line(zigzag(this.at, this.point(side, 40), 5 * sketch.size), pen);
      this.ground(side, 40, 11);
    }
    if (support.hasTurningSpring) {
      const side = new Point(-1, -0.6).unitOr();
      sketch.spiral(this.at, side, 13 * sketch.size, pen);
      sketch.line([this.point(side, 13), this.point(side, 24)], pen);
      this.ground(side, 24, 7);
    }
  }

  /**
   * @param {boolean} hasLifted
   * @returns {Label[]}
   */
  draw(hasLifted) {
    const { sketch, support, pen, at } = this;
    this.restraints();
    this.springs();
    if (support.holdsTurning) {
      sketch.polygon([[6, 6], [6, -6], [-6, -6], [-6, 6]].map(([x, y]) => this.point(Point.DOWN, x, y)), pen, COLOURS.shade);
      sketch.note("A square is a node held against turning");
    }
    if (support.isOneWay) {
      sketch.circle(at, 8 * sketch.size, { colour: COLOURS.tie, width: 2 }, hasLifted ? COLOURS.tie : undefined);
      sketch.note(hasLifted ? "A filled ring has lifted off its support" : "A ringed support acts one way", COLOURS.tie);
    }
    const text = [support.caption, hasLifted ? "lifts off" : ""].filter(Boolean).join("; ");
    const around = [Point.DOWN, Point.RIGHT, Point.UP.left, Point.UP].map((side) => ({ at: this.point(side, 22), side }));
    const feet = this.feet.sort((a, b) => b.side.y - a.side.y);
    return text ? [{ text, colour: COLOURS.note, places: [...feet, ...around], rank: 1 }] : [];
  }
}

/**
 * A row of small springs under a member.
 * @param {Sketch} sketch
 * @param {number} element
 */
function drawBed(sketch, element) {
  const [from, to] = [0, 1].map((end) => sketch.at(sketch.structure.station(element, end).point));
  if (!sketch.sees([from, to])) return;
  const depth = to.minus(from).unitOr().left.upward.times(-16 * sketch.size);
  const count = Math.min(Math.ceil(to.minus(from).length / 22), 200);
  const heads = Array.from({ length: count }, (_, at) => from.toward(to, (at + 0.5) / count));
  sketch.trace([[from.plus(depth), to.plus(depth)], ...heads.map((head) => zigzag(head, head.plus(depth), 3 * sketch.size))]);
  sketch.ink({ colour: COLOURS.note, width: 0.9 });
  sketch.note("A row of springs is an elastic foundation");
}

/**
 * @param {Sketch} sketch
 * @param {Set<number>} lifted The nodes that have lifted off.
 */
function drawSupports(sketch, lifted) {
  const { nodes, distinct, of, bedded } = sketch.structure.supports;
  for (const element of bedded) if (sketch.shown.hasElement[element]) drawBed(sketch, element);
  sketch.offer(Array.from(nodes).flatMap((node, at) => {
    if (!sketch.shown.hasNode[node] || !sketch.sees([sketch.atNode(node)])) return [];
    return new SupportSymbol(sketch, node, distinct[of[at]]).draw(lifted.has(node));
  }));
}
