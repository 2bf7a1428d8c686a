// A canvas that lies on the map and moves with it.

import { context2d, h } from "#web/common/dom.js";

/** @typedef {import("#web/data/roads.js").Point} Point */

/** How far the canvas reaches beyond each side of the map, as a share of it, so that a drag shows no gap. */
const MARGIN = 0.1;

export class Layer {
  canvas = h("canvas");
  context = context2d(this.canvas);
  /** The canvas's size in CSS pixels. */
  width = 0;
  height = 0;
  /** The place of its top left corner. */
  west = 0;
  north = 0;
  /** CSS pixels to a metre, and the canvas's own pixels to a CSS pixel. */
  scale = 1;
  density = 1;

  /** @param {import("#web/map/viewport.js").Viewport} viewport */
  constructor(viewport) {
    this.viewport = viewport;
  }

  /** Covers the present view, and is then blank. */
  fit() {
    const { viewport, canvas, context } = this;
    const left = Math.round(viewport.width * MARGIN);
    const top = Math.round(viewport.height * MARGIN);
    [this.west, this.north] = viewport.point([-left, -top]);
    this.width = viewport.width + 2 * left;
    this.height = viewport.height + 2 * top;
    this.scale = viewport.scale;
    this.density = Math.min(2, window.devicePixelRatio);
    Object.assign(canvas, { width: this.width * this.density, height: this.height * this.density });
    Object.assign(canvas.style, {
      width: `${this.width}px`,
      height: `${this.height}px`,
      transform: `translate(${-left}px, ${-top}px)`,
    });
    context.scale(this.density, this.density);
    Object.assign(context, { lineJoin: "round", lineCap: "round" });
  }

  /** While the view moves, the picture is only shifted and stretched. */
  follow() {
    const [left, top] = this.viewport.pixel([this.west, this.north]);
    this.canvas.style.transform = `translate(${left}px, ${top}px) scale(${this.viewport.scale / this.scale})`;
  }

  clear() {
    this.context.clearRect(0, 0, this.width, this.height);
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  pixel([x, y]) {
    return [(x - this.west) * this.scale, (this.north - y) * this.scale];
  }

  /** @param {Point} pixel */
  covers([x, y]) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }
}
