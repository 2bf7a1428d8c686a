// The map that the report and the live page share. Leaflet moves it, and three canvases show it.

import { INK } from "#web/common/colours.js";
import { h } from "#web/common/dom.js";
import { range } from "#web/data/roads.js";
import { sprite } from "#web/map/marks.js";
import { Sheet } from "#web/map/sheet.js";
import { Streets } from "#web/map/streets.js";

/**
 * @typedef {import("#web/data/roads.js").Point} Point
 * @typedef {{ from: number, to: number, start: number, end: number }} Incident
 */

/** Congestion is redrawn after this many seconds of the day, but never in consecutive frames of a fast replay. */
const TRAFFIC_SECONDS = 180;
const TRAFFIC_PAUSE_MS = 400;
/** How near a click must be to a mark, in pixels. */
const REACH = matchMedia("(pointer: coarse)").matches ? 20 : 11;

/** @template Target What a mark stands for. */
export class MapView {
  /** @type {{ pixel: Point, target: Target }[]} */
  #targets = [];
  #traffic = { time: NaN, drawnAt: 0, timer: 0 };
  /** Draws what moves, with `begin`, `line` and `mark`. */
  onDraw = () => {};
  /** @type {(target: Target | undefined, point: Point) => void} */
  onPick = () => {};

  /**
   * @param {HTMLElement} element
   * @param {import("#web/data/roads.js").Roads} roads
   * @param {{ credit: string | null, focus: Point[], vehicles: number }} options `focus` is first in view.
   */
  constructor(element, roads, { credit, focus, vehicles }) {
    const { L } = window;
    this.roads = roads;
    this.streets = new Streets(roads);
    this.vehicles = vehicles;
    this.radius = 0;
    this.map = L.map(element, {
      crs: L.CRS.Simple,
      minZoom: -24,
      maxZoom: 16,
      zoomSnap: 0,
      attributionControl: false,
      scrollWheelZoom: false,
    });
    L.control.scale({ imperial: false }).addTo(this.map);
    // Leaflet reads an attribution as markup.
    if (credit)
      L.control
        .attribution({ prefix: false })
        .addTo(this.map)
        .getContainer()
        ?.append(h("span", {}, credit));
    const all = boundsOf(Array.from(roads.x, (_, node) => roads.point(node)));
    this.map.fitBounds(boundsOf(focus, all), { padding: [16, 16] });
    this.homeZoom = this.map.getZoom();
    this.map.setMinZoom(Math.min(this.homeZoom, this.map.getBoundsZoom(all)) - 1);
    this.map.setMaxZoom(Math.max(this.homeZoom + 3, 1));
    this.base = new Sheet(this.map);
    this.congestion = new Sheet(this.map);
    this.sheet = new Sheet(this.map);
    this.map.on("moveend", () => this.#fit());
    this.#listen(element);
    this.#fit();
  }

  /** @param {HTMLElement} element */
  #listen(element) {
    /** @param {import("leaflet").LatLng} place */
    const pick = ({ lng, lat }) => this.onPick(this.#targetAt([lng, lat], REACH), [lng, lat]);
    this.map.on("click", (event) => pick(event.latlng));
    this.map.on("mousemove", ({ latlng }) => {
      element.classList.toggle("over-target", this.#targetAt([latlng.lng, latlng.lat], REACH) !== undefined);
    });
    element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target === element) pick(this.map.getCenter());
    });
    element.addEventListener("keyup", () => element.classList.add("by-keyboard"));
    element.addEventListener("pointerdown", () => element.classList.remove("by-keyboard"));
    // Until the map is chosen, the wheel scrolls the page past it.
    element.addEventListener("focusin", () => this.map.scrollWheelZoom.enable());
    element.addEventListener("focusout", () => this.map.scrollWheelZoom.disable());
  }

  #fit() {
    for (const sheet of [this.base, this.congestion, this.sheet]) sheet.fit();
    this.streets.drawAll(this.base);
    // Marks are as large as the fleet leaves room for, and grow as the view narrows.
    const size = this.map.getSize();
    const room =
      Math.sqrt((size.x * size.y) / Math.max(1, this.vehicles)) * 2 ** (this.map.getZoom() - this.homeZoom);
    this.radius = Math.round(2 * Math.min(8, Math.max(2.5, 0.72 * Math.sqrt(room)))) / 2;
    this.#traffic.time = NaN;
    this.onDraw();
  }

  /**
   * @param {Point} point
   * @param {number} reach
   */
  #targetAt(point, reach) {
    const [x, y] = this.sheet.pixel(point);
    let found;
    for (const { pixel, target } of this.#targets) {
      // Of marks in one place, the last drawn is on top.
      const gap = Math.hypot(pixel[0] - x, pixel[1] - y);
      if (gap <= reach) [found, reach] = [target, gap];
    }
    return found;
  }

  /**
   * Fades the roads, so that what is drawn on them stands out.
   * @param {boolean} subdued
   */
  subdue(subdued) {
    this.map.getContainer().classList.toggle("subdued", subdued);
  }

  /**
   * Starts a frame, with the roads as they are at `time`.
   * @param {number} time
   * @param {Incident[]} incidents
   */
  begin(time, incidents) {
    this.#showTraffic(time);
    this.sheet.clear();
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
    const { pen } = this.sheet;
    pen.beginPath();
    for (const point of points) pen.lineTo(...this.sheet.pixel(point));
    Object.assign(pen, { strokeStyle: colour, lineWidth: width }).setLineDash(dash);
    pen.stroke();
  }

  /**
   * @param {import("#web/map/marks.js").Mark} mark
   * @param {Point} point
   * @param {Target} [target] What a click on it picks.
   */
  mark(mark, point, target, radius = this.radius) {
    const pixel = this.sheet.pixel(point);
    if (!this.sheet.covers(pixel)) return;
    const { pen, density } = this.sheet;
    const picture = sprite(mark, radius, density);
    const side = picture.width / density;
    // On whole pixels a picture is copied and not resampled, which is sharper and several times as fast.
    const [left, top] = pixel.map((middle) => Math.round((middle - side / 2) * density) / density);
    pen.drawImage(picture, left, top, side, side);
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
    if (!bounds.isValid()) return;
    const maxZoom = Math.max(this.map.getZoom(), Math.min(this.homeZoom + 2, -2));
    this.map.fitBounds(bounds, { padding: [70, 70], maxZoom, animate: false });
  }
}

/**
 * @param {Point[]} points
 * @param {import("leaflet").LatLngBounds} otherwise For points that span nothing.
 */
function boundsOf(points, otherwise = window.L.latLngBounds([])) {
  const [[west, east], [south, north]] = [0, 1].map((axis) => range(points.map((point) => point[axis])));
  const spans = west < east || south < north || (west === east && !otherwise.isValid());
  return spans ? window.L.latLngBounds([south, west], [north, east]) : otherwise;
}
