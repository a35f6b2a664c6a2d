// The loads of a case or combination, as arrows with their values. Forces share one scale, and forces per length another.
/* exported drawLoads */
"use strict";

/**
 * @typedef {object} Arrow A force, a couple or the movement of a support.
 * @property {{node: number} | {element: number, fraction: number}} place
 * @property {Vec3} way The unit vector along or about which it acts.
 * @property {number} size Its magnitude.
 * @property {boolean} turns Whether it is a couple or a rotation.
 * @property {boolean} isMotion
 * @property {string} text
 *
 * @typedef {object} Stretch A part of a member over which a load varies linearly.
 * @property {number[]} ends As fractions of the member's length.
 * @property {number[]} values At those ends.
 * @property {string[]} texts
 *
 * @typedef {{element: number, axis: Vec3, turns: boolean, stretches: Stretch[]}} Spread All that acts on a member in one direction.
 * @typedef {{arrows: Arrow[], spreads: Spread[], remarks: {element: number, text: string}[], notes: string[]}} Loads
 */

/** In pixels at full size: the largest force and force per length, the shortest arrow that has a head, and the gaps. */
const LOAD = { force: 58, spread: 36, shortest: 9, clearance: 4, spacing: 20 };
const MOST_LOAD_LABELS = 40;
const DOUBLE_HEAD = "A double arrowhead turns about its shaft, by the right hand";

