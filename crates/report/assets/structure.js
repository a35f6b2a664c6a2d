// The nodes and elements, and where they stand when at rest or when moved.
/* exported Pose, Structure */
"use strict";

/**
 * @typedef {{name: string, nodes: number, isSpring: boolean}} Kind
 * @typedef {{point: Vec3, axes: Vec3[]}} Station A cross-section of a member, with its local axes.
 *
 * @typedef {object} Centreline That of a member that does not run straight from node to node.
 * @property {number} element
 * @property {boolean} isCurved If not, it has rigid arms.
 * @property {Numbers} stations At even steps along it: the point, the local x axis and the local y axis.
 */

/** The median length of this many elements stands for that of them all. */
const SAMPLE = 1000;

class Structure {
  constructor() {
    const data = readJson("geometry");
    /** @type {boolean} */ this.isPlane = data.isPlane;
    /** @type {number} The global axis that points up. */ this.up = data.up;
    /** @type {number} The diagonal of the box around the nodes. */ this.size = data.size;
    /** @type {Vec3} The middle of that box. */ this.centre = data.centre;
    /** @type {Vec3} From there to a corner, in units of `size`. */ this.halfBox = data.halfBox;
    /** @type {string} */ this.lengthUnit = data.lengthUnit;
    /** @type {string[]} */ this.nodeIds = data.nodeIds;
    /** @type {string[]} */ this.elementIds = data.elementIds;
    /** @type {Kind[]} */ this.kinds = data.kinds;
    /** @type {Numbers} From the centre, in units of `size`. */ this.positions = data.positions;
    /** @type {Numbers} */ this.kindOf = data.kindOf;
    /** @type {Numbers} The nodes of every element in turn. */ this.corners = data.corners;
    /** @type {{distinct: Numbers, of: Numbers} | null} The members' local y axes. */ this.yAxes = data.yAxes;
    /** @type {Supports} */ this.supports = data.supports;
    /** @type {Joints} */ this.joints = data.joints;
    /** @type {Tie[]} */ this.ties = data.ties;
    /** @type {Map<number, Centreline>} */
    this.centrelines = new Map(data.centrelines.map((/** @type {Centreline} */ line) => [line.element, line]));
    /** Where each element's nodes start among the corners. */
    this.first = new Uint32Array(this.kindOf.length + 1);
    for (let at = 0; at < this.kindOf.length; at++) this.first[at + 1] = this.first[at] + this.kindAt(at).nodes;
    /** @type {number[][] | null} The nodes next to each, once they have been asked for. */
    this.neighbours = null;
    this.typicalLength = this.medianLength();
    /** @type {Pose} */
    this.rest = new Pose(this, this.positions, null);
    if (this.centrelines.size) {
      const along = (/** @type {number} */ element) => this.restFractions(element).map((at) => this.station(element, at).point);
      this.rest = Pose.through(this, this.positions, along);
    }
  }

  /** @param {number} element */
  kindAt(element) {
    return this.kinds[this.kindOf[element]];
  }

  /** @param {number} element */
  nodesOf(element) {
    return Array.from(this.corners.subarray(this.first[element], this.first[element + 1]));
  }

  /** @param {number} element */
  isArea(element) {
    return this.first[element + 1] - this.first[element] > 2;
  }

  /** @param {number} element */
  isCurved(element) {
    return this.centrelines.get(element)?.isCurved === true;
  }

  /** @param {number} element */
  hasArms(element) {
    return this.centrelines.get(element)?.isCurved === false;
  }

  /**
   * From an element's first node to its last.
   * @param {number} element
   */
  chordOf(element) {
    const [first, last] = [this.corners[this.first[element]], this.corners[this.first[element + 1] - 1]];
    return Vector.add(Vector.at(this.positions, last), Vector.at(this.positions, first), -1);
  }

  medianLength() {
    const count = Math.min(this.kindOf.length, SAMPLE);
    const lengthAt = (/** @type {number} */ at) => Math.hypot(...this.chordOf(Math.floor((at * this.kindOf.length) / count)));
    const lengths = Float64Array.from({ length: count }, (_, at) => lengthAt(at)).sort();
    return lengths[count >> 1] || 1;
  }

  /**
   * The fractions of its length through which an element is drawn at rest, besides its nodes.
   * @param {number} element
   */
  restFractions(element) {
    const count = (this.centrelines.get(element)?.stations.length ?? 0) / 9;
    return Array.from({ length: count }, (_, at) => at / (count - 1));
  }

