// The other ways to move a map: the keys, the wheel and the zoom buttons.

import { h, pixelOf } from "#web/common/dom.js";

/** @typedef {import("#web/map/camera.js").Camera} Camera */

const KEY_PIXELS = 80;
/** @type {Record<string, number[] | undefined>} Where each key moves the picture. */
const PAN_KEYS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number | undefined>} */
const ZOOM_KEYS = { "+": 1, "=": 1, "-": -1, _: -1 };
/** How much of a wheel's `deltaY` makes a level of zoom, for each `deltaMode`: pixels, lines and pages. */
const WHEEL_PER_LEVEL = [120, 3, 1];
/** The wheel has stopped once it has been still for this long. */
const WHEEL_REST_MS = 120;

/**
 * @param {HTMLElement} element
 * @param {Camera} camera
 */
export function listenToKeys(element, camera) {
  element.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const direction = PAN_KEYS[event.key];
    const levels = ZOOM_KEYS[event.key];
    const pixels = event.shiftKey ? 3 * KEY_PIXELS : KEY_PIXELS;
    if (direction) camera.panSmoothly(direction[0] * pixels, direction[1] * pixels);
    if (levels) camera.zoomSmoothly(levels);
    if (direction || levels) event.preventDefault();
  });
}

/**
 * @param {HTMLElement} element
 * @param {Camera} camera
 */
export function listenToWheel(element, camera) {
  let timer = 0;
  /** @param {WheelEvent} event */
  const zoom = (event) => {
    // Until the map is chosen, the wheel scrolls the page past it.
    if (!element.contains(document.activeElement)) return;
    event.preventDefault();
    const levels = -event.deltaY / WHEEL_PER_LEVEL[event.deltaMode];
    camera.viewport.zoomBy(Math.max(-2, Math.min(2, levels)), pixelOf(event, element));
    camera.onMove();
    clearTimeout(timer);
    timer = setTimeout(() => camera.onRest(), WHEEL_REST_MS);
  };
  element.addEventListener("wheel", zoom, { passive: false });
}

export class ZoomButtons {
  /** @param {Camera} camera */
  constructor(camera) {
    /** @type {(text: string, label: string, levels: number) => HTMLElement} */
    const button = (text, label, levels) => {
      const element = h("button", { type: "button", title: label, "aria-label": label }, text);
      element.addEventListener("click", () => camera.zoomSmoothly(levels));
      return element;
    };
    this.viewport = camera.viewport;
    this.zoomIn = button("+", "Zoom in", 1);
    this.zoomOut = button("−", "Zoom out", -1);
    this.element = h("div", { class: "zoom-buttons" }, this.zoomIn, this.zoomOut);
  }

  /** Greys out a button whose limit has been reached. */
  update() {
    const { zoom, minZoom, maxZoom } = this.viewport;
    this.zoomIn.setAttribute("aria-disabled", String(zoom >= maxZoom));
    this.zoomOut.setAttribute("aria-disabled", String(zoom <= minZoom));
  }
}
