// A view of the structure that can be turned, moved and zoomed, and whose elements can be picked.
/* exported Viewer */
"use strict";

/**
 * What is drawn besides the members.
 * @typedef {{behind: (sketch: Sketch) => void, inFront: (sketch: Sketch) => void}} Layers
 */

/** With more elements shown than this, lines are painted pixel by pixel. */
const MOST_SMOOTH = 5000;
/** How far from an element, in pixels, a click still picks it. */
const REACH = 8;

class Viewer {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Structure} structure
   * @param {Shown} shown
   * @param {Layers} layers
   * @param {(element: number) => void} onPick
   */
  constructor(canvas, structure, shown, layers, onPick) {
    this.canvas = canvas;
    this.structure = structure;
    this.shown = shown;
    this.layers = layers;
    this.onPick = onPick;
    this.pose = structure.rest;
    /** @type {Float32Array} */
    this.levels = new Float32Array(structure.elementIds.length).fill(NaN);
    this.screen = new Float32Array(0);
    /** @type {Set<number>} */
    this.slack = new Set();
    this.picked = -1;
    this.isDue = false;
    this.camera = new Camera(structure);
    this.listen();
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  listen() {
    const { canvas, camera } = this;
    /** @type {{at: Point, travel: number} | null} */
    let held = null;
    canvas.addEventListener("pointerdown", (event) => {
      held = { at: new Point(event.clientX, event.clientY), travel: 0 };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!held) return;
      const at = new Point(event.clientX, event.clientY);
      const step = at.minus(held.at);
      held = { at, travel: held.travel + step.length };
      camera.drag(step, event.shiftKey);
      this.redraw();
    });
    canvas.addEventListener("pointerup", (event) => {
      if (held && held.travel < 4) this.onPick(this.elementAt(event.offsetX, event.offsetY));
      held = null;
    });
    canvas.addEventListener("pointercancel", () => (held = null));
    canvas.addEventListener("wheel", (event) => {
      // Until the reader has clicked on it, the wheel scrolls the page as usual.
      if (document.activeElement !== canvas && !event.ctrlKey) return;
      event.preventDefault();
      const about = new Point(event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
      camera.zoomBy(event.deltaY < 0 ? 1.15 : 1 / 1.15, about);
      this.redraw();
    }, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      /** @type {Record<string, [number, number] | undefined>} */
      const steps = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };
      const step = steps[event.key];
      if (!step) return;
      event.preventDefault();
      camera.drag(new Point(...step), event.shiftKey);
      this.redraw();
    });
  }

  /**
   * Finds each point of the pose in pixels of the canvas.
   * @param {Projection} projection
   * @param {number} ratio
   */
  project({ origin, scale, right, up, toward }, ratio) {
    const { positions } = this.pose;
    if (this.screen.length !== positions.length) this.screen = new Float32Array(positions.length);
    const { screen } = this;
    const shifts = [ratio * origin.x, ratio * origin.y, 0];
    [Vector.scale(right, ratio * scale), Vector.scale(up, -ratio * scale), toward].forEach(([x, y, z], axis) => {
      for (let at = 0; at < positions.length; at += 3) {
        screen[at + axis] = shifts[axis] + x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
      }
    });
  }

  /**
   * The element shown at a point of the page: the nearest to the reader of those about equally close.
   * @param {number} pageX
   * @param {number} pageY
   */
  elementAt(pageX, pageY) {
    const { screen, structure, pose } = this;
    const ratio = this.canvas.width / this.canvas.clientWidth;
    let [best, leastCost] = [-1, Infinity];
    for (const element of this.shown.elements) {
      let [edges, turns] = [0, 0];
      pose.forEachEdge(element, (from, to) => {
        const [x, y] = [pageX * ratio - screen[3 * from], pageY * ratio - screen[3 * from + 1]];
        const [dx, dy] = [screen[3 * to] - screen[3 * from], screen[3 * to + 1] - screen[3 * from + 1]];
        const t = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
        const distance = Math.hypot(x - t * dx, y - t * dy) / ratio;
        const cost = distance - 20 * ((1 - t) * screen[3 * from + 2] + t * screen[3 * to + 2]);
        if (distance <= REACH && cost < leastCost) [best, leastCost] = [element, cost];
        edges += 1;
        turns += Math.sign(x * dy - y * dx);
      });
      if (best < 0 && structure.isArea(element) && Math.abs(turns) === edges) best = element;
    }
    return best;
  }

  /** Draws before the next frame, however often it is asked. */
  redraw() {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.draw();
    });
  }

  get isSmooth() {
    return this.shown.elements.length <= MOST_SMOOTH;
  }

  draw() {
    const { canvas, pose, levels, slack, isSmooth } = this;
    const context = canvas.getContext("2d");
    if (!context || !canvas.clientWidth) return;
    const ratio = isSmooth ? window.devicePixelRatio : 1;
    canvas.width = Math.round(canvas.clientWidth * ratio);
    canvas.height = Math.round(canvas.clientHeight * ratio);
    context.lineCap = context.lineJoin = "round";
    const sketch = new Sketch(context, this);
    this.project(sketch.projection, ratio);
    const { elements, isThin } = this.shown;
    const picture = { pose, elements, isThin, screen: this.screen, levels, slack, ratio };
    if (isSmooth) {
      context.scale(ratio, ratio);
      this.layers.behind(sketch);
      context.resetTransform();
      paintSmooth(context, picture);
      context.scale(ratio, ratio);
    } else {
      // Pixels replace whatever lies under them, so what is behind them comes afterwards.
      paintPixels(context, picture);
      context.globalCompositeOperation = "destination-over";
      this.layers.behind(sketch);
      context.globalCompositeOperation = "source-over";
    }
    if (this.picked >= 0) {
      const path = pose.pathOf(this.picked).map((point) => sketch.posed(point));
      sketch.trace([this.structure.isArea(this.picked) ? [...path, path[0]] : path]);
      sketch.ink({ colour: COLOURS.ink, width: 8 });
      sketch.ink({ colour: "#f0e442", width: 4 });
    }
    this.layers.inFront(sketch);
    this.drawAxes(sketch);
    sketch.writeLabels();
    this.writeKey(sketch.notes);
  }

  /** @param {Sketch} sketch */
  drawAxes(sketch) {
    const origin = new Point(30, sketch.height - 30);
    [[1, 0, 0], [0, 1, 0], [0, 0, 1]].forEach((axis, at) => {
      const side = sketch.direction(axis);
      if (!side) return;
      const tip = origin.plus(sketch.along(axis), 20);
      sketch.line([origin, tip], { colour: COLOURS.note, width: 1 });
      sketch.labels.push({ text: "xyz"[at], colour: COLOURS.note, places: [{ at: tip.plus(side, -3), side }], rank: 0, isOptional: true });
    });
  }

  /**
   * Says under the canvas what its symbols mean.
   * @param {Map<string, string>} notes
   */
  writeKey(notes) {
    const key = byId("key", HTMLElement);
    if (key.textContent === Array.from(notes.keys()).join("")) return;
    key.replaceChildren(...Array.from(notes, ([text, colour]) => {
      const item = create("li", {}, text);
      item.style.setProperty("--swatch", colour);
      return item;
    }));
  }
}
