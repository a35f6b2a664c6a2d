// The ids of nodes and members.
/* exported labelMembers, labelNodes */
"use strict";

/**
 * Offers the labels of those of the `entries` that are in view, unless they are too many to read.
 * @param {Sketch} sketch
 * @param {Iterable<number>} entries
 * @param {(entry: number) => Label | null} labelOf Null if it is out of view.
 */
function offerIds(sketch, entries, labelOf) {
  const labels = [];
  for (const entry of entries) {
    const label = labelOf(entry);
    if (label && labels.push(label) > MOST_LABELS) break;
  }
  sketch.offer(labels);
}

/** @param {Sketch} sketch */
function labelNodes(sketch) {
  const { nodeIds } = sketch.structure;
  offerIds(sketch, nodeIds.keys(), (node) => {
    const at = sketch.shown.hasNode[node] ? sketch.posed(node) : null;
    if (!at || !sketch.sees([at], 0)) return null;
    const { right, up } = sketch.projection;
    const isOnMember = (/** @type {Point} */ side) =>
      Number(sketch.structure.crowding(node, Vector.add(Vector.scale(right, side.x), up, -side.y)) > 0.9);
    const sides = [...AROUND].sort((a, b) => isOnMember(a) - isOnMember(b));
    const places = [2, 14].flatMap((distance) => sides.map((side) => ({ at: at.plus(side, distance), side })));
    return { text: nodeIds[node], colour: COLOURS.ink, places, rank: 5 };
  });
}

/** @param {Sketch} sketch */
function labelMembers(sketch) {
  const { structure } = sketch;
  offerIds(sketch, sketch.shown.elements, (element) => {
    const path = sketch.pose.pathOf(element).map((point) => sketch.posed(point));
    if (!sketch.sees(path, 0)) return null;
    const side = path[path.length - 1].minus(path[0]).unitOr().left.upward;
    const centroid = path.reduce((sum, point) => sum.plus(point, 1 / path.length), Point.ZERO);
    const isLine = path.length > 1 && !structure.isArea(element);
    const anchors = !isLine ? [centroid] : [0.5, 0.35, 0.65, 0.22, 0.78].map((fraction) => {
      const step = fraction * (path.length - 1);
      return path[Math.floor(step)].toward(path[Math.floor(step) + 1], step % 1);
    });
    // On the member itself there is no doubt whose it is.
    const places = [Point.ZERO, side.times(-1), side].flatMap((way) => anchors.map((at) => ({ at, side: way })));
    return sketch.sees([anchors[0]], 0) ? { text: structure.elementIds[element], colour: "#00507d", places, rank: 4, isItalic: true } : null;
  });
}
