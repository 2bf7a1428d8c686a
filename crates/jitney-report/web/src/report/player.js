// The replay's clock, with its button, slider and speed.

import { byId, field } from "#web/common/dom.js";
import { clock } from "#web/common/format.js";

/** After a stall, as in a hidden tab, the replay goes on from where it was. */
const LONGEST_FRAME_MS = 250;

export class Player {
  #frame = 0;
  onChange = () => {};

  /**
   * @param {number} start
   * @param {number} end
   * @param {number} time
   */
  constructor(start, end, time) {
    this.start = start;
    this.end = end;
    this.time = time;
    const slider = Object.assign(field("time"), { min: `${start}`, max: `${end}`, step: "1" });
    slider.addEventListener("input", () => this.seek(slider.valueAsNumber));
    slider.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -60, ArrowDown: -60, ArrowRight: 60, ArrowUp: 60 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.seek(this.time + step);
    });
    byId("play").addEventListener("click", () => this.toggle());
    byId("map").addEventListener("keydown", (event) => {
      if (event.key !== " " || event.target !== event.currentTarget) return;
      event.preventDefault();
      this.toggle();
    });
    this.seek(time);
  }

  /** @param {number} time */
  seek(time) {
    this.time = Math.min(this.end, Math.max(this.start, time));
    const text = clock(this.time, true);
    byId("clock").textContent = text;
    Object.assign(field("time"), { valueAsNumber: this.time, ariaValueText: text });
    this.onChange();
  }

  toggle() {
    if (this.#frame) return this.pause();
    if (this.time >= this.end) this.seek(this.start);
    byId("play").textContent = "Pause";
    let last = performance.now();
    const step = () => {
      const now = performance.now();
      this.#frame = requestAnimationFrame(step);
      this.seek(this.time + (Math.min(now - last, LONGEST_FRAME_MS) / 1000) * Number(field("speed").value));
      last = now;
      if (this.time >= this.end) this.pause();
    };
    this.#frame = requestAnimationFrame(step);
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    byId("play").textContent = "Play";
  }
}
