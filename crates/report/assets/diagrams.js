// One quantity drawn along every member that is shown, to one scale.
/* exported DiagramSet */
"use strict";

/**
 * @typedef {object} Mark A value worth a label.
 * @property {number} value
 * @property {number} fraction Of the member's length.
 * @property {boolean} isLevel Whether it holds for some way on both sides.
 * @property {boolean} isExtreme Whether it is the member's least or greatest.
 */

/** The height in pixels of the largest ordinate lies between these, unless the reader enlarges it. */
const DIAGRAM = { lowest: 14, highest: 60, ofBars: 9 };
/** With more members than this, diagrams would be a haze, and slow to draw. */
const MOST_DIAGRAMS = 6000;
/** How many values are labelled, and the length in pixels of a member that has room for all of its own. */
const MOST_VALUES = { withRoom: 200, without: 36 };
const ROOMY_MEMBER = 130;
/** Of the labels of the structure's extremes, of a member's, and of its other values. */
const RANKS = { governing: 9, extreme: 7, lesser: 6 };
/** A peak that rises less than this fraction of its member's largest value is a ripple, as in the envelope of a moving load. */
const PROMINENCE = 0.05;

/**
 * Whether, on both sides of one of some `heights`, they fall by the `dip` before any passes it.
 * @param {number[]} heights
 * @param {number} peak Its position.
 * @param {number} dip
 */
function isProminent(heights, peak, dip) {
  return [-1, 1].every((step) => {
    for (let at = peak + step; heights[at] <= heights[peak]; at += step) if (heights[at] < heights[peak] - dip) return true;
    return false;
  });
}

class DiagramSet {
  /**
   * @param {Structure} structure
   * @param {Results} results
   * @param {Quantity} quantity
   * @param {Shown} shown
   * @param {{flip: boolean, isPeak: boolean}} options
   */
  constructor(structure, results, quantity, shown, { flip, isPeak }) {
    this.quantity = quantity;
    this.flip = flip;
    this.isPeak = isPeak;
    this.areOutlines = results.diagrams.areOutlines;
    /** In a truss, deep blocks would hide one another. */
    this.isTruss = results.diagrams.quantities.every(({ name }) => name === "N");
    this.areTooMany = shown.elements.length > MOST_DIAGRAMS;
    const axial = quantity.name === "N" ? results.sheets[2].columns.filter(({ name }) => ["axial", "N"].includes(name)) : [];
    const traceOf = (/** @type {number} */ element) =>
      tracesOf(results.diagrams, element, ({ heading }) => heading === quantity.heading).at(0) ??
      (structure.kindAt(element).nodes === 2 ? this.uniform(axial.map(({ values }) => values[element]).filter(Number.isFinite)) : null);
    const steps = shown.elements.length > 400 ? 10 : 32;
    this.bands = Array.from(this.areTooMany ? [] : shown.elements).flatMap((element) => {
      const trace = traceOf(element);
      if (!trace?.peak) return [];
      const stationAt = (/** @type {number} */ x) => structure.station(element, x / trace.length);
      const ordinates = trace.ordinates(steps, structure.isCurved(element)).map((it) => ({ ...it, station: stationAt(it.x) }));
      return [{ element, trace, ordinates, marks: this.marksOf(trace, ordinates) }];
    });
    this.least = this.bands.reduce((least, { trace }) => Math.min(least, trace.least.value), 0);
    this.greatest = this.bands.reduce((greatest, { trace }) => Math.max(greatest, trace.greatest.value), 0);
    this.peak = Math.max(-this.least, this.greatest);
  }

