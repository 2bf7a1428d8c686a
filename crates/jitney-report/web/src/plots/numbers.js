// A plot's values as text: all of them in a table, and those under the pointer in a tooltip.

import { fill, h, pixelOf, swatch, table } from "#web/common/dom.js";

/** @typedef {import("#web/plots/types.js").Plot} Plot */

/** Pixels from the line that marks the values to their tooltip. */
const OFFSET = 10;

/**
 * @param {Plot} plot
 * @param {import("#web/plots/types.js").Series} series
 * @param {number} at
 */
function cell({ y }, { values, spread }, at) {
  const value = values[at];
  if (value === null) return "–";
  const [low, high] = spread?.[at] ?? [];
  return low < high ? `${y.format(value)} (${y.format(low)} to ${y.format(high)})` : y.format(value);
}

/** @param {Plot} plot */
export function tableOf(plot) {
  const rows = plot.xs.map((x, at) => [
    plot.x.format(x),
    ...plot.series.map((series) => cell(plot, series, at)),
  ]);
  return table([plot.x.title ?? "Time", ...plot.series.map((series) => series.label)], rows);
}

export class Tooltip {
  #guide = h("div", { class: "guide" });
  #box = h("div", { class: "tooltip", "aria-hidden": "true" });
  /** @type {import("#web/plots/frame.js").Frame | undefined} */
  frame;

  /**
   * @param {HTMLElement} figure What the plot is drawn in.
   * @param {Plot} plot
   */
  constructor(figure, plot) {
    this.figure = figure;
    this.plot = plot;
    figure.addEventListener("pointermove", (event) => this.#show(event));
    // A finger leaves as soon as it is lifted, so its tooltip stays until the next touch.
    figure.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.hide());
    document.addEventListener("pointerdown", (event) => this.#show(event));
  }

  hide() {
    this.#guide.remove();
    this.#box.remove();
  }

  /** @param {PointerEvent} event */
  #show(event) {
    const { figure, frame, plot } = this;
    const [x, y] = pixelOf(event, figure);
    const isOver = frame && x >= frame.left && x <= frame.right && y >= frame.top && y <= frame.bottom;
    if (!isOver) return this.hide();
    const gaps = plot.xs.map((value) => Math.abs(frame.x(value) - x));
    const at = gaps.indexOf(Math.min(...gaps));
    const lines = plot.series
      .filter(({ values }) => values[at] !== null)
      .map((series) => h("div", {}, swatch(series.colour), `${series.label}: ${cell(plot, series, at)}`));
    if (lines.length === 0) return this.hide();
    figure.append(this.#guide, fill(this.#box, h("b", {}, plot.x.format(plot.xs[at])), ...lines));

    const anchor = frame.x(plot.xs[at]);
    const { offsetWidth: width, offsetHeight: height } = this.#box;
    const fitsRight = anchor + OFFSET + width <= figure.clientWidth;
    Object.assign(this.#guide.style, {
      left: `${anchor}px`,
      top: `${frame.top}px`,
      height: `${frame.bottom - frame.top}px`,
    });
    Object.assign(this.#box.style, {
      left: `${Math.max(0, fitsRight ? anchor + OFFSET : anchor - OFFSET - width)}px`,
      top: `${Math.max(0, Math.min(y - height / 2, frame.bottom - height))}px`,
    });
  }
}
