// The map that the report and the live page share: roads, congestion, names and marks, each on a canvas of its own.

import { INK } from "#web/common/colours.js";
import { fill, h, pixelOf } from "#web/common/dom.js";
import { Camera } from "#web/map/camera.js";
import { listenToKeys, listenToWheel, ZoomButtons } from "#web/map/controls.js";
import { drawLabels } from "#web/map/labels.js";
import { Layer } from "#web/map/layer.js";
import { sprite } from "#web/map/marks.js";
import { Pointers } from "#web/map/pointers.js";
import { ScaleBar } from "#web/map/scale-bar.js";
import { drawStops } from "#web/map/stops.js";
import { Streets } from "#web/map/streets.js";
import { boundsOf, Viewport } from "#web/map/viewport.js";
import { drawWater } from "#web/map/water.js";

/**
 * @typedef {import("#web/data/roads.js").Point} Point
 * @typedef {import("#web/data/roads.js").Incident} Incident
 */

/** Congestion is redrawn after this many seconds of the day, but never in consecutive frames of a fast replay. */
const TRAFFIC_SECONDS = 180;
const TRAFFIC_PAUSE_MS = 400;
/** How near a click must be to a mark, in pixels. */
const REACH = matchMedia("(pointer: coarse)").matches ? 20 : 11;
/** Pixels left free around the first view, and around what is revealed. */
const HOME_PADDING = 16;
const REVEAL_PADDING = 70;
/** The room for the map on a printed page, in pixels. */
const PAPER = { width: 680, height: 470 };

/** @template Target What a mark stands for. */
export class MapView {
  /** @type {{ pixel: Point, target: Target }[]} */
  #targets = [];
  #traffic = { time: NaN, drawnAt: 0, timer: 0 };
  /** @type {string[]} The places and streets that are named in the present view. */
  names = [];
  /** Draws what moves, with `begin`, `line` and `mark`. */
  onDraw = () => {};
  /** @type {(target: Target | undefined, point: Point) => void} */
  onPick = () => {};

  /**
   * @param {HTMLElement} element
   * @param {import("#web/data/roads.js").Roads} roads
   * @param {{ credit: string | null, focus: Point[], vehicles: number,
   *   scenery?: import("#web/data/scenery.js").Scenery }} options `focus` is first in view.
   */
  constructor(element, roads, { credit, focus, vehicles, scenery }) {
    this.scenery = scenery;
    this.element = element;
    this.roads = roads;
    this.streets = new Streets(roads);
    this.vehicles = vehicles;
    this.radius = 0;
    this.viewport = new Viewport();
    this.camera = new Camera(this.viewport);
    this.base = new Layer(this.viewport);
    this.congestion = new Layer(this.viewport);
    this.overlay = new Layer(this.viewport);
    this.lettering = new Layer(this.viewport);
    this.layers = [this.base, this.congestion, this.lettering, this.overlay];
    this.zoomButtons = new ZoomButtons(this.camera);
    this.scaleBar = new ScaleBar();
    const surface = h("div", { class: "surface" }, ...this.layers.map(({ canvas }) => canvas));
    const attribution = credit && h("div", { class: "attribution" }, credit);
    fill(element, surface, this.zoomButtons.element, this.scaleBar.element, attribution);

    this.#measure();
    this.homeZoom = this.#goHome(focus);
    this.camera.onMove = () => this.layers.forEach((layer) => layer.follow());
    this.camera.onRest = () => this.#redraw();
    this.#listen(surface);
    this.#redraw();
  }

