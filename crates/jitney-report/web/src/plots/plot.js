// One Chart.js plot in a card, with its numbers in a table for those who cannot see or point at it.

import { GRID, MUTED } from "#web/common/colours.js";
import { card, h, table } from "#web/common/dom.js";

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {(number | null)[]} values One for each of the plot's `xs`.
 * @property {string} colour
 * @property {number[]} [dash]
 * @property {import("chart.js").PointStyle} [point]
 * @property {(number[] | null)[]} [spread] The two ends of a band around each value.
 *
 * @typedef {object} Axis
 * @property {string} [title]
 * @property {(value: number) => string} format For the tooltip and the table.
 * @property {(value: number) => string} [tick] For the axis, where that differs.
 * @property {number[]} [ticks]
 * @property {number} [min]
 * @property {number} [max]
 * @property {boolean} [log]
 *
 * @typedef {object} Plot
 * @property {string} title
 * @property {string} hint
 * @property {"bars" | "areas" | "lines"} kind Bars and areas are stacked.
 * @property {number[]} xs
 * @property {Axis} x
 * @property {Axis} y
 * @property {Series[]} series
 */

const { Chart } = window;
Chart.defaults.font.family = getComputedStyle(document.documentElement).fontFamily;
Object.assign(Chart.defaults, {
  color: MUTED,
  borderColor: GRID,
  animation: false,
  maintainAspectRatio: false,
});

/**
 * @param {Element} parent
 * @param {Plot} plot
 */
export function addPlot(parent, plot) {
  const canvas = h("canvas", { role: "img", "aria-label": `${plot.title}. Its numbers follow in a table.` });
  const numbers = h("details", {}, h("summary", {}, "Numbers"));
  numbers.addEventListener("toggle", () => numbers.append(tableOf(plot)), { once: true });
  parent.append(card(plot.title, plot.hint, h("div", { class: "plot" }, canvas), numbers));
  // The card has its final width only when its neighbours are there too.
  queueMicrotask(() => draw(canvas, plot));
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Plot} plot
 */
function draw(canvas, plot) {
  const stacked = plot.kind !== "lines";
  const named = plot.series.length;
  new Chart(canvas, {
    type: plot.kind === "bars" ? "bar" : "line",
    data: {
      datasets: [
        ...plot.series.map((series, at) => dataset(plot, series, at)),
        ...plot.series.flatMap((series) => band(plot, series)),
      ],
    },
    options: {
      interaction: { mode: "index", intersect: false },
      scales: {
        x: {
          ...scale(plot.x),
          stacked: plot.kind === "bars",
          offset: false,
          grid: { drawOnChartArea: false, offset: false },
        },
        y: {
          ...scale(plot.y),
          stacked,
          border: { display: false },
          bounds: plot.kind === "areas" ? "data" : "ticks",
        },
      },
      plugins: {
        legend: {
          display: named > 1,
          position: "bottom",
          align: "start",
          onClick: () => {},
          labels: {
            padding: 9,
            boxWidth: stacked ? 10 : 20,
            boxHeight: stacked ? 10 : 0,
            filter: (item) => (item.datasetIndex ?? 0) < named,
          },
        },
        tooltip: {
          filter: (item) => item.datasetIndex < named && item.parsed.y !== null,
          callbacks: {
            title: ([item]) => (item ? plot.x.format(plot.xs[item.dataIndex]) : ""),
            label: (item) =>
              `${item.dataset.label}: ${cell(plot, plot.series[item.datasetIndex], item.dataIndex)}`,
          },
        },
      },
    },
  });
}

/** @type {(plot: Plot, values: (number | null)[]) => import("chart.js").Point[]} */
const points = (plot, values) =>
  plot.xs.map((x, at) => ({ x, y: plot.y.log && !(Number(values[at]) > 0) ? null : values[at] }));

/**
 * @param {Plot} plot
 * @param {Series} series
 * @param {number} at
 */
function dataset(plot, { label, values, colour, dash, point }, at) {
  const shared = { label, data: points(plot, values), backgroundColor: colour, borderColor: colour };
  if (plot.kind === "bars") return { ...shared, barPercentage: 0.88, categoryPercentage: 1 };
  if (plot.kind === "areas") return { ...shared, fill: at ? "-1" : "origin", borderWidth: 0, pointRadius: 0 };
  // A value with no neighbour has no line to show it.
  const alone = values.map((_, x) => ((values[x - 1] ?? values[x + 1] ?? null) === null ? 2 : 0));
  return {
    ...shared,
    borderWidth: 2,
    borderDash: dash,
    pointStyle: point,
    pointRadius: point ? 4 : alone,
    clip: 6,
  };
}

/**
 * @param {Plot} plot
 * @param {Series} series
 */
function band(plot, { spread, values, colour }) {
  if (!spread) return [];
  // On a logarithmic axis, a band that reaches zero is cut off well below its line.
  const lows = spread.map(
    (ends, at) => ends && (plot.y.log ? Math.max(ends[0], Number(values[at]) / 10) : ends[0]),
  );
  const look = { borderWidth: 0, pointRadius: 0, pointHoverRadius: 0, backgroundColor: `${colour}30` };
  return [
    { ...look, data: points(plot, lows) },
    {
      ...look,
      data: points(
        plot,
        spread.map((ends) => ends && ends[1]),
      ),
      fill: "-1",
    },
  ];
}

/** @param {Axis} axis */
function scale({ title, format, tick = format, ticks, min, max, log }) {
  return {
    type: /** @type {"linear"} */ (log ? "logarithmic" : "linear"),
    min,
    max,
    title: { display: Boolean(title), text: title },
    ticks: {
      maxRotation: 0,
      maxTicksLimit: ticks ? 12 : 7,
      callback: (/** @type {string | number} */ at) => tick(Number(at)),
    },
    afterBuildTicks: (/** @type {import("chart.js").Scale} */ built) => {
      if (ticks) built.ticks = ticks.map((value) => ({ value }));
    },
  };
}

/**
 * @param {Plot} plot
 * @param {Series} series
 * @param {number} at
 */
function cell({ y }, { values, spread }, at) {
  const [value, ends] = [values[at], spread?.[at]];
  if (value === null) return "–";
  return (
    y.format(value) + (ends && ends[0] < ends[1] ? ` (${ends.map((end) => y.format(end)).join(" to ")})` : "")
  );
}

/** @param {Plot} plot */
function tableOf(plot) {
  const rows = plot.xs.map((x, at) => [
    plot.x.format(x),
    ...plot.series.map((series) => cell(plot, series, at)),
  ]);
  return table([plot.x.title ?? "Time", ...plot.series.map((series) => series.label)], rows);
}
