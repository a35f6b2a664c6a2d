// Draws symbols and labels over the structure, in pixels of the page.
/* exported AROUND, COLOURS, Sketch */
"use strict";

/**
 * @typedef {{colour: string, width: number, isDashed?: boolean}} Pen
 *
 * @typedef {object} Label
 * @property {string} text
 * @property {string} colour
 * @property {{at: Point, side: Point}[]} places Where it may stand and on which side, the best first. No side centres it.
 * @property {number} rank Labels of higher rank take their places first.
 * @property {boolean} [isShared] Whether one label will do for others like it close by.
 * @property {boolean} [isItalic]
 * @property {boolean} [isOptional] Whether it can be left out without a word.
 *
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 */

/** Blue and vermilion are kept for the members' values. */
const COLOURS = {
  ink: "#1a1a1a",
  note: "#555555",
  ghost: "#cccccc",
  shade: "#e4e4e4",
  paper: "#ffffff",
  load: "#00805c",
  diagram: "#9c3d86",
  tie: "#c98500",
};
/** A unit vector shorter than this on the page is seen end-on. */
const END_ON = 0.15;
/** With more labels of one sort than this, no reader could tell what each belongs to. */
const MOST_LABELS = 600;
const LABEL = { height: 13, gap: 4, sharedWithin: 26 };
/** The sides of a point that a label may stand on, the best first. */
const AROUND = [[1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0]].map(([x, y]) => new Point(x, y).unitOr());

