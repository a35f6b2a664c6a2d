// The deflected shape, with members bent between their nodes.
/* exported deflect, drawAtRest, markFurthest */
"use strict";

/**
 * @typedef {object} Deflection
 * @property {Pose} pose
 * @property {number} magnification
 * @property {number} furthest The point of the pose that moves most.
 * @property {string} distance How far it moves, with the unit.
 * @property {boolean} isGuessed Whether a curved member gives no displacements along it.
 */

/** The largest motion is magnified to about this fraction of the structure's size. */
const PLAIN_MOTION = 0.05;
/** The points inside members are about this many in all, within the bounds on each member's steps. */
const BENT = { points: 40000, fewestSteps: 4, mostSteps: 24 };
const DISPLACEMENTS = ["dx", "dy", "dz"];

/**
 * The points inside a member, and how far each moves in the model's unit.
 * @param {Structure} structure
 * @param {Diagrams} diagrams
 * @param {Numbers} ofNodes The motion of every node.
 * @param {number} element
 */
function motionsAlong(structure, diagrams, ofNodes, element) {
  const traces = tracesOf(diagrams, element, ({ name }) => DISPLACEMENTS.includes(name));
  const fractions = structure.restFractions(element);
  const length = Math.max(0, ...traces.map((trace) => trace.length));
  if (length) {
    const steps = Math.min(Math.max(Math.floor(BENT.points / structure.kindOf.length), BENT.fewestSteps), BENT.mostSteps);
    for (let step = 0; step <= steps; step++) fractions.push(step / steps);
    // A hinge along it makes a kink at the end of a piece, and the extremes set the magnification.
    for (const { least, greatest, pieces } of traces) {
      fractions.push(least.x / length, greatest.x / length, ...pieces.map(({ end }) => end / length));
    }
  }
  const [first, last] = fractions.length ? structure.nodesOf(element).map((node) => Vector.at(ofNodes, node)) : [];
  return Array.from(new Set(fractions)).sort((a, b) => a - b).map((fraction) => {
    const { point, axes } = structure.station(element, fraction);
    // Along an axis that has no diagram, all that is known is how the ends move.
    let motion = Vector.between(first, last, fraction);
    for (const trace of traces) {
      const axis = axes[DISPLACEMENTS.indexOf(trace.quantity.name)];
      motion = Vector.add(motion, axis, trace.at(fraction * length) / trace.quantity.factor - Vector.dot(motion, axis));
    }
    return { point, motion };
  });
}

/**
 * @param {Structure} structure
 * @param {Results} results Those of a case or a combination.
 * @returns {Deflection | null} Null if nothing moves.
 */
function deflect(structure, { sheets, diagrams }) {
  const columns = ["ux", "uy", "uz"].map((name) => sheets[0].columns.find((column) => column.name === name));
  const ofNodes = Float64Array.from(structure.positions, (_, at) => {
    const column = columns[at % 3];
    return column ? column.values[Math.floor(at / 3)] / column.factor || 0 : 0;
  });
  const motions = Array.from(ofNodes);
  const rest = Pose.through(structure, structure.positions, (element) =>
    motionsAlong(structure, diagrams, ofNodes, element).map(({ point, motion }) => {
      motions.push(...motion);
      return point;
    }));
  let [furthest, largest] = [0, 0];
  for (let at = 0; at < motions.length; at += 3) {
    const travel = Math.hypot(motions[at], motions[at + 1], motions[at + 2]);
    if (travel > largest) [furthest, largest] = [at / 3, travel];
  }
  const shown = columns.find(Boolean);
  if (!largest || !shown) return null;
  const magnification = Number(((PLAIN_MOTION * structure.size) / largest).toPrecision(1));
  const positions = Float64Array.from(rest.positions, (position, at) => position + (magnification * motions[at]) / structure.size);
  const distance = `${formatBrief(largest * shown.factor)} ${shown.unit}`.trim();
  const isGuessed = Array.from(structure.centrelines.values()).some(({ element, isCurved }) =>
    isCurved && !tracesOf(diagrams, element, ({ name }) => name === "dy").length);
  return { pose: new Pose(structure, positions, rest.bends), magnification, furthest, distance, isGuessed };
}

/**
 * The members that are shown, faintly, where they stand at rest.
 * @param {Sketch} sketch
 */
function drawAtRest(sketch) {
  const { rest } = sketch.structure;
  /** @type {Point[][]} */
  const edges = [];
  const at = (/** @type {number} */ point) => sketch.at(Vector.at(rest.positions, point));
  for (const element of sketch.shown.elements) rest.forEachEdge(element, (from, to) => edges.push([at(from), at(to)]));
  sketch.trace(edges);
  sketch.ink({ colour: COLOURS.ghost, width: 1.2 * sketch.size });
}

/**
 * Labels the point that moves most, if it is shown.
 * @param {Sketch} sketch
 * @param {Deflection} deflection
 */
function markFurthest(sketch, { pose, furthest, distance }) {
  const { hasNode, hasElement } = sketch.shown;
  const isShown = hasNode[furthest] ?? hasElement[(pose.bends?.findIndex((start) => start > furthest) ?? 0) - 1];
  if (!isShown) return;
  const at = sketch.posed(furthest);
  sketch.circle(at, 3, { colour: COLOURS.paper, width: 1 }, COLOURS.ink);
  const places = [Point.DOWN, ...AROUND].map((side) => ({ at: at.plus(side, 3), side }));
  sketch.offer([{ text: distance, colour: COLOURS.ink, places, rank: 10 }]);
  sketch.note("A black dot marks the largest displacement", COLOURS.ink);
}
