// The values and diagrams of the picked element.
/* exported describeMember */
"use strict";

const CHART = { width: 340, height: 124, left: 8, right: 332, top: 36, bottom: 102 };

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function createSvg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children);
  return element;
}

/**
 * A diagram or an outline, with its extremes marked.
 * @param {Trace} trace
 * @param {boolean} flip Whether moments go on the compression side.
 * @param {(extreme: Extreme, isLevel: boolean) => string} caption
 */
function chart(trace, flip, caption) {
  const { quantity, length, least, greatest } = trace;
  const sign = quantity.hangs && !flip ? -1 : 1;
  const [lowest, highest] = sign > 0 ? [least, greatest] : [greatest, least];
  const [low, high] = [Math.min(sign * lowest.value, 0), Math.max(sign * highest.value, 0)];
  const toX = (/** @type {number} */ x) => CHART.left + ((CHART.right - CHART.left) * x) / length;
  const toY = (/** @type {number} */ value) => CHART.bottom - ((CHART.bottom - CHART.top) * (sign * value - low)) / (high - low);

  const svg = createSvg("svg", { viewBox: `0 0 ${CHART.width} ${CHART.height}`, role: "img" });
  svg.append(createSvg("text", { x: CHART.left, y: 13, "font-weight": "bold" }, quantity.heading));
  const ordinates = trace.ordinates(48);
  const bounds = /** @type {("lower" | "upper")[]} */ (trace.outline.length ? ["lower", "upper"] : ["upper"]);
  for (const bound of bounds) {
    const outline = [[0, 0], ...ordinates.map((it) => [it.x, it[bound]]), [length, 0]].map(([x, value]) => `${toX(x)},${toY(value)}`);
    svg.append(createSvg("polygon", { points: outline.join(" "), fill: COLOURS.diagram, "fill-opacity": 0.14, stroke: COLOURS.diagram }));
  }
  svg.append(createSvg("path", { d: `M${CHART.left} ${toY(0)}H${CHART.right}`, stroke: COLOURS.ink, "stroke-width": 1.5 }));
  for (const [extreme, side] of /** @type {const} */ ([[highest, 1], [lowest, -1]])) {
    if (side * sign * extreme.value <= 0) continue;
    const isLevel = trace.isLevel(extreme);
    const [where, y] = [isLevel ? length / 2 : extreme.x, toY(extreme.value)];
    const anchor = ["start", "middle", "end"][Math.min(2, Math.floor((3 * where) / length))];
    if (!isLevel) svg.append(createSvg("circle", { cx: toX(where), cy: y, r: 2.2, fill: COLOURS.diagram }));
    svg.append(createSvg("text", { x: toX(where), y: y + (side > 0 ? -6 : 14), "text-anchor": anchor }, caption(extreme, isLevel)));
  }
  return svg;
}

/**
 * The releases of an element's ends, and the supports at its nodes.
 * @param {Structure} structure
 * @param {number} element
 */
function describeEnds(structure, element) {
  const { joints, supports, nodeIds } = structure;
  const lines = structure.nodesOf(element).flatMap((node, end) => {
    const release = end < 2 ? joints.distinct[joints.of[joints.ends.indexOf(2 * element + end)]] : undefined;
    const support = supports.distinct[supports.of[supports.nodes.indexOf(node)]];
    return [release && `End at ${nodeIds[node]}: ${release.words}`, support && `Support at ${nodeIds[node]}: ${support.words}`];
  });
  return lines.flatMap((line) => (line ? [create("p", { className: "hint" }, line)] : []));
}

/**
 * @param {Structure} structure
 * @param {number} element
 * @param {View} view
 * @param {boolean} flip Whether moments go on the compression side.
 * @returns {Node[]}
 */
function describeMember(structure, element, { results, isPeak }, flip) {
  const sheet = results.sheets[2];
  const traces = tracesOf(results.diagrams, element).filter(({ peak }) => peak > 0);
  const charts = traces.map((trace) => chart(trace, flip, (extreme, isLevel) => {
    // An envelope's sheet has the least of each quantity, and then its greatest.
    const columns = sheet.columns.filter(({ quantity, by }) => by && quantity === trace.quantity.heading);
    const governing = columns[extreme === trace.least ? 0 : 1]?.by?.[element];
    const place = isLevel ? "" : ` at ${formatNumber(extreme.x)} ${structure.lengthUnit}`.trimEnd();
    return formatNumber(extreme.value) + place + (governing === undefined ? "" : `, ${sheet.names[governing]}`);
  }));
  const isCharted = (/** @type {Column} */ column) => traces.some(({ quantity }) => quantity.heading === column.quantity);
  const rows = sheet.columns.filter((column) => !Number.isNaN(column.values[element]) && !isCharted(column)).map(({ heading, values, by }) => {
    const governing = by ? [create("td", { className: "key aside" }, values[element] ? sheet.names[by[element]] : "")] : [];
    return create("tr", {}, create("td", { className: "key" }, heading), create("td", {}, formatNumber(values[element])), ...governing);
  });
  const nodes = structure.nodesOf(element).map((node) => structure.nodeIds[node]);
  const place = nodes.length === 2 ? `from node ${nodes[0]}${traces.length ? " (left)" : ""} to node ${nodes[1]}` : `on nodes ${nodes.join(", ")}`;
  return [
    create("h3", {}, `Member ${structure.elementIds[element]}`),
    create("p", {}, `${structure.kindAt(element).name} ${place}`),
    ...describeEnds(structure, element),
    ...charts,
    ...(rows.length ? [create("table", { className: "listing" }, create("tbody", {}, ...rows))] : []),
    ...(isPeak ? [create("p", { className: "hint" }, "These are the sizes of peaks, which have either sign.")] : []),
  ];
}