  /**
   * The values worth a label: a member's extremes, its lesser peaks, and those at its ends.
   * @param {Trace} trace
   * @param {Ordinate[]} ordinates
   * @returns {Mark[]}
   */
  marksOf(trace, ordinates) {
    // The upper bound matters where it is positive, and the lower where it is negative.
    const upper = { extreme: trace.greatest, sign: 1, bound: /** @type {const} */ ("upper") };
    const lower = { extreme: trace.least, sign: -1, bound: /** @type {const} */ ("lower") };
    return (this.isPeak ? [upper] : [upper, lower]).flatMap(({ extreme, sign, bound }) => {
      if (sign * extreme.value <= 0) return [];
      if (this.isTruss || trace.isLevel(extreme)) return [{ value: extreme.value, fraction: 0.5, isLevel: true, isExtreme: true }];
      const isSame = (/** @type {number} */ a, /** @type {number} */ b) => Math.abs(a - b) <= 1e-6 * trace.peak;
      /** @type {{from: number, to: number, value: number}[]} Stretches of one value, most of them without length. */
      const runs = [];
      for (const { x, [bound]: value } of ordinates) {
        const last = runs.at(-1);
        if (last && isSame(last.value, value)) last.to = x;
        else runs.push({ from: x, to: x, value });
      }
      const heights = runs.map(({ value }) => sign * value);
      const marks = runs.flatMap(({ from, to, value }, at) => {
        const [isLevel, isExtreme] = [to - from > 0.05 * trace.length, isSame(value, extreme.value)];
        const standsOut = isLevel || !at || at === runs.length - 1 || isProminent(heights, at, PROMINENCE * trace.peak);
        if (!isExtreme && !(standsOut && sign * value > 0.02 * trace.peak)) return [];
        return [{ value: isExtreme ? extreme.value : value, fraction: (from + to) / 2 / trace.length, isLevel, isExtreme }];
      });
      const own = { value: extreme.value, fraction: extreme.x / trace.length, isLevel: false, isExtreme: true };
      return marks.some(({ isExtreme }) => isExtreme) ? marks : [own, ...marks];
    });
  }

  /**
   * What stands for the diagram of a bar that has none: the least and the greatest of its axial forces.
   * @param {number[]} forces
   */
  uniform(forces) {
    const upper = Math.max(...forces);
    const lower = this.isPeak ? -upper : Math.min(...forces);
    if (!Number.isFinite(upper)) return null;
    const trace = new Trace(this.quantity, { x: 0, value: lower }, { x: 0, value: upper });
    trace.outline = [0, 1].map((x) => ({ x, lower, upper }));
    return trace;
  }

  /**
   * The way on the page in which a positive value is drawn.
   * @param {Sketch} sketch
   * @param {number} element
   * @param {Station} station
   */
  positiveSide(sketch, element, { axes }) {
    const { quantity } = this;
    const across = sketch.along(axes[0]).unitOr().left;
    let side = sketch.along(axes[quantity.axis]);
    if (Math.abs(side.dot(across)) < END_ON) {
      side = across.upward;
      // N and T act in no one plane, so there is nothing to explain.
      if (!["N", "T"].includes(quantity.name)) sketch.note("Diagrams that are seen edge-on are laid flat", COLOURS.diagram);
    } else if (quantity.hasFixedSide && sketch.structure.isPlane && !sketch.structure.isCurved(element)) {
      side = side.upward;
    }
    // A positive moment compresses the positive side, so its tension side is the negative one.
    return quantity.hangs && !this.flip ? side.times(-1) : side;
  }

  /** What is drawn, and on which side. */
  describe() {
    const { quantity, least, greatest } = this;
    if (this.areTooMany) return `${quantity.heading} is not drawn on more than ${MOST_DIAGRAMS} members: take a slice, or raise the threshold`;
    if (!this.peak) return `${quantity.heading} is zero in the members shown`;
    if (this.isPeak) return `${quantity.heading}: peaks of up to ±${formatBrief(greatest)}, drawn on both sides`;
    const what = this.areOutlines ? `Envelope of ${quantity.heading}` : quantity.heading;
    const side = quantity.hangs ? `, drawn on the ${this.flip ? "compression" : "tension"} side` : "";
    return `${what}: ${formatBrief(least)} to ${formatBrief(greatest)}${side}`;
  }

  /** @param {number} value */
  text(value) {
    if (this.isPeak) return `±${formatBrief(value)}`;
    return this.quantity.name === "N" ? `${formatBrief(Math.abs(value))} ${value < 0 ? "(C)" : "(T)"}` : formatBrief(value);
  }