  /** Gives the viewport the element's size, and returns whether that is a change. */
  #measure() {
    const { clientWidth: width, clientHeight: height } = this.element;
    const changed = width !== this.viewport.width || height !== this.viewport.height;
    Object.assign(this.viewport, { width, height });
    const { style } = this.element;
    style.setProperty("--shown-width", `${width}px`);
    style.setProperty("--shown-height", `${height}px`);
    style.setProperty("--paper-zoom", String(Math.min(1, PAPER.width / width, PAPER.height / height)));
    return changed;
  }

  /**
   * Sets the first view and the limits of the zoom. Returns that view's zoom.
   * @param {Point[]} focus All the roads are shown if it spans nothing.
   */
  #goHome(focus) {
    const { roads, viewport } = this;
    const all = boundsOf(Array.from(roads.x, (_, node) => roads.point(node)));
    if (!all) return viewport.zoom;
    const wanted = boundsOf(focus);
    const spans = wanted && (wanted.west < wanted.east || wanted.south < wanted.north);
    viewport.fit(spans ? wanted : all, HOME_PADDING);
    viewport.minZoom = Math.min(viewport.zoom, viewport.zoomToFit(all)) - 1;
    viewport.maxZoom = Math.max(viewport.zoom + 3, 1);
    return viewport.zoom;
  }

  /** @param {HTMLElement} surface */
  #listen(surface) {
    const { element, camera, viewport } = this;
    /** @param {Point} pixel */
    const pick = (pixel) => this.onPick(this.#targetAt(pixel), viewport.point(pixel));
    new Pointers(surface, camera).onClick = pick;
    listenToKeys(element, camera);
    listenToWheel(element, camera);
    surface.addEventListener("mousemove", (event) => {
      element.classList.toggle("over-target", this.#targetAt(pixelOf(event, surface)) !== undefined);
    });
    element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target === element) pick(viewport.middle);
    });
    element.addEventListener("keyup", () => element.classList.add("by-keyboard"));
    element.addEventListener("pointerdown", () => element.classList.remove("by-keyboard"));
    new ResizeObserver(() => this.#measure() && this.#redraw()).observe(element);
  }

  #redraw() {
    const { width, height, zoom, scale } = this.viewport;
    for (const layer of this.layers) layer.fit();
    if (this.scenery) drawWater(this.base, this.scenery);
    this.streets.drawAll(this.base);
    if (this.scenery) drawStops(this.base, this.scenery);
    if (this.scenery) this.names = drawLabels(this.lettering, this.scenery, this.streets);
    this.zoomButtons.update();
    this.scaleBar.update(scale);
    // Marks are as large as the fleet leaves room for, and grow as the view narrows.
    const room = Math.sqrt((width * height) / Math.max(1, this.vehicles)) * 2 ** (zoom - this.homeZoom);
    this.radius = Math.round(2 * Math.min(8, Math.max(2.5, 0.72 * Math.sqrt(room)))) / 2;
    this.#traffic.time = NaN;
    this.onDraw();
  }

  /** @param {Point} clicked A pixel of the viewport. */
  #targetAt(clicked) {
    const [x, y] = this.overlay.pixel(this.viewport.point(clicked));
    let reach = REACH;
    let found;
    for (const { pixel, target } of this.#targets) {
      // Of marks in one place, the last drawn is on top.
      const gap = Math.hypot(pixel[0] - x, pixel[1] - y);
      if (gap <= reach) {
        found = target;
        reach = gap;
      }
    }
    return found;
  }

  /**
   * Fades the roads, so that what is drawn on them stands out.
   * @param {boolean} subdued
   */
  subdue(subdued) {
    this.element.classList.toggle("subdued", subdued);
  }

  /**
   * Starts a frame, with the roads as they are at `time`.
   * @param {number} time
   * @param {Incident[]} incidents
   */
  begin(time, incidents) {
    this.#showTraffic(time);
    this.overlay.clear();
    this.#targets = [];
    for (const { from, to, start, end } of incidents) {
      if (start <= time && time < end) this.line([this.roads.point(from), this.roads.point(to)], INK, 5);
    }
  }

  /** @param {number} time */
  #showTraffic(time) {
    const traffic = this.#traffic;
    clearTimeout(traffic.timer);
    if (Math.abs(time - traffic.time) < TRAFFIC_SECONDS) return;
    const pause = traffic.drawnAt + TRAFFIC_PAUSE_MS - performance.now();
    if (pause > 0 && !Number.isNaN(traffic.time)) {
      traffic.timer = setTimeout(() => this.#showTraffic(time), pause);
      return;
    }
    this.congestion.clear();
    this.streets.drawCongestion(this.congestion, time);
    Object.assign(traffic, { time, drawnAt: performance.now() });
  }

  /**
   * @param {Point[]} points
   * @param {string} colour
   * @param {number} width
   * @param {number[]} dash
   */
  line(points, colour, width, dash = []) {
    const { context } = this.overlay;
    context.beginPath();
    for (const point of points) context.lineTo(...this.overlay.pixel(point));
    Object.assign(context, { strokeStyle: colour, lineWidth: width }).setLineDash(dash);
    context.stroke();
  }

  /**
   * @param {Point} door
   * @param {Point} stop
   * @param {number} width
   */
  walk(door, stop, width) {
    this.line([door, stop], INK, width, [width, 2 * width]);
  }

  /**
   * @param {import("#web/map/marks.js").Mark} mark
   * @param {Point} point
   * @param {Target} [target] What a click on it picks.
   */
  mark(mark, point, target, radius = this.radius) {
    const pixel = this.overlay.pixel(point);
    if (!this.overlay.covers(pixel)) return;
    const { context, density } = this.overlay;
    const picture = sprite(mark, radius, density);
    const side = picture.width / density;
    // On whole pixels a picture is copied and not resampled, which is sharper and several times as fast.
    const [left, top] = pixel.map((middle) => Math.round((middle - side / 2) * density) / density);
    context.drawImage(picture, left, top, side, side);
    if (target !== undefined) this.#targets.push({ pixel, target });
  }

  /**
   * A vehicle that stands out from the others.
   * @param {number} load
   * @param {Point} point
   * @param {Target} target
   */
  chosenVehicle(load, point, target) {
    this.mark("chosen", point, undefined, 13);
    this.mark(load, point, target, 8);
  }

  /**
   * Brings the points into view, and comes closer if they would be hard to tell apart.
   * @param {Point[]} points
   */
  reveal(points) {
    const bounds = boundsOf(points);
    if (!bounds) return;
    this.camera.stop();
    const maxZoom = Math.max(this.viewport.zoom, Math.min(this.homeZoom + 2, -2));
    this.viewport.fit(bounds, REVEAL_PADDING, maxZoom);
    this.#redraw();
  }
}
