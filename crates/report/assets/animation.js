// Swings the viewer's structure to and fro in a buckled shape or a natural mode.
/* exported ShapeAnimation */
"use strict";

/** The milliseconds of one swing to and fro, whatever the true period. */
const CYCLE = 1800;
/** The largest motion, as a fraction of the structure's size. */
const SWING = 0.06;

class ShapeAnimation {
  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    /** @type {Shapes} */
    this.data = readJson("shapes");
    /** The nodes, and then the points inside members. */
    this.rest = Float64Array.from([...viewer.structure.positions, ...this.data.points]);
    /** @type {Shape | null} */
    this.shape = null;
    const stillness = window.matchMedia("(prefers-reduced-motion: reduce)");
    this.isPlaying = !stillness.matches;
    this.request = 0;
    this.button = byId("pause", HTMLButtonElement);
    this.button.addEventListener("click", () => this.play(!this.isPlaying));
    stillness.addEventListener("change", () => this.play(this.isPlaying && !stillness.matches));
  }

  /** @param {Shape | null} shape Null for none. */
  show(shape) {
    this.shape = shape;
    this.button.hidden = !shape;
    this.play(this.isPlaying);
  }

  /**
   * When paused, the shape stands at its full swing.
   * @param {boolean} isPlaying
   */
  play(isPlaying) {
    this.isPlaying = isPlaying;
    this.button.textContent = isPlaying ? "Pause" : "Play";
    cancelAnimationFrame(this.request);
    const { shape } = this;
    if (!shape) return;
    const started = performance.now();
    const pose = (/** @type {number} */ now) => {
      const swing = SWING * Math.cos((2 * Math.PI * (now - started)) / CYCLE);
      const positions = this.rest.map((position, at) => position + swing * shape.motion[at]);
      this.viewer.pose = new Pose(this.viewer.structure, positions, this.data.starts);
      this.viewer.redraw();
      if (isPlaying) this.request = requestAnimationFrame(pose);
    };
    pose(started);
  }
}