class LoadDrawing {
  /**
   * @param {Sketch} sketch
   * @param {Loads} loads
   */
  constructor(sketch, { arrows, spreads }) {
    this.sketch = sketch;
    const largest = (/** @type {number[]} */ values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const { hasNode, hasElement } = sketch.shown;
    this.arrows = arrows.filter(({ place }) => ("node" in place ? hasNode[place.node] : hasElement[place.element]));
    this.spreads = spreads.filter(({ element }) => hasElement[element]);
    const forces = this.arrows.filter(({ turns, isMotion }) => !turns && !isMotion).map(({ size }) => size);
    const intensities = this.spreads.filter(({ turns }) => !turns).flatMap(({ stretches }) => stretches.flatMap(({ values }) => values));
    this.largestForce = largest(forces);
    this.largestIntensity = largest(intensities);
    // In space, the loads on one member stand in front of others.
    const isCrowded = !sketch.isFlat && this.spreads.length > 6;
    /** The depth in pixels of the most intense. */
    this.spreadDepth = sketch.size * (isCrowded ? Math.min(Math.max(0.1 * sketch.member, LOAD.spread / 2), LOAD.spread) : LOAD.spread);
    /** @type {Map<number, number>} How deep the loads stand on each side of a member: by twice its position, plus 1 for its left. */
    this.depths = new Map();
    /** @type {Label[]} */
    this.labels = [];
  }

  /**
   * @param {string} text
   * @param {Label["places"]} places
   * @param {number} share Its value as a fraction of the largest like it.
   */
  label(text, places, share, rank = 2) {
    if (text) this.labels.push({ text, colour: COLOURS.load, places, rank: rank + share });
  }

  /**
   * A force along the line of sight: a dot if it comes toward the reader, and a cross if it goes away.
   * @param {Point} at
   * @param {Vec3} way
   * @param {number} radius
   */
  endOn(at, way, radius) {
    const { sketch } = this;
    const pen = { colour: COLOURS.load, width: 1.1 };
    sketch.circle(at, radius, pen, COLOURS.paper);
    if (Vector.dot(way, sketch.projection.toward) > 0) {
      sketch.circle(at, 0.2 * radius, pen, pen.colour);
    } else {
      sketch.trace([1, -1].map((lean) => [0.7, -0.7].map((reach) => at.plus(new Point(1, lean), reach * radius))));
      sketch.ink(pen);
    }
    sketch.note("A load marked ⊗ acts away from the reader, and ⊙ toward", COLOURS.load);
  }

  /**
   * A couple about the line of sight.
   * @param {Point} at
   * @param {Vec3} way
   * @param {number} radius
   * @param {Pen} pen
   */
  arc(at, way, radius, pen) {
    const sense = Math.sign(Vector.dot(way, this.sketch.projection.toward));
    const angles = Array.from({ length: 15 }, (_, step) => Math.PI / 2 + sense * (step / 7 - 1) * 0.68 * Math.PI);
    this.sketch.arrow(angles.map((angle) => at.plus(new Point(Math.cos(angle), -Math.sin(angle)), radius)), pen);
  }

  /** @param {Arrow} arrow */
  arrow({ place, way, size, turns, isMotion, text }) {
    const { sketch } = this;
    const { structure } = sketch;
    const at = "node" in place ? sketch.atNode(place.node) : sketch.at(structure.station(place.element, place.fraction).point);
    if (!sketch.sees([at])) return;
    const pen = { colour: COLOURS.load, width: 1.9 * Math.max(sketch.size, 0.5), isDashed: isMotion };
    if (isMotion) sketch.note("A dashed arrow is the movement of a support", COLOURS.load);
    const share = turns || isMotion ? 0.7 : size / this.largestForce;
    const along = sketch.direction(way);
    if (!along) {
      const radius = (turns ? 17 : 7) * sketch.size;
      if (turns) this.arc(at, way, radius, pen);
      else this.endOn(at, way, radius);
      return this.label(text, [Point.UP, ...AROUND].map((side) => ({ at: at.plus(side, radius), side })), share, 4.5);
    }
    // It pushes on its node, or pulls if a member is in the way and the other side is clear.
    const isBlocked = (/** @type {number} */ sign) => "node" in place && structure.crowding(place.node, Vector.scale(way, sign)) > 0.95;
    const pulls = isBlocked(-1) && !isBlocked(1);
    const side = along.times(pulls ? 1 : -1);
    const liesOnMember = "node" in place ? isBlocked(-1) && isBlocked(1) : Math.abs(Vector.dot(way, structure.station(place.element, place.fraction).axes[0])) > 0.95;
    const near = at.plus(side, LOAD.clearance * sketch.size).plus(side.left.upward, liesOnMember ? 8 * sketch.size : 0);
    const far = near.plus(side, Math.max(share * LOAD.force, LOAD.shortest) * sketch.size);
    sketch.arrow(pulls ? [near, far] : [far, near], pen, turns ? 2 : 1);
    sketch.keepClear(pulls ? far.toward(near, 0.2) : near, 5 * sketch.size);
    if (turns) sketch.note(DOUBLE_HEAD, COLOURS.load);
    const beside = [side.left.upward, side.left.upward.times(-1)].map((aside) => ({ at: far.toward(near, 0.25), side: aside }));
    this.label(text, [{ at: far, side }, ...beside, { at: far.plus(side, 14), side }], share, 4.5);
  }

  /** @param {Spread} spread */
  spread({ element, axis, turns, stretches }) {
    const { sketch } = this;
    const { structure, size } = sketch;
    const [start, end] = [0, 1].map((fraction) => sketch.at(structure.station(element, fraction).point));
    if (!sketch.sees([start, end]) || end.minus(start).length < 4) return;
    const left = end.minus(start).unitOr().left;
    const along = sketch.direction(axis);
    const pen = { colour: COLOURS.load, width: Math.max(size, 0.5) };
    const scale = this.spreadDepth / this.largestIntensity;
    const values = stretches.flatMap((stretch) => stretch.values);
    const peak = values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
    // A load across the member stands on it as a block. Any other is a row of symbols beside it.
    const across = along && !turns && Math.abs(along.dot(left)) > 0.25 ? along : null;
    const outward = across ? left.times(-Math.sign(peak * across.dot(left))) : left.upward;
    const key = 2 * element + Number(outward.dot(left) > 0);
    const depth = this.depths.get(key) ?? 0;
    const lift = outward.times(depth + (across ? 3 : 10) * size);
    // In space, loads in different directions part from one another by themselves.
    if (structure.isPlane || !across) this.depths.set(key, depth + (across ? scale * Math.abs(peak * across.dot(left)) + 17 : 32));

    for (const { ends, values: [first, last], texts } of stretches) {
      const [from, to] = ends.map((fraction) => start.toward(end, fraction).plus(lift));
      const valueAt = (/** @type {number} */ part) => first + (last - first) * part;
      const top = (/** @type {number} */ part) =>
        across ? from.toward(to, part).plus(across, -scale * valueAt(part)) : from.toward(to, part).plus(outward, 5 * size);
      const count = Math.min(Math.max(Math.round(to.minus(from).length / (LOAD.spacing * (across ? 1 : 1.8))), 1), 300);
      if (across) {
        sketch.tint([[from, top(0), top(1), to]], pen.colour, 0.08);
        sketch.line([from, top(0), top(1), to], pen);
      }
      for (let step = across ? 0 : 0.5; step <= count; step++) {
        const [foot, value] = [from.toward(to, step / count), valueAt(step / count)];
        const way = Vector.scale(axis, Math.sign(value));
        if (across) {
          if (scale * Math.abs(value) > 2) sketch.arrow([top(step / count), foot], pen);
        } else if (along) {
          const half = along.times(Math.sign(value) * Math.max(turns ? 11 * size : (scale * Math.abs(value)) / 2.4, 4));
          sketch.arrow([foot.minus(half), foot.plus(half)], pen, turns ? 2 : 1);
          if (turns) sketch.note(DOUBLE_HEAD, COLOURS.load);
        } else if (turns) {
          this.arc(foot, way, 7 * size, pen);
        } else {
          this.endOn(foot, way, 4 * size);
        }
      }
      const isUniform = texts[0] === texts[1];
      for (const [at, parts] of (isUniform ? [[0.5, 0.3, 0.7]] : [[0, 0.1], [1, 0.9]]).entries()) {
        const side = across ? left.times(-Math.sign(valueAt(at) * across.dot(left))) : outward;
        this.label(texts[at], parts.map((part) => ({ at: top(part), side })), turns ? 0.7 : Math.abs(valueAt(at)) / this.largestIntensity);
      }
    }
  }

  /** @param {{element: number, text: string}} remark */
  remark({ element, text }) {
    const { sketch } = this;
    if (!sketch.shown.hasElement[element]) return;
    const [from, at, to] = [0, 0.5, 1].map((fraction) => sketch.at(sketch.structure.station(element, fraction).point));
    const side = to.minus(from).unitOr().left.upward;
    this.label(text, [{ at, side: side.times(-1) }, { at, side }, { at: at.plus(side, -16), side: side.times(-1) }], 0.5);
  }
}

/**
 * @param {Sketch} sketch
 * @param {Loads} loads
 */
function drawLoads(sketch, loads) {
  const drawing = new LoadDrawing(sketch, loads);
  drawing.spreads.forEach((spread) => drawing.spread(spread));
  drawing.arrows.forEach((arrow) => drawing.arrow(arrow));
  loads.remarks.forEach((remark) => drawing.remark(remark));
  loads.notes.forEach((note) => sketch.note(note, COLOURS.load));
  // A label on each of many loads would bury them, so one stands for all that have its value.
  const inView = drawing.labels.filter(({ places }) => sketch.sees([places[0].at], 0));
  const distinct = new Map(inView.map((label) => [label.text, label]));
  const areMany = inView.length > MOST_LOAD_LABELS && distinct.size < inView.length;
  if (areMany) sketch.note("Of equal loads, only one is labelled: zoom in for the rest", COLOURS.load);
  sketch.offer(areMany ? [...distinct.values()] : inView);
}
