// An experiment: how the algorithms compare overall, and then a plot for each sweep and metric.

import { seriesStyle } from "#web/common/colours.js";
import { byId, card, facts, fill, h, swatch, table, withAside } from "#web/common/dom.js";
import { brief, computingTime } from "#web/common/format.js";
import { decades } from "#web/plots/axes.js";
import { addPlot } from "#web/plots/plot.js";

/**
 * @typedef {{ name: string, label: string, unit: string }} Quantity
 * @typedef {{ sweep: string, value: number, algorithm: string, metric: string, mean: number, spread: number[] }} Point
 * @type {{ title: string, notes: string[], sweeps: Quantity[], metrics: Quantity[], points: Point[] }}
 */
const { title, notes, sweeps, metrics, points } = facts();
/** A plot whose values span more than this factor gets a logarithmic scale. */
const LOGARITHMIC_FROM = 20;
const algorithms = [...new Set(points.map((point) => point.algorithm))];

/**
 * @param {Quantity} metric
 * @param {number} value
 */
function withUnit({ unit }, value) {
  if (unit === "µs") return computingTime(value);
  if (unit !== "bytes" && unit !== "B") return `${brief(value)}\u00a0${unit}`.trim();
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(value) / 3) || 0));
  return `${brief(value / 1000 ** power)}\u00a0${["B", "kB", "MB", "GB"][power]}`;
}

/**
 * The first algorithm's measurements divided by this one's, at each setting where both are above zero.
 * @param {string} algorithm
 * @param {Quantity} metric
 */
function ratios(algorithm, metric) {
  const measured = points.filter((point) => point.metric === metric.name && point.mean > 0);
  return measured
    .filter((point) => point.algorithm === algorithm)
    .flatMap(({ sweep, value, mean }) => {
      const base = measured.find(
        (point) => point.algorithm === algorithms[0] && point.sweep === sweep && point.value === value,
      );
      return base ? [base.mean / mean] : [];
    });
}

/** @param {number} ratio */
function inWords(ratio) {
  const factor = brief(Math.max(ratio, 1 / ratio));
  return factor === "1" ? "the same" : `${factor}× ${ratio > 1 ? "less" : "more"}`;
}

function overview() {
  const rows = metrics.map((metric) => [
    metric.label,
    ...algorithms.map((algorithm, at) => {
      const means = points
        .filter((point) => point.metric === metric.name && point.algorithm === algorithm)
        .map((point) => point.mean);
      if (means.length === 0) return "–";
      const ends = [Math.min(...means), Math.max(...means)].map((value) => withUnit(metric, value));
      const all = at > 0 ? ratios(algorithm, metric) : [];
      const typical = Math.exp(all.reduce((total, ratio) => total + Math.log(ratio), 0) / all.length);
      return withAside([...new Set(ends)].join(" to "), all.length > 0 && inWords(typical));
    }),
  ]);
  const names = algorithms.map((algorithm, at) => h("span", {}, swatch(seriesStyle(at).colour), algorithm));
  const hint = `The range over all settings, and below it the geometric mean of the ratios to ${algorithms[0]}.`;
  return card("Overall", hint, table(["", ...names], rows));
}

/**
 * @param {Element} parent
 * @param {Quantity} sweep
 * @param {Quantity} metric
 */
function plot(parent, sweep, metric) {
  const own = points.filter((point) => point.sweep === sweep.name && point.metric === metric.name);
  if (own.length === 0) return;
  const xs = [...new Set(own.map((point) => point.value))].sort((a, b) => a - b);
  const series = algorithms.map((label, at) => {
    const found = xs.map((x) => own.find((point) => point.algorithm === label && point.value === x));
    const spread = found.map((point) => point?.spread ?? null);
    return { label, values: found.map((point) => point?.mean ?? null), spread, ...seriesStyle(at) };
  });
  const drawn = own
    .filter((point) => point.mean > 0)
    .flatMap(({ mean, spread }) => [Math.max(spread[0], mean / 10), mean, spread[1]]);
  const min = Math.min(...drawn) / 1.5;
  const max = Math.max(...drawn) * 1.5;
  const zero = series.filter(({ values }) => values.includes(0)).map(({ label }) => label);
  const log = max > LOGARITHMIC_FROM * min && drawn.length > 0;
  const margin = (xs[xs.length - 1] - xs[0]) * 0.03 || 1;
  addPlot(parent, {
    title: metric.label,
    hint: log
      ? `Logarithmic scale.${zero.length > 0 ? ` Zeros are left out (${zero.join(", ")}).` : ""}`
      : "Linear scale.",
    kind: "lines",
    xs,
    x: { title: sweep.label, format: brief, ticks: xs, min: xs[0] - margin, max: xs[xs.length - 1] + margin },
    y: {
      format: (value) => withUnit(metric, value),
      ...(log ? { log, min, max, ticks: decades(min, max) } : { min: 0 }),
    },
    series,
  });
}

fill(byId("title"), title);
fill(byId("notes"), ...notes.map((note) => h("p", {}, note)));
byId("main").append(
  points.length > 0 ? overview() : h("p", { class: "notice" }, "Nothing has been measured yet."),
);
for (const sweep of sweeps.filter(({ name }) => points.some((point) => point.sweep === name))) {
  const plots = h("div", { class: metrics.length % 3 === 0 ? "plots" : "plots pairs" });
  byId("main").append(h("section", {}, h("h2", {}, sweep.label), plots));
  for (const metric of metrics) plot(plots, sweep, metric);
}
