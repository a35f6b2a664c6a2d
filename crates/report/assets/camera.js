// Where the reader looks from: a parallel projection that can be turned, moved and zoomed.
/* exported Camera */
"use strict";

/**
 * @typedef {{azimuth: number, elevation: number}} Angles In radians.
 *
 * @typedef {object} Projection
 * @property {Point} origin Where the structure's centre lies, in pixels of the page.
 * @property {number} scale Pixels for each unit of position.
 * @property {Vec3} right The global vector that points to the right.
 * @property {Vec3} up
 * @property {Vec3} toward The one that points at the reader.
 */

/** The pixels left around the structure for its supports, loads and diagrams, if the canvas can spare them. */
const MARGIN = { across: 105, down: 75 };
/** A structure that is seen as a point still needs room to move in: this fraction of its size. */
const LEAST_EXTENT = 0.15;

class Camera {
  /** @param {Structure} structure */
  constructor(structure) {
    this.structure = structure;
    /** @type {Angles} */
    this.angles = { azimuth: 0, elevation: 0 };
    this.zoom = 1;
    /** In pixels of the page. */
    this.shift = Point.ZERO;
    /** The box around the structure as it was last framed, in units of position. */
    this.frame = { middle: Point.ZERO, width: 1, height: 1 };
    this.reset();
  }

  reset() {
    this.lookFrom(this.structure.isPlane ? { azimuth: 0, elevation: 0 } : { azimuth: 0.59, elevation: 0.45 });
  }

  /**
   * A plan or an elevation.
   * @param {number} axis
   */
  lookAlong(axis) {
    const isPlan = axis === this.structure.up;
    this.lookFrom({ azimuth: axis === 0 ? Math.PI / 2 : 0, elevation: isPlan ? Math.PI / 2 : 0 });
  }

  /**
   * Turns to these angles, and frames the whole structure.
   * @param {Angles} angles
   */
  lookFrom(angles) {
    Object.assign(this, { angles, zoom: 1, shift: Point.ZERO });
    const { positions } = this.structure.rest;
    const [across, upward] = this.axes().slice(0, 2).map(([x, y, z]) => {
      let [low, high] = [Infinity, -Infinity];
      for (let at = 0; at < positions.length; at += 3) {
        const reach = x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
        low = Math.min(low, reach);
        high = Math.max(high, reach);
      }
      return { middle: (low + high) / 2, extent: Math.max(high - low, LEAST_EXTENT) };
    });
    this.frame = { middle: new Point(across.middle, -upward.middle), width: across.extent, height: upward.extent };
  }

  /**
   * @param {number} factor
   * @param {Point} about In pixels from the centre of the canvas.
   */
  zoomBy(factor, about) {
    const change = Math.min(Math.max(this.zoom * factor, 0.2), 500) / this.zoom;
    this.zoom *= change;
    this.shift = about.toward(this.shift, change);
  }

  /**
   * @param {Point} step
   * @param {boolean} slides Whether to move the structure instead of turning it.
   */
  drag(step, slides) {
    if (slides || this.structure.isPlane) {
      this.shift = this.shift.plus(step);
      return;
    }
    const elevation = Math.min(Math.max(this.angles.elevation + step.y / 150, -Math.PI / 2), Math.PI / 2);
    this.angles = { azimuth: this.angles.azimuth - step.x / 150, elevation };
  }

  /** The global vectors that point right, up and toward the reader. */
  axes() {
    const { azimuth, elevation } = this.angles;
    const [sa, ca, se, ce] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
    const withZUp = [[ca, sa, 0], [-sa * se, ca * se, ce], [sa * ce, -ca * ce, se]];
    return this.structure.up === 2 ? withZUp : withZUp.map(([x, y, z]) => [x, z, -y]);
  }

  /**
   * @param {number} width Of the canvas, in pixels of the page.
   * @param {number} height
   * @returns {Projection}
   */
  projection(width, height) {
    const room = (/** @type {number} */ extent, /** @type {number} */ margin) => Math.max(extent - 2 * margin, 0.7 * extent);
    const scale = this.zoom * Math.min(room(width, MARGIN.across) / this.frame.width, room(height, MARGIN.down) / this.frame.height);
    const [right, up, toward] = this.axes();
    return { origin: new Point(width / 2, height / 2).plus(this.shift).plus(this.frame.middle, -scale), scale, right, up, toward };
  }
}
