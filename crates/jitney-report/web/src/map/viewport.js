// The part of the plane that a map shows. Points are metres with y up, and pixels are CSS pixels with y down.

import { range } from "#web/data/roads.js";

/**
 * @typedef {import("#web/data/roads.js").Point} Point
 * @typedef {{ west: number, east: number, south: number, north: number }} Bounds
 */

/**
 * @param {Point[]} points Those without a position are left out.
 * @returns {Bounds | undefined}
 */
export function boundsOf(points) {
  const [west, east] = range(points.map((point) => point[0]));
  const [south, north] = range(points.map((point) => point[1]));
  return west <= east && south <= north ? { west, east, south, north } : undefined;
}

export class Viewport {
  /** @type {Point} */
  centre = [0, 0];
  /** A metre takes `2 ** zoom` pixels. */
  zoom = 0;
  minZoom = -24;
  maxZoom = 16;
  width = 0;
  height = 0;

  get scale() {
    return 2 ** this.zoom;
  }

  /** @returns {Point} */
  get middle() {
    return [this.width / 2, this.height / 2];
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  pixel([x, y]) {
    const { centre, middle, scale } = this;
    return [middle[0] + (x - centre[0]) * scale, middle[1] - (y - centre[1]) * scale];
  }

  /**
   * @param {Point} pixel
   * @returns {Point}
   */
  point([x, y]) {
    const { centre, middle, scale } = this;
    return [centre[0] + (x - middle[0]) / scale, centre[1] - (y - middle[1]) / scale];
  }

  /**
   * Moves the picture right and down by this many pixels.
   * @param {number} right
   * @param {number} down
   */
  panBy(right, down) {
    this.centre = this.point([this.width / 2 - right, this.height / 2 - down]);
  }

  /**
   * @param {number} levels Each doubles the scale.
   * @param {Point} pixel What is there stays there.
   */
  zoomBy(levels, pixel) {
    const fixed = this.point(pixel);
    this.zoom = this.#allowed(this.zoom + levels);
    const [x, y] = this.pixel(fixed);
    this.panBy(pixel[0] - x, pixel[1] - y);
  }

  /**
   * The closest zoom that shows all of `bounds`.
   * @param {Bounds} bounds
   * @param {number} padding Pixels to leave free on each side.
   */
  zoomToFit({ west, east, south, north }, padding = 0) {
    const room = (/** @type {number} */ pixels) => Math.max(1, pixels - 2 * padding);
    const scale = Math.min(room(this.width) / (east - west), room(this.height) / (north - south));
    return this.#allowed(Math.log2(scale));
  }

  /**
   * @param {Bounds} bounds
   * @param {number} padding
   * @param {number} maxZoom
   */
  fit(bounds, padding = 0, maxZoom = Infinity) {
    this.centre = [(bounds.west + bounds.east) / 2, (bounds.south + bounds.north) / 2];
    this.zoom = Math.min(maxZoom, this.zoomToFit(bounds, padding));
  }

  /** @param {number} zoom */
  #allowed(zoom) {
    return Math.min(this.maxZoom, Math.max(this.minZoom, zoom));
  }
}
