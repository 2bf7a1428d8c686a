// Lays out a plot's area, and draws the grid, the ticks and the axes' titles around it.

import { context2d, h, svg } from "#web/common/dom.js";
import { domainOf, scaleOf } from "#web/plots/scale.js";

/**
 * @typedef {import("#web/plots/scale.js").Scale} Scale
 * @typedef {{ left: number, right: number, top: number, bottom: number, x: Scale, y: Scale }} Frame
 * @typedef {{ value: number, label: string }} Tick
 */

const FONT_SIZE = 12;
const LINE_HEIGHT = 20;
const TICK_LENGTH = 6;
/** The least space between two labels. */
const GAP = 8;

const ruler = context2d(h("canvas"));
ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.documentElement).fontFamily}`;
const widthOf = (/** @type {Tick | undefined} */ tick) => ruler.measureText(tick?.label ?? "").width;

/**
 * @param {import("#web/plots/types.js").Plot} plot
 * @param {number[]} heights All that the vertical axis must have room for.
 * @param {{ width: number, height: number }} size
 * @returns {{ frame: Frame, axes: SVGElement }}
 */
export function layOut(plot, heights, { width, height }) {
  const xDomain = domainOf(plot.x, plot.xs, { round: false });
  const yDomain = domainOf(plot.y, heights, { round: plot.kind !== "areas" });
  const xTicks = labelled(plot.x, xDomain.ticks);
  const yTicks = labelled(plot.y, yDomain.ticks);
  const yLabels = (plot.y.title ? LINE_HEIGHT : 0) + Math.max(0, ...yTicks.map(widthOf)) + TICK_LENGTH + 4;
  const left = Math.ceil(Math.max(yLabels, widthOf(xTicks[0]) / 2));
  const right = Math.floor(width - Math.max(TICK_LENGTH, widthOf(xTicks.at(-1)) / 2));
  const top = LINE_HEIGHT / 2;
  const bottom = Math.floor(height - TICK_LENGTH - LINE_HEIGHT * (plot.x.title ? 2 : 1));
  const x = scaleOf(xDomain, left, right);
  const y = scaleOf(yDomain, bottom, top);

  const xShown = withoutOverlap(xTicks, x, widthOf);
  const yShown = withoutOverlap(yTicks, y, () => FONT_SIZE);
  const grid = [
    `M${left} ${bottom}H${right}`,
    ...xShown.map(({ value }) => `M${x(value)} ${bottom}v${TICK_LENGTH}`),
    ...yShown.map(({ value }) => `M${left - TICK_LENGTH} ${y(value)}H${right}`),
  ];
  const below = bottom + TICK_LENGTH + LINE_HEIGHT / 2;
  const upright = `translate(${LINE_HEIGHT / 2 - 2} ${(top + bottom) / 2}) rotate(-90)`;
  const axes = svg(
    "g",
    { class: "axes", "font-size": FONT_SIZE },
    svg("path", { class: "grid", d: grid.join("") }),
    ...xShown.map(({ value, label }) => svg("text", { class: "x-tick", x: x(value), y: below }, label)),
    ...yShown.map(({ value, label }) =>
      svg("text", { class: "y-tick", x: left - TICK_LENGTH - 3, y: y(value) }, label),
    ),
    plot.x.title && svg("text", { x: (left + right) / 2, y: below + LINE_HEIGHT }, plot.x.title),
    plot.y.title && svg("text", { transform: upright }, plot.y.title),
  );
  return { frame: { left, right, top, bottom, x, y }, axes };
}

/**
 * @param {import("#web/plots/types.js").Axis} axis
 * @param {number[]} values
 * @returns {Tick[]}
 */
function labelled({ format, tick = format }, values) {
  return values.map((value) => ({ value, label: tick(value) }));
}

/**
 * Leaves out each tick whose label would run into the one before.
 * @param {Tick[]} ticks
 * @param {Scale} scale
 * @param {(tick: Tick) => number} lengthOf Its label's pixels along the axis.
 */
function withoutOverlap(ticks, scale, lengthOf) {
  /** @type {(a: Tick, b: Tick) => number} */
  const space = (a, b) => Math.abs(scale(a.value) - scale(b.value)) - (lengthOf(a) + lengthOf(b)) / 2;
  /** @type {Tick[]} */
  const kept = [];
  for (const tick of ticks) {
    const last = kept.at(-1);
    if (!last || space(last, tick) >= GAP) kept.push(tick);
  }
  return kept;
}
