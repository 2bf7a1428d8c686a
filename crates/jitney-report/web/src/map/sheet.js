// A canvas that lies on a Leaflet map and moves with it.

import { h, pen } from "#web/common/dom.js";

/** @typedef {import("#web/data/roads.js").Point} Point */

/** How far the canvas reaches beyond each side of the map, as a share of it, so that a drag shows no gap. */
const MARGIN = 0.1;

export class Sheet {
  /** @param {import("leaflet").Map} map */
  constructor(map) {
    this.map = map;
    this.canvas = h("canvas", { class: "leaflet-zoom-animated" });
    this.pen = pen(this.canvas);
    /** The canvas's size in CSS pixels, the place of its top left corner, and its pixels to a metre. */
    this.width = this.height = this.west = this.north = this.scale = 0;
    this.density = 1;
    map.getPanes().overlayPane.append(this.canvas);
    map.on("zoomanim", (event) => this.#stretch(event.center, event.zoom));
    map.on("zoom", () => this.#stretch(map.getCenter(), map.getZoom()));
  }

  /** Covers the present view, and is then blank. */
  fit() {
    const size = this.map.getSize();
    const corner = this.map.containerPointToLayerPoint(size.multiplyBy(-MARGIN).round());
    ({ lng: this.west, lat: this.north } = this.map.layerPointToLatLng(corner));
    ({ x: this.width, y: this.height } = size.multiplyBy(1 + 2 * MARGIN).round());
    this.scale = 2 ** this.map.getZoom();
    window.L.DomUtil.setPosition(this.canvas, corner);
    const density = (this.density = Math.min(2, window.devicePixelRatio));
    Object.assign(this.canvas, { width: this.width * density, height: this.height * density });
    Object.assign(this.canvas.style, { width: `${this.width}px`, height: `${this.height}px` });
    this.pen.scale(density, density);
    this.pen.lineJoin = this.pen.lineCap = "round";
  }

  /**
   * While a zoom is under way the picture is only stretched.
   * @param {import("leaflet").LatLng} centre
   * @param {number} zoom
   */
  #stretch(centre, zoom) {
    const fromCentre = this.map
      .project([this.north, this.west], zoom)
      .subtract(this.map.project(centre, zoom));
    const corner = this.map.containerPointToLayerPoint(fromCentre.add(this.map.getSize().divideBy(2)));
    window.L.DomUtil.setTransform(this.canvas, corner, 2 ** zoom / this.scale);
  }

  clear() {
    this.pen.clearRect(0, 0, this.width, this.height);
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
