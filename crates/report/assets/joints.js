// How members meet their nodes, and how nodes are tied to one another.
/* exported drawArms, drawHinges, drawTies */
"use strict";

/**
 * @typedef {object} Release How one end of a member differs from a rigid joint.
 * @property {boolean} isHinged Whether it is free to bend in some plane.
 * @property {boolean} isPartHinged Whether it is still held in the other.
 * @property {boolean} twists
 * @property {boolean} slides
 * @property {boolean} isSprung
 * @property {string} words
 *
 * @typedef {object} Joints
 * @property {Numbers} pins The nodes at which every member is hinged.
 * @property {Numbers} ends The ends that have a release: twice the element's position, plus 1 for end j.
 * @property {Release[]} distinct
 * @property {Numbers} of Which of those each end has.
 *
 * @typedef {{tie: "rigid" | "diaphragm" | "equal", words: string, nodes: Numbers}} Tie The first node leads.
 */

/** The radius of a hinge, in pixels at full size. */
const HINGE = 3.8;

/**
 * The points of a member in the pose, from one of its ends inward, without its rigid arms.
 * @param {Sketch} sketch
 * @param {number} element
 * @param {number} end
 */
function pathFromEnd(sketch, element, end) {
  const whole = sketch.pose.pathOf(element);
  const path = sketch.structure.hasArms(element) && whole.length > 3 ? whole.slice(1, -1) : whole;
  return (end ? path.reverse() : path).map((point) => sketch.posed(point));
}

/**
 * The symbols of a release, one after another just inside the member.
 * @param {Sketch} sketch
 * @param {Point[]} path
 * @param {Release} release
 * @param {boolean} isAtPin Whether the node's own circle stands for its hinge.
 */
function drawRelease(sketch, path, release, isAtPin) {
  const { size } = sketch;
  const pen = { colour: COLOURS.ink, width: 1.2 };
  const ahead = path.find((point) => point.minus(path[0]).length > 14 * size);
  // The member is seen end-on, or is too short on the page to hold a symbol.
  if (!ahead) return;
  const inward = ahead.minus(path[0]).unitOr();
  let reached = isAtPin ? 6 : 5;
  const next = (/** @type {number} */ width) => path[0].plus(inward, size * ((reached += width + 1) - width / 2));
  if (release.isHinged && !isAtPin) {
    const centre = next(2 * HINGE);
    sketch.circle(centre, HINGE * size, pen, COLOURS.paper);
    sketch.note("An open circle is a hinge");
    if (release.isPartHinged) {
      sketch.line([1, -1].map((side) => centre.plus(inward, side * HINGE * size)), pen);
      sketch.note("A barred circle is a hinge about one axis only");
    }
  }
  if (release.twists) {
    const centre = next(9);
    sketch.trace([1, -1].map((lean) => [1, -1].map((side) => centre.plus(inward.left, 5 * side * size).plus(inward, 4 * lean * side * size))));
    sketch.ink(pen);
    sketch.note("A cross is an end that is free to twist");
  }
  if (release.slides) {
    const centre = next(7);
    const bar = (/** @type {number} */ shift) => [1, -1].map((side) => centre.plus(inward.left, 7 * side * size).plus(inward, shift * size));
    sketch.line(bar(0), { colour: COLOURS.paper, width: 4 * size });
    sketch.trace([bar(-2.5), bar(2.5)]);
    sketch.ink(pen);
    sketch.note("Two bars are an end that is free to slide");
  }
  if (release.isSprung) {
    const centre = next(15);
    sketch.circle(centre, 7 * size, { colour: COLOURS.paper, width: 1 }, COLOURS.paper);
    sketch.spiral(centre, inward, 8 * size, { ...pen, width: 1 });
    sketch.note("A spiral in a member is a semi-rigid end");
  }
}

/** @param {Sketch} sketch */
function drawHinges(sketch) {
  const { structure, shown } = sketch;
  const { pins, ends, distinct, of } = structure.joints;
  const isPin = new Set(ends.length ? pins : []);
  ends.forEach((code, at) => {
    const [element, end] = [code >> 1, code & 1];
    if (!shown.hasElement[element]) return;
    const path = pathFromEnd(sketch, element, end);
    if (sketch.sees([path[0]])) drawRelease(sketch, path, distinct[of[at]], isPin.has(structure.nodesOf(element)[end]));
  });
  for (const node of pins) {
    if (!shown.hasNode[node] || !sketch.sees([sketch.posed(node)], HINGE)) continue;
    sketch.circle(sketch.posed(node), HINGE * sketch.size, { colour: COLOURS.ink, width: 1.2 * sketch.size }, COLOURS.paper);
    sketch.note("An open circle is a hinge");
  }
}

/** @param {Sketch} sketch */
function drawArms(sketch) {
  for (const { element, isCurved } of sketch.structure.centrelines.values()) {
    if (isCurved || !sketch.shown.hasElement[element]) continue;
    const path = sketch.pose.pathOf(element).map((point) => sketch.posed(point));
    if (path.length < 4) continue;
    sketch.trace([path.slice(0, 2), path.slice(-2)].filter(([from, to]) => to.minus(from).length > 1));
    sketch.ink({ colour: COLOURS.ink, width: 6 * sketch.size });
    sketch.note("A thick black end is a rigid arm");
  }
}

/**
 * The convex hull, by Andrew's monotone chain.
 * @param {Point[]} points
 */
function hullOf(points) {
  const sorted = [...points].sort((a, b) => a.x - b.x || a.y - b.y);
  return [sorted, [...sorted].reverse()].flatMap((run) => {
    /** @type {Point[]} */
    const chain = [];
    for (const point of run) {
      while (chain.length > 1) {
        const [before, last] = chain.slice(-2);
        if (last.minus(before).left.dot(point.minus(last)) > 0) break;
        chain.pop();
      }
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}

/** @param {Sketch} sketch */
function drawTies(sketch) {
  const { shown, size } = sketch;
  const colour = COLOURS.tie;
  for (const { tie, words, nodes } of sketch.structure.ties) {
    const points = Array.from(nodes).filter((node) => shown.hasNode[node]).map((node) => sketch.posed(node));
    if (!points.length) continue;
    const hasLeader = shown.hasNode[nodes[0]];
    if (tie === "diaphragm") {
      sketch.polygon(hullOf(points), { colour: `${colour}88`, width: 1 }, `${colour}16`);
    } else if (hasLeader) {
      sketch.trace(points.slice(1).map((point) => [points[0], point]));
      sketch.ink({ colour, width: (tie === "rigid" ? 3 : 1.4) * size, isDashed: tie === "equal" });
    }
    for (const point of points) sketch.circle(point, 5.5 * size, { colour, width: 1 }, `${colour}55`);
    if (hasLeader) sketch.circle(points[0], 4 * size, { colour, width: 1 }, colour);
    sketch.note(words, colour);
  }
}