  /**
   * @param {number} element
   * @param {number} fraction Of its length, from end i.
   * @returns {Station}
   */
  station(element, fraction) {
    const stations = this.centrelines.get(element)?.stations;
    if (stations) {
      const steps = stations.length / 9 - 1;
      const step = Math.min(Math.floor(fraction * steps), steps - 1);
      const [point, x, y] = [0, 1, 2].map((part) =>
        Vector.between(Vector.at(stations, 3 * step + part), Vector.at(stations, 3 * step + 3 + part), fraction * steps - step));
      return { point, axes: [x, y, Vector.cross(x, y)].map(Vector.unit) };
    }
    const chord = this.chordOf(element);
    const x = Vector.unit(chord);
    const y = this.yAxes ? Vector.at(this.yAxes.distinct, this.yAxes.of[element]) : [0, 0, 0];
    const point = Vector.add(Vector.at(this.positions, this.corners[this.first[element]]), chord, fraction);
    return { point, axes: [x, y, Vector.cross(x, y)] };
  }

  /**
   * The cosine between a `direction` and the element at a node that lies nearest to it; −1 if it has none.
   * @param {number} node
   * @param {Vec3} direction
   */
  crowding(node, direction) {
    if (!this.neighbours) {
      const neighbours = this.nodeIds.map(() => /** @type {number[]} */ ([]));
      const straight = new Pose(this, this.positions, null);
      for (let element = 0; element < this.kindOf.length; element++) {
        straight.forEachEdge(element, (from, to) => {
          neighbours[from].push(to);
          neighbours[to].push(from);
        });
      }
      this.neighbours = neighbours;
    }
    const here = Vector.at(this.positions, node);
    const wayTo = (/** @type {number} */ other) => Vector.unit(Vector.add(Vector.at(this.positions, other), here, -1));
    return this.neighbours[node].reduce((most, other) => Math.max(most, Vector.dot(wayTo(other), direction)), -1);
  }

  /**
   * The id of each row of a sheet.
   * @param {Sheet} sheet
   */
  idsOf({ rows }) {
    if (rows === "supports") return Array.from(this.supports.nodes, (node) => this.nodeIds[node]);
    return rows === "nodes" ? this.nodeIds : this.elementIds;
  }
}

/** Where the nodes stand, and the points inside the members that are not straight. */
class Pose {
  /**
   * @param {Structure} structure
   * @param {Numbers} positions Of the nodes, and then of the points inside members.
   * @param {Numbers | null} bends Where the points inside each element start.
   */
  constructor(structure, positions, bends) {
    this.structure = structure;
    this.positions = positions;
    this.bends = bends;
  }

  /**
   * @param {Structure} structure
   * @param {Numbers} nodes Their positions.
   * @param {(element: number) => Vec3[]} pointsInside
   */
  static through(structure, nodes, pointsInside) {
    const positions = Array.from(nodes);
    const bends = new Uint32Array(structure.kindOf.length + 1).fill(nodes.length / 3);
    for (let element = 0; element < structure.kindOf.length; element++) {
      for (const point of pointsInside(element)) positions.push(...point);
      bends[element + 1] = positions.length / 3;
    }
    return new Pose(structure, Float64Array.from(positions), bends);
  }

  /**
   * The points that an element is drawn through: its nodes, and any inside it.
   * @param {number} element
   */
  pathOf(element) {
    const [first, ...others] = this.structure.nodesOf(element);
    const [start, end] = [this.bends?.[element] ?? 0, this.bends?.[element + 1] ?? 0];
    return [first, ...Array.from({ length: end - start }, (_, at) => start + at), ...others];
  }

  /**
   * Visits each edge of an element's outline.
   * @param {number} element
   * @param {(from: number, to: number) => void} visit
   */
  forEachEdge(element, visit) {
    const { first, corners } = this.structure;
    const start = first[element];
    const last = first[element + 1] - 1;
    if (this.bends && this.bends[element + 1] > this.bends[element]) {
      let from = corners[start];
      for (let to = this.bends[element]; to < this.bends[element + 1]; from = to++) visit(from, to);
      visit(from, corners[last]);
      return;
    }
    for (let at = start; at < last; at++) visit(corners[at], corners[at + 1]);
    if (last - start !== 1) visit(corners[last], corners[start]);
  }
}
