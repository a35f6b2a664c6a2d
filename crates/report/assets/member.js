// The values and diagrams of the picked element.
/* exported describeMember */
"use strict";

/**
 * @typedef {object} Trace One diagram under one case.
 * @property {Quantity} quantity
 * @property {[number, number][]} extremes Where the least and the greatest value fall, and those values.
 * @property {[number, number][]} points
 */

const CHART = { width: 340, height: 124, left: 8, right: 332, top: 36, bottom: 102 };

/**
 * Reads an element's diagrams from the run of numbers that holds them all.
 * @param {Diagrams | null} diagrams
 * @param {number} element
 */
function tracesOf(diagrams, element) {
  /** @type {Trace[]} */
  const traces = [];
  if (!diagrams) return traces;
  const { quantities, starts, numbers } = diagrams;
  let at = starts[element];
  const take = (/** @type {number} */ count) => Array.from(numbers.subarray(at, (at += count)));
  while (at < starts[element + 1]) {
    const [quantity, least, whereLeast, greatest, whereGreatest, pieces] = take(6);
    /** @type {[number, number][]} */
    const points = [];
    for (let piece = 0, start = 0; piece < pieces; piece++) {
      const [end, count] = take(2);
      const coefficients = take(count);
      const steps = count > 2 ? Math.ceil(48 / pieces) + 4 : 1;
      for (let step = 0; step <= steps; step++) {
        const t = step / steps;
        points.push([start + t * (end - start), coefficients.reduceRight((sum, next) => sum * t + next, 0)]);
      }
      start = end;
    }
    traces.push({ quantity: quantities[quantity], extremes: [[whereLeast, least], [whereGreatest, greatest]], points });
  }
  return traces;
}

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
 * One quantity under one or more cases, with its extremes marked.
 * @param {Trace[]} traces
 * @param {string} unit The unit of length.
 * @param {boolean} flip Whether moments go on the compression side.
 */
function chart(traces, unit, flip) {
  const { quantity, points } = traces[0];
  const length = points[points.length - 1][0];
  const sign = quantity.hangs && !flip ? -1 : 1;
  const extremes = traces.flatMap((trace) => trace.extremes).sort((a, b) => sign * (a[1] - b[1]));
  const [lowest, highest] = [extremes[0], extremes[extremes.length - 1]];
  const [low, high] = [Math.min(sign * lowest[1], 0), Math.max(sign * highest[1], 0)];
  const toX = (/** @type {number} */ x) => CHART.left + ((CHART.right - CHART.left) * x) / length;
  const toY = (/** @type {number} */ value) => CHART.bottom - ((CHART.bottom - CHART.top) * (sign * value - low)) / (high - low);

  const svg = createSvg("svg", { viewBox: `0 0 ${CHART.width} ${CHART.height}`, role: "img" });
  svg.append(createSvg("text", { x: CHART.left, y: 13, "font-weight": "bold" }, quantity.heading));
  for (const trace of traces) {
    const outline = [[0, 0], ...trace.points, [length, 0]].map(([x, value]) => `${toX(x)},${toY(value)}`);
    const style = { fill: "#0072b2", "fill-opacity": 0.18 / Math.sqrt(traces.length), stroke: "#0072b2" };
    svg.append(createSvg("polygon", { points: outline.join(" "), ...style }));
  }
  const axis = `M${CHART.left} ${toY(0)}H${CHART.right}`;
  svg.append(createSvg("path", { d: axis, stroke: "#1a1a1a", "stroke-width": 1.5 }));
  const isLevel = formatNumber(lowest[1]) === formatNumber(highest[1]);
  for (const [[x, value], side] of /** @type {const} */ ([[highest, 1], [lowest, -1]])) {
    if (side * sign * value <= 0) continue;
    const where = isLevel ? length / 2 : x;
    const anchor = ["start", "middle", "end"][Math.min(2, Math.floor((3 * where) / length))];
    const text = isLevel ? formatNumber(value) : `${formatNumber(value)} at ${formatNumber(x)} ${unit}`;
    if (!isLevel) svg.append(createSvg("circle", { cx: toX(x), cy: toY(value), r: 2.2, fill: "#0072b2" }));
    svg.append(createSvg("text", { x: toX(where), y: toY(value) + (side > 0 ? -6 : 14), "text-anchor": anchor }, text));
  }
  return svg;
}

/**
 * @param {Structure} structure
 * @param {number} element
 * @param {Sheet} sheet The element results of the chosen view.
 * @param {Results[]} sources The results whose diagrams to draw over one another.
 * @param {boolean} flip Whether moments go on the compression side.
 * @returns {Node[]}
 */
function describeMember(structure, element, sheet, sources, flip) {
  const nodes = structure.nodesOf(element).map((node) => structure.nodeIds[node]);
  const place = nodes.length === 2 ? `from node ${nodes[0]} (left) to node ${nodes[1]}` : `on nodes ${nodes.join(", ")}`;
  /** @type {Map<string, Trace[]>} */
  const groups = new Map();
  for (const trace of sources.flatMap(({ diagrams }) => tracesOf(diagrams, element))) {
    groups.set(trace.quantity.heading, [...(groups.get(trace.quantity.heading) ?? []), trace]);
  }
  const listed = sheet.columns.filter(({ values, quantity }) => !Number.isNaN(values[element]) && !groups.has(quantity));
  const rows = listed.map(({ heading, values }) =>
    create("tr", {}, create("td", { className: "key" }, heading), create("td", {}, formatNumber(values[element]))));
  return [
    create("h3", {}, `Member ${structure.elementIds[element]}`),
    create("p", {}, `${structure.kinds[structure.kindOf[element]].name} ${groups.size ? place : place.replace(" (left)", "")}`),
    ...Array.from(groups.values(), (traces) => chart(traces, structure.lengthUnit, flip)),
    ...(rows.length ? [create("table", { className: "listing" }, create("tbody", {}, ...rows))] : []),
  ];
}
