// Draws a plot's series as bars, areas or lines.

import { svg } from "#web/common/dom.js";

/**
 * @typedef {import("#web/plots/types.js").Plot} Plot
 * @typedef {import("#web/plots/types.js").Series} Series
 * @typedef {import("#web/plots/frame.js").Frame} Frame
 * @typedef {{ x: number, low: number, high: number }} Span
 */

/** The share of its bin that a bar fills. */
const BAR_WIDTH = 0.88;
/** How far a line and its markers may reach out of the plot's area, in pixels. */
const OVERHANG = 6;
/** Outlines around the origin. A `dot` shows a value that has no neighbour, and so no line. */
const MARKERS = {
  dot: "M-3 0a3 3 0 0 0 6 0a3 3 0 0 0-6 0",
  circle: "M-4.5 0a4.5 4.5 0 0 0 9 0a4.5 4.5 0 0 0-9 0",
  triangle: "M0-6L5.5 3.5H-5.5Z",
  square: "M-4-4H4V4H-4Z",
  diamond: "M0-5.5L5.5 0L0 5.5L-5.5 0Z",
};

/**
 * Every value that the vertical axis must have room for.
 * @param {Plot} plot
 */
export function heightsOf(plot) {
  if (plot.kind !== "lines") return stack(plot).flatMap((spans) => spans.map(({ high }) => high));
  const all = plot.series.flatMap(({ values, spread = [] }) => [...values, ...spread.flat()]);
  return all.filter((value) => value !== null);
}

/**
 * @param {Plot} plot
 * @param {Frame} frame
 */
export function drawSeries(plot, frame) {
  const overhang = plot.kind === "lines" ? OVERHANG : 0;
  const x = frame.left - overhang;
  const y = frame.top - overhang;
  const width = Math.max(0, frame.right + overhang - x);
  const height = Math.max(0, frame.bottom + overhang - y);
  const shapes = { bars, areas, lines }[plot.kind](plot, frame);
  // An inner `svg` cuts off what lies outside it.
  return svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` }, ...shapes);
}

/**
 * Each series on top of those before it.
 * @param {Plot} plot
 * @returns {Span[][]}
 */
function stack({ xs, series }) {
  const totals = xs.map(() => 0);
  return series.map(({ values }) =>
    xs.map((x, at) => {
      const low = totals[at];
      totals[at] += values[at] ?? 0;
      return { x, low, high: totals[at] };
    }),
  );
}

/** @type {(plot: Plot, frame: Frame) => SVGElement[]} */
function bars(plot, { left, right, x, y }) {
  const width = (BAR_WIDTH * (right - left)) / plot.xs.length;
  /** @param {Span} span */
  const bar = (span) =>
    svg("rect", { x: x(span.x) - width / 2, y: y(span.high), width, height: y(span.low) - y(span.high) });
  return stack(plot).map((spans, at) =>
    svg("g", { class: "series", fill: plot.series[at].colour }, ...spans.map(bar)),
  );
}

/** @type {(plot: Plot, frame: Frame) => SVGElement[]} */
function areas(plot, frame) {
  return stack(plot).map((spans, at) =>
    svg("path", { class: "series", fill: plot.series[at].colour, d: outline(spans, frame) }),
  );
}

/** @type {(plot: Plot, frame: Frame) => SVGElement[]} */
function lines(plot, frame) {
  const bands = plot.series.flatMap((series) => band(plot, series, frame));
  // The first series is drawn last, to lie on top.
  return [...bands, ...plot.series.map((series) => line(plot, series, frame)).reverse()];
}

/** @type {(plot: Plot, series: Series, frame: Frame) => SVGElement} */
function line(plot, { values, colour, dash = [], point }, frame) {
  const pixels = values.map((value, at) =>
    isDrawn(plot, value) ? `${frame.x(plot.xs[at])} ${frame.y(value)}` : null,
  );
  const runs = unbroken(pixels);
  const d = runs.map((run) => `M${run.join("L")}`).join("");
  const marked = runs.filter((run) => point || run.length === 1).flat();
  return svg(
    "g",
    { class: "series", fill: colour },
    svg("path", { class: "line", d, stroke: colour, "stroke-dasharray": dash.join(" ") || "none" }),
    ...marked.map((pixel) =>
      svg("path", { class: "marker", d: MARKERS[point ?? "dot"], transform: `translate(${pixel})` }),
    ),
  );
}

/** @type {(plot: Plot, series: Series, frame: Frame) => SVGElement[]} */
function band(plot, { spread, values, colour }, frame) {
  if (!spread) return [];
  const spans = spread.map((ends, at) => {
    if (!ends) return null;
    // On a logarithmic axis, a band that reaches zero is cut off well below its line.
    const low = plot.y.log ? Math.max(ends[0], Number(values[at]) / 10) : ends[0];
    return isDrawn(plot, low) && isDrawn(plot, ends[1]) ? { x: plot.xs[at], low, high: ends[1] } : null;
  });
  const d = unbroken(spans).map((run) => outline(run, frame));
  return [svg("path", { class: "band", fill: `${colour}30`, d: d.join("") })];
}

/**
 * @param {Plot} plot
 * @param {number | null} value
 * @returns {value is number}
 */
function isDrawn(plot, value) {
  return value !== null && (!plot.y.log || value > 0);
}

/**
 * A path along the spans' upper ends, and back along their lower ones.
 * @param {Span[]} spans
 * @param {Frame} frame
 */
function outline(spans, { x, y }) {
  const upper = spans.map((span) => `${x(span.x)} ${y(span.high)}`);
  const lower = spans.map((span) => `${x(span.x)} ${y(span.low)}`);
  return `M${[...upper, ...lower.reverse()].join("L")}Z`;
}

/**
 * The runs of items between the nulls.
 * @template Item
 * @param {(Item | null)[]} items
 */
function unbroken(items) {
  /** @type {Item[][]} */
  const runs = [[]];
  for (const item of items) {
    if (item === null) runs.push([]);
    else runs[runs.length - 1].push(item);
  }
  return runs.filter((run) => run.length > 0);
}