  /**
   * Dots a mark, and gives its label.
   * @param {Sketch} sketch
   * @param {number} element
   * @param {Mark} mark
   * @param {number} scale Pixels for each unit of value.
   * @returns {Label}
   */
  label(sketch, element, { value, fraction, isLevel, isExtreme }, scale) {
    const { structure } = sketch;
    const governs = value === this.least || value === this.greatest;
    const rank = governs ? RANKS.governing : (isExtreme ? RANKS.extreme : RANKS.lesser) + Math.abs(value) / this.peak;
    const label = { text: this.text(value), colour: COLOURS.diagram, rank };
    if (this.isTruss) {
      // On the bar itself there is no doubt whose it is.
      const anchors = [0.5, 0.35, 0.65, 0.22, 0.78].map((part) => sketch.at(structure.station(element, part).point));
      return { ...label, places: anchors.map((at) => ({ at, side: Point.ZERO })) };
    }
    const station = structure.station(element, fraction);
    const offset = this.positiveSide(sketch, element, station).times(scale * value);
    const [at, side] = [sketch.at(station.point).plus(offset), offset.unitOr(Point.UP, 0)];
    const inward = sketch.along(station.axes[0]).unitOr().times(fraction < 0.5 ? 1 : -1);
    const isAtEnd = Math.abs(fraction - 0.5) > 0.49;
    const places = (isAtEnd ? [1, 0] : [0, 1, -1]).map((lean) => ({ at, side: side.plus(inward, lean).unitOr() }));
    if (isLevel) places.push(...[24, -24].map((shift) => ({ at: at.plus(inward, shift), side })));
    else sketch.circle(at, 1.5 * sketch.size, { colour: label.colour, width: 0.5 }, label.colour);
    // Members that continue one another share the value at their joint.
    return { ...label, places, isShared: !isLevel };
  }

  /**
   * @param {Sketch} sketch
   * @param {number} enlargement
   */
  draw(sketch, enlargement) {
    const colour = COLOURS.diagram;
    sketch.note(this.describe(), colour);
    const highest = this.isTruss ? DIAGRAM.ofBars : DIAGRAM.highest;
    const height = enlargement * Math.min(Math.max(0.28 * sketch.member, this.bands.length > 60 ? DIAGRAM.lowest : 36), highest);
    const scale = height / this.peak;
    /** @type {Label[]} */
    const labels = [];
    for (const { element, trace, ordinates, marks } of this.bands) {
      const feet = ordinates.map(({ station }) => sketch.at(station.point));
      if (!sketch.sees(feet, height) || !sketch.direction(ordinates[0].station.axes[0])) continue;
      const sides = ordinates.map(({ station }) => this.positiveSide(sketch, element, station));
      const bounds = /** @type {("lower" | "upper")[]} */ (trace.outline.length ? ["lower", "upper"] : ["upper"]);
      const crests = bounds.map((bound) => feet.map((foot, at) => foot.plus(sides[at], scale * ordinates[at][bound])));
      sketch.tint(crests.map((crest) => [...crest, ...[...feet].reverse()]), colour, 0.16);
      sketch.trace(crests.map((crest) => [feet[0], ...crest, feet[feet.length - 1]]));
      sketch.ink({ colour, width: 1.2 * Math.max(sketch.size, 0.6) });
      labels.push(...marks.map((mark) => this.label(sketch, element, mark, scale)));
    }
    const inView = labels.filter(({ places }) => sketch.sees([places[0].at], 0)).sort((a, b) => b.rank - a.rank);
    // In space, or beside short members, a label may seem to belong to a neighbour.
    const hasRoom = sketch.isFlat && (this.isTruss || sketch.member > ROOMY_MEMBER);
    const most = hasRoom ? MOST_VALUES.withRoom : MOST_VALUES.without;
    if (inView.length > most) sketch.note("Only the largest values are labelled: zoom in, or take a slice", colour);
    const isHaze = inView.length > MOST_LABELS;
    sketch.offer(inView.slice(0, most).filter(({ rank }) => !isHaze || rank === RANKS.governing));
  }
}
