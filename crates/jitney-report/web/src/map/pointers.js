// The mouse and fingers on a map: click, drag, fling, pinch, and a box drawn with Shift held.

import { h, pixelOf } from "#web/common/dom.js";
import { boundsOf } from "#web/map/viewport.js";

/** @typedef {import("#web/data/roads.js").Point} Point */

/** A press that moves no further than this many pixels is a click. A finger is less steady than a mouse. */
const CLICK_TOLERANCE = { mouse: 3, touch: 8 };
/** A fling's speed is that of the drag's last moments. It then slows evenly to rest. */
const FLING_SAMPLE_MS = 60;
const FLING_MS = 400;

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export class Pointers {
  /** @type {Map<number, Point>} Where each pointer that is down was last. */
  #down = new Map();
  /** @type {"click" | "drag" | "box"} What the present or the last press turned out to be. */
  #gesture = "click";
  /** @type {{ pixel: Point, time: number }[]} */
  #trail = [];
  #box = h("div", { class: "zoom-box" });
  /** @type {(pixel: Point) => void} */
  onClick = () => {};

  /**
   * @param {HTMLElement} surface
   * @param {import("#web/map/camera.js").Camera} camera
   */
  constructor(surface, camera) {
    this.surface = surface;
    this.camera = camera;
    surface.addEventListener("pointerdown", (event) => this.#press(event));
    surface.addEventListener("pointermove", (event) => this.#move(event));
    surface.addEventListener("pointerup", (event) => this.#release(event));
    surface.addEventListener("pointercancel", (event) => this.#release(event));
    surface.addEventListener("click", (event) => {
      if (this.#gesture === "click") this.onClick(pixelOf(event, surface));
    });
    surface.addEventListener("dblclick", (event) => {
      camera.zoomSmoothly(event.shiftKey ? -1 : 1, pixelOf(event, surface));
    });
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button !== 0) return;
    this.camera.stop();
    this.surface.setPointerCapture(event.pointerId);
    this.#down.set(event.pointerId, pixelOf(event, this.surface));
    this.#gesture = this.#down.size > 1 ? "drag" : "click";
    this.#trail = [];
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const from = this.#down.get(event.pointerId);
    if (!from) return;
    const to = pixelOf(event, this.surface);
    if (this.#gesture === "click") {
      if (distance(from, to) <= CLICK_TOLERANCE[event.pointerType === "mouse" ? "mouse" : "touch"]) return;
      this.#gesture = event.shiftKey ? "box" : "drag";
    }
    if (this.#gesture === "box") {
      this.#showBox(from, to);
      return;
    }
    const other = [...this.#down].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      this.#pinch(from, to, other);
    } else {
      this.camera.viewport.panBy(to[0] - from[0], to[1] - from[1]);
      this.#trail.push({ pixel: to, time: event.timeStamp });
    }
    this.#down.set(event.pointerId, to);
    this.surface.classList.add("dragged");
    this.camera.onMove();
  }

  /**
   * One finger has moved. What lay halfway between the two stays halfway.
   * @param {Point} from
   * @param {Point} to
   * @param {Point} other
   */
  #pinch(from, to, other) {
    const { viewport } = this.camera;
    const spread = Math.max(1, distance(to, other)) / Math.max(1, distance(from, other));
    viewport.panBy((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
    viewport.zoomBy(Math.log2(spread), [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
  }

  /**
   * @param {Point} from
   * @param {Point} to
   */
  #showBox(from, to) {
    Object.assign(this.#box.style, {
      left: `${Math.min(from[0], to[0])}px`,
      top: `${Math.min(from[1], to[1])}px`,
      width: `${Math.abs(to[0] - from[0])}px`,
      height: `${Math.abs(to[1] - from[1])}px`,
    });
    this.surface.after(this.#box);
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const last = this.#down.get(event.pointerId);
    this.#down.delete(event.pointerId);
    if (!last || this.#down.size > 0 || this.#gesture === "click") return;
    this.surface.classList.remove("dragged");
    this.#box.remove();
    const { viewport } = this.camera;
    if (this.#gesture === "box" && event.type === "pointerup") {
      const bounds = boundsOf([viewport.point(last), viewport.point(pixelOf(event, this.surface))]);
      if (bounds) viewport.fit(bounds);
    }
    const earlier = this.#trail.find(({ time }) => time > event.timeStamp - FLING_SAMPLE_MS);
    if (earlier && distance(earlier.pixel, last) > CLICK_TOLERANCE.touch) {
      const carry = FLING_MS / 2 / FLING_SAMPLE_MS;
      const [x, y] = earlier.pixel;
      this.camera.panSmoothly((last[0] - x) * carry, (last[1] - y) * carry, FLING_MS);
    } else {
      this.camera.onRest();
    }
  }
}