class Sketch {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Viewer} viewer
   */
  constructor(context, viewer) {
    this.context = context;
    this.structure = viewer.structure;
    this.pose = viewer.pose;
    this.shown = viewer.shown;
    this.projection = viewer.camera.projection(viewer.canvas.clientWidth, viewer.canvas.clientHeight);
    this.width = viewer.canvas.clientWidth;
    this.height = viewer.canvas.clientHeight;
    /** The length on the page of a typical member. */
    this.member = this.projection.scale * this.structure.typicalLength;
    /** Symbols shrink by this factor to suit short members, unless there are few. */
    this.size = Math.min(Math.max(this.member / 110, this.shown.elements.length <= 60 ? 0.75 : 0.25), 1);
    /** Whether what is shown lies in one plane, so that no member hides another. */
    this.isFlat = this.structure.isPlane || this.shown.isThin;
    /** @type {Label[]} */
    this.labels = [];
    /** @type {Box[]} What labels must keep clear of. */
    this.taken = [];
    /** @type {Map<string, string>} What the symbols mean, each with its colour. */
    this.notes = new Map();
  }

  /** @param {Vec3} point */
  at(point) {
    const { origin, scale } = this.projection;
    return origin.plus(this.along(point), scale);
  }

  /**
   * A vector as the reader sees it, foreshortened.
   * @param {Vec3} vector
   */
  along(vector) {
    return new Point(Vector.dot(vector, this.projection.right), -Vector.dot(vector, this.projection.up));
  }

  /**
   * The direction of a unit vector on the page; null if it is seen end-on.
   * @param {Vec3} vector
   */
  direction(vector) {
    const seen = this.along(vector);
    return seen.length > END_ON ? seen.unitOr() : null;
  }

  /**
   * Where a node stands at rest.
   * @param {number} node
   */
  atNode(node) {
    return this.at(Vector.at(this.structure.positions, node));
  }

  /**
   * Where a node, or a point inside a member, stands in the pose.
   * @param {number} point
   */
  posed(point) {
    return this.at(Vector.at(this.pose.positions, point));
  }

  /**
   * Whether any of what lies between some points, give or take a margin, may be in view.
   * @param {Point[]} points
   */
  sees(points, margin = 80) {
    const isWithin = (/** @type {"x" | "y"} */ axis, /** @type {number} */ limit) =>
      points.some((point) => point[axis] > -margin) && points.some((point) => point[axis] < limit + margin);
    return isWithin("x", this.width) && isWithin("y", this.height);
  }

  /**
   * Strokes the path that has been traced, after filling it with any colour given.
   * @param {Pen} pen
   * @param {string} [fill]
   */
  ink({ colour, width, isDashed }, fill) {
    const { context } = this;
    if (fill) Object.assign(context, { fillStyle: fill }).fill();
    Object.assign(context, { strokeStyle: colour, lineWidth: width }).setLineDash(isDashed ? [5, 4] : []);
    context.stroke();
  }

  /** @param {Point[][]} lines */
  trace(lines) {
    this.context.beginPath();
    for (const line of lines) line.forEach(({ x, y }, at) => (at ? this.context.lineTo(x, y) : this.context.moveTo(x, y)));
  }

  /**
   * @param {Point[]} points
   * @param {Pen} pen
   */
  line(points, pen) {
    this.trace([points]);
    this.ink(pen);
  }

  /**
   * @param {Point[]} corners
   * @param {Pen} pen
   * @param {string} fill
   */
  polygon(corners, pen, fill) {
    this.trace([corners]);
    this.context.closePath();
    this.ink(pen, fill);
  }

  /**
   * Washes some areas with a colour, evenly where they overlap.
   * @param {Point[][]} areas
   * @param {string} colour
   * @param {number} opacity
   */
  tint(areas, colour, opacity) {
    this.trace(areas);
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity }).fill();
    this.context.globalAlpha = 1;
  }

  /**
   * @param {Point} centre
   * @param {number} radius
   * @param {Pen} pen
   * @param {string} [fill]
   */
  circle(centre, radius, pen, fill) {
    this.context.beginPath();
    this.context.arc(centre.x, centre.y, radius, 0, 2 * Math.PI);
    this.ink(pen, fill);
  }

  /**
   * An arrow through some points, with one head or two at the last.
   * @param {Point[]} points
   * @param {Pen} pen
   */
  arrow(points, pen, heads = 1) {
    const [before, tip] = points.slice(-2);
    const along = tip.minus(before).unitOr();
    const reach = points.length > 2 ? Infinity : tip.minus(before).length;
    const length = Math.min(3 + 3 * pen.width, reach);
    this.line(points, pen);
    for (let head = 0; head < heads; head++) {
      const [point, base] = [head, head + 1].map((lengths) => tip.plus(along, -lengths * length));
      const barbs = [0.33, -0.33].map((side) => base.plus(along.left, side * length));
      this.polygon([point, ...barbs], { colour: pen.colour, width: 0.6 }, pen.colour);
    }
  }

  /**
   * A spring that turns, which ends `radius` from its centre on one `side`.
   * @param {Point} centre
   * @param {Point} side
   * @param {number} radius
   * @param {Pen} pen
   */
  spiral(centre, side, radius, pen) {
    const points = Array.from({ length: 41 }, (_, step) => {
      const [angle, reach] = [(4 * Math.PI * step) / 40, (radius * step) / 40];
      return centre.plus(side, reach * Math.cos(angle)).plus(side.left, reach * Math.sin(angle));
    });
    this.line(points, pen);
  }

  /**
   * @param {string} text
   * @param {string} colour
   */
  note(text, colour = COLOURS.note) {
    this.notes.set(text, colour);
  }

  /**
   * Keeps labels off a square.
   * @param {Point} centre
   * @param {number} reach
   */
  keepClear({ x, y }, reach) {
    if (this.taken.length < MOST_LABELS) this.taken.push({ left: x - reach, top: y - reach, right: x + reach, bottom: y + reach });
  }

  /**
   * Offers labels of one sort, unless they are too many.
   * @param {Label[]} labels
   */
  offer(labels) {
    const inView = labels.filter(({ places }) => this.sees([places[0].at], 0));
    if (inView.length > MOST_LABELS) this.noteCrowding();
    else this.labels.push(...inView);
  }

  noteCrowding() {
    this.note("Some labels have no room: zoom in, or take a slice");
  }

  /** Writes each label at the first of its places that is clear. */
  writeLabels() {
    const { context, taken } = this;
    Object.assign(context, { textAlign: "center", textBaseline: "middle" });
    const isClear = (/** @type {Box} */ box) =>
      !taken.some((other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom);
    /** @type {Label[]} */
    const written = [];
    for (const label of this.labels.sort((a, b) => b.rank - a.rank)) {
      const { text, colour, places, isShared } = label;
      const isNear = (/** @type {Label} */ other) => other.places[0].at.minus(places[0].at).length < LABEL.sharedWithin;
      if (isShared && written.some((other) => other.text === text && other.colour === colour && isNear(other))) continue;
      context.font = `${label.isItalic ? "italic " : ""}12px system-ui, Helvetica, Arial, sans-serif`;
      const half = new Point(context.measureText(text).width / 2 + 2, LABEL.height / 2);
      const box = places.map(({ at, side }) => {
        // The box touches its place with an edge or a corner, and is nudged in from the canvas's edge.
        const reach = side.times(1 / Math.max(Math.abs(side.x), Math.abs(side.y), 1e-9));
        const centre = at.plus(side, LABEL.gap).plus(new Point(reach.x * half.x, reach.y * half.y));
        const x = Math.min(Math.max(centre.x, half.x), this.width - half.x);
        const y = Math.min(Math.max(centre.y, half.y), this.height - half.y);
        return { left: x - half.x, top: y - half.y, right: x + half.x, bottom: y + half.y };
      }).find(isClear);
      if (!box) {
        if (!label.isOptional) this.noteCrowding();
        continue;
      }
      taken.push(box);
      written.push(label);
      // A line behind it could hide a minus sign, or pass for one.
      Object.assign(context, { fillStyle: "#ffffffec" }).fillRect(box.left, box.top, 2 * half.x, 2 * half.y);
      context.fillStyle = colour;
      context.fillText(text, box.left + half.x, box.top + half.y);
    }
  }
}
