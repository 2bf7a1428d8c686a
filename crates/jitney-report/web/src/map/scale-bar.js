// A line of a round length, in a map's corner.

import { h } from "#web/common/dom.js";

const MOST_PIXELS = 100;

export class ScaleBar {
  element = h("div", { class: "scale-bar" });

  /** @param {number} scale Pixels to a metre. */
  update(scale) {
    const most = MOST_PIXELS / scale;
    const power = 10 ** Math.floor(Math.log10(most));
    const multiple = [5, 3, 2].find((multiple) => multiple * power <= most) ?? 1;
    const metres = Number((multiple * power).toPrecision(1));
    this.element.style.width = `${Math.round(metres * scale)}px`;
    this.element.textContent = metres < 1000 ? `${metres} m` : `${metres / 1000} km`;
  }
}
