// Paints projected elements on a canvas.
/* exported paintPixels, paintSmooth, shadeOf */
"use strict";

/**
 * @typedef {object} Picture
 * @property {Pose} pose
 * @property {Uint32Array} elements Those to paint.
 * @property {boolean} isThin Whether they are a slice without thickness, in which none hides another.
 * @property {Float32Array} screen Each point's x and y in pixels, and its nearness from −0.5 to 0.5.
 * @property {Float32Array} levels Each element's value from −1 to 1; NaN for none.
 * @property {Set<number>} slack The elements that are drawn dashed.
 * @property {number} ratio Pixels of the canvas for each of the page.
 */

/** Okabe and Ito's blue and vermilion, which colour-blind readers can tell apart. */
const POSITIVE = [0, 114, 178];
const NEGATIVE = [213, 94, 0];
const NEUTRAL = [175, 175, 175];
const PLAIN = [90, 90, 90];
/** The length in pixels of a dash of a slack member. */
const DASH = 4;

/**
 * The red, green and blue of a level.
 * @param {number} level
 */
function shadeOf(level) {
  if (Number.isNaN(level)) return PLAIN;
  const strength = Math.sqrt(Math.abs(level));
  return (level < 0 ? NEGATIVE : POSITIVE).map((part, at) => Math.round(NEUTRAL[at] + (part - NEUTRAL[at]) * strength));
}

/**
 * Smooth lines from back to front, for a model of modest size.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 */
function paintSmooth(context, { pose, elements, isThin, screen, levels, slack, ratio }) {
  const { structure } = pose;
  const paths = Array.from(elements, (element) => {
    const path = pose.pathOf(element);
    return { element, path, nearness: path.reduce((sum, point) => sum + screen[3 * point + 2], 0) / path.length };
  });
  const weight = ratio * (elements.length > 400 && !isThin ? 0.8 : elements.length > 40 ? 1.5 : 2);
  for (const { element, path } of paths.sort((a, b) => a.nearness - b.nearness)) {
    const points = path.map((point) => new Point(screen[3 * point], screen[3 * point + 1]));
    const { isSpring } = structure.kindAt(element);
    context.beginPath();
    (isSpring ? zigzag(points[0], points[1], 6 * ratio) : points).forEach(({ x, y }) => context.lineTo(x, y));
    context.setLineDash(slack.has(element) ? [DASH * ratio, 1.5 * DASH * ratio] : []);
    context.strokeStyle = context.fillStyle = `rgb(${shadeOf(levels[element]).join()})`;
    context.lineWidth = isSpring ? weight : weight * (1 + 1.5 * (Math.abs(levels[element]) || 0));
    if (structure.isArea(element)) {
      context.closePath();
      context.fill();
      context.strokeStyle = "#fff";
      context.lineWidth = 0.5 * ratio;
    }
    context.stroke();
  }
  context.setLineDash([]);
}

/**
 * The part of a line, as fractions of its length, that lies between 0 and `limit` along one axis.
 * @param {number} start
 * @param {number} change
 * @param {number} limit
 */
function visiblePart(start, change, limit) {
  if (change === 0) return start < 0 || start > limit ? [1, 0] : [0, 1];
  const [a, b] = [-start / change, (limit - start) / change];
  return [Math.max(0, Math.min(a, b)), Math.min(1, Math.max(a, b))];
}

/**
 * Lines one pixel wide, with a depth buffer. The canvas's own lines take seconds for a large lattice.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 */
function paintPixels(context, { pose, elements, screen, levels, slack }) {
  const { width, height } = context.canvas;
  const image = context.createImageData(width, height);
  const depths = new Float32Array(width * height).fill(-Infinity);
  const owners = new Int32Array(width * height).fill(-1);
  let element = 0;
  /** @type {(from: number, to: number) => void} */
  const line = (from, to) => {
    const x = screen[3 * from], y = screen[3 * from + 1], z = screen[3 * from + 2];
    const dx = screen[3 * to] - x, dy = screen[3 * to + 1] - y, dz = screen[3 * to + 2] - z;
    const across = visiblePart(x, dx, width - 1), down = visiblePart(y, dy, height - 1);
    const step = 1 / Math.max(Math.abs(dx), Math.abs(dy), 1);
    const isDashed = slack.has(element);
    for (let t = Math.max(across[0], down[0]), end = Math.min(across[1], down[1]); t <= end; t += step) {
      if (isDashed && Math.floor(t / step / DASH) % 2) continue;
      const pixel = Math.round(y + t * dy) * width + Math.round(x + t * dx);
      if (z + t * dz > depths[pixel]) {
        depths[pixel] = z + t * dz;
        owners[pixel] = element;
      }
    }
  };
  for (element of elements) pose.forEachEdge(element, line);

  const palette = Array.from({ length: 129 }, (_, at) => shadeOf(at / 64 - 1));
  for (let pixel = 0; pixel < owners.length; pixel++) {
    if (owners[pixel] < 0) continue;
    const shade = palette[Math.round(64 * (levels[owners[pixel]] + 1))] ?? PLAIN;
    for (let part = 0; part < 3; part++) image.data[4 * pixel + part] = shade[part];
    // Distant bars fade, which is all that shows the shape of a solid lattice.
    image.data[4 * pixel + 3] = 250 + 300 * depths[pixel];
  }
  context.putImageData(image, 0, 0);
}
