// A view of the structure that can be turned, moved and zoomed, and whose elements can be picked.
/* exported Viewer */
"use strict";

/** With more elements than this, lines are painted pixel by pixel. */
const MOST_SMOOTH = 5000;
/** How far from an element, in pixels, a click still picks it. */
const REACH = 8;

class Viewer {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Structure} structure
   * @param {(element: number) => void} onPick
   */
  constructor(canvas, structure, onPick) {
    this.canvas = canvas;
    this.structure = structure;
    this.onPick = onPick;
    /** @type {Numbers} */
    this.positions = structure.positions;
    this.levels = new Float32Array(structure.elementIds.length).fill(NaN);
    this.screen = new Float32Array(structure.positions.length);
    /** @type {Set<number>} */
    this.slack = new Set();
    this.picked = -1;
    this.isDue = false;
    this.camera = this.home();
    this.listen();
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** The first view: angles in radians, and a shift in pixels of the page. */
  home() {
    const [azimuth, elevation] = this.structure.isPlane ? [0, 0] : [0.59, 0.45];
    return { azimuth, elevation, zoom: 1, x: 0, y: 0 };
  }

  reset() {
    this.camera = this.home();
    this.redraw();
  }

  /**
   * Zooms about a point, given in pixels from the centre.
   * @param {number} factor
   */
  zoom(factor, x = 0, y = 0) {
    const { camera } = this;
    const change = Math.min(Math.max(camera.zoom * factor, 0.2), 500) / camera.zoom;
    Object.assign(camera, { zoom: camera.zoom * change, x: x + (camera.x - x) * change, y: y + (camera.y - y) * change });
    this.redraw();
  }

  /**
   * @param {number} dx
   * @param {number} dy
   * @param {boolean} slides Whether to move the structure instead of turning it.
   */
  drag(dx, dy, slides) {
    const { camera } = this;
    if (slides || this.structure.isPlane) {
      camera.x += dx;
      camera.y += dy;
    } else {
      camera.azimuth -= dx / 150;
      camera.elevation = Math.min(Math.max(camera.elevation + dy / 150, -Math.PI / 2), Math.PI / 2);
    }
    this.redraw();
  }

  listen() {
    const { canvas } = this;
    /** @type {{x: number, y: number, travel: number} | null} */
    let held = null;
    canvas.addEventListener("pointerdown", (event) => {
      held = { x: event.clientX, y: event.clientY, travel: 0 };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!held) return;
      const [dx, dy] = [event.clientX - held.x, event.clientY - held.y];
      held = { x: event.clientX, y: event.clientY, travel: held.travel + Math.hypot(dx, dy) };
      this.drag(dx, dy, event.shiftKey);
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
      const [x, y] = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
      this.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, x, y);
    }, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      /** @type {Record<string, [number, number] | undefined>} */
      const steps = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };
      const step = steps[event.key];
      if (!step) return;
      event.preventDefault();
      this.drag(...step, event.shiftKey);
    });
  }

  /**
   * The global vectors that point right, up and toward the reader.
   * @param {{azimuth: number, elevation: number}} angles
   */
  axes({ azimuth, elevation }) {
    const [sa, ca, se, ce] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
    const withZUp = [[ca, sa, 0], [-sa * se, ca * se, ce], [sa * ce, -ca * ce, se]];
    return this.structure.up === 2 ? withZUp : withZUp.map(([x, y, z]) => [x, z, -y]);
  }

  /** Pixels for each unit of position, such that the first view fills the canvas. */
  fit() {
    const [right, up] = this.axes(this.home());
    const all = this.structure.positions;
    let [across, down] = [1e-3, 1e-3];
    for (let at = 0; at < all.length; at += 3) {
      across = Math.max(across, Math.abs(right[0] * all[at] + right[1] * all[at + 1] + right[2] * all[at + 2]));
      down = Math.max(down, Math.abs(up[0] * all[at] + up[1] * all[at + 1] + up[2] * all[at + 2]));
    }
    return 0.42 * Math.min(this.canvas.width / across, this.canvas.height / down);
  }

  /** @param {number} ratio */
  project(ratio) {
    if (this.screen.length !== this.positions.length) this.screen = new Float32Array(this.positions.length);
    const { camera, canvas, positions, screen } = this;
    const scale = this.fit() * camera.zoom;
    const factors = [scale, -scale, 1];
    const shifts = [canvas.width / 2 + camera.x * ratio, canvas.height / 2 + camera.y * ratio, 0];
    this.axes(camera).forEach(([x, y, z], axis) => {
      for (let at = 0; at < positions.length; at += 3) {
        screen[at + axis] = shifts[axis] + factors[axis] * (x * positions[at] + y * positions[at + 1] + z * positions[at + 2]);
      }
    });
  }

  /**
   * The element at a point of the page: the nearest to the reader of those about equally close.
   * @param {number} pageX
   * @param {number} pageY
   */
  elementAt(pageX, pageY) {
    const { screen, structure } = this;
    const ratio = this.canvas.width / this.canvas.clientWidth;
    let [best, leastCost] = [-1, Infinity];
    for (let element = 0; element < this.levels.length; element++) {
      let [edges, turns] = [0, 0];
      structure.forEachEdge(element, (from, to) => {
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

  draw() {
    const { canvas, structure, levels, slack } = this;
    const context = canvas.getContext("2d");
    if (!context || !canvas.clientWidth) return;
    const isSmooth = levels.length <= MOST_SMOOTH;
    const ratio = isSmooth ? window.devicePixelRatio : 1;
    canvas.width = Math.round(canvas.clientWidth * ratio);
    canvas.height = Math.round(canvas.clientHeight * ratio);
    context.lineCap = context.lineJoin = "round";
    this.project(ratio);
    const { screen } = this;
    (isSmooth ? paintSmooth : paintPixels)(context, { structure, screen, levels, slack, ratio });

    // Supports go behind, or those at the back would show through a solid lattice.
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = "#1a1a1a";
    const size = (structure.supports.length > 60 ? 2 : 6) * ratio;
    for (const node of structure.supports) {
      context.beginPath();
      for (const [dx, dy] of [[0, 0], [1, 1.7], [-1, 1.7]]) {
        context.lineTo(screen[3 * node] + dx * size, screen[3 * node + 1] + dy * size);
      }
      context.fill();
    }
    context.globalCompositeOperation = "source-over";
    if (this.picked >= 0) {
      context.beginPath();
      structure.forEachEdge(this.picked, (from, to) => {
        context.moveTo(screen[3 * from], screen[3 * from + 1]);
        context.lineTo(screen[3 * to], screen[3 * to + 1]);
      });
      for (const [colour, width] of /** @type {const} */ ([["#1a1a1a", 8], ["#f0e442", 4]])) {
        context.strokeStyle = colour;
        context.lineWidth = width * ratio;
        context.stroke();
      }
    }
    this.drawAxes(context, ratio);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} ratio
   */
  drawAxes(context, ratio) {
    const [right, up] = this.axes(this.camera);
    context.setTransform(ratio, 0, 0, ratio, 45 * ratio, this.canvas.height - 45 * ratio);
    Object.assign(context, { strokeStyle: "#555", fillStyle: "#555", lineWidth: 1, font: "12px sans-serif" });
    Object.assign(context, { textAlign: "center", textBaseline: "middle" });
    [...(this.structure.isPlane ? "xy" : "xyz")].forEach((name, axis) => {
      context.beginPath();
      context.moveTo(0, 0);
      context.lineTo(26 * right[axis], -26 * up[axis]);
      context.stroke();
      context.fillText(name, 35 * right[axis], -35 * up[axis]);
    });
  }
}
