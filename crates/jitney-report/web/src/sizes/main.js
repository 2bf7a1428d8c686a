// A search for the smallest fleet: its answer, and the service and its cost against the size of the fleet.

import { MUTED, SERVED } from "#web/common/colours.js";
import { byId, card, facts, fill, h, table, withAside } from "#web/common/dom.js";
import { brief, counted, duration, money, number, percent } from "#web/common/format.js";
import { showRemarks } from "#web/common/remarks.js";
import { rulesInWords } from "#web/common/summary.js";
import { addPlot } from "#web/plots/plot.js";

/**
 * @typedef {{ mean: number, min: number, max: number }} Spread
 * @typedef {"served_share" | "wait_s" | "vehicle_minutes_per_ride" | "cost" | "cost_per_ride"} Figure
 * @typedef {{ fleet: number } & Record<Figure, Spread | null>} Size
 * @type {{ title: string, summary: { fleet: number, target: number, requests: number, seeds: number[],
 *   sizes: Size[], warnings: string[], rules: Record<string, string | null> } }}
 */
const { title, summary } = facts();
const { fleet, target, requests, seeds } = summary;
/** The search's first steps lie far from the answer, and would squeeze the part of a plot that matters. */
const plotted = summary.sizes.filter((size) => size.fleet >= 0.5 * fleet && size.fleet <= 2 * fleet + 2);
const hasCosts = summary.sizes.some((size) => size.cost_per_ride);
const minutes = (/** @type {number} */ amount) => `${brief(amount)}\u00a0min`;
const share = (/** @type {number} */ amount) => `${brief(100 * amount)}%`;

function answer() {
  const found = summary.sizes.find((size) => size.fleet === fleet);
  const fewer = summary.sizes.find((size) => size.fleet === fleet - 1)?.served_share;
  if (!found?.served_share) return "";
  const { served_share: served, wait_s: wait, cost, cost_per_ride: each } = found;
  return [
    `Serving ${share(target)} of these ${counted(requests, "request")} takes ${counted(fleet, "vehicle")}.`,
    `That fleet serves ${percent(served.mean)}${fewer ? `, and one vehicle fewer serves ${percent(fewer.mean)}` : ""}.`,
    wait && `Riders wait ${duration(wait.mean)} on average.`,
    cost && each && `The service costs ${money(cost.mean)}, or ${money(each.mean)} a ride.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {Figure} figure
 * @param {string} title
 * @param {string} hint
 * @param {import("#web/plots/types.js").Axis} y
 * @param {{ unit?: number, line?: number }} options `unit` is what one on the axis stands for.
 */
function plot(figure, title, hint, y, { unit = 1, line } = {}) {
  const xs = plotted.map((size) => size.fleet);
  const spreads = plotted.map((size) => size[figure]);
  const margin = (xs[xs.length - 1] - xs[0]) * 0.04 || 1;
  const least = (xs[xs.length - 1] - xs[0]) / 9;
  // The answer has a tick, and so do the sizes that are not crowded by one.
  const ticks = xs.reduce(
    (kept, x) => (kept.every((tick) => Math.abs(tick - x) > least) ? [...kept, x] : kept),
    [fleet],
  );
  addPlot(byId("plots"), {
    title,
    hint,
    kind: "lines",
    xs,
    x: {
      title: "Vehicles",
      format: number,
      ticks: ticks.sort((a, b) => a - b),
      min: xs[0] - margin,
      max: xs[xs.length - 1] + margin,
    },
    y,
    series: [
      {
        label: title,
        colour: SERVED,
        point: "circle",
        values: spreads.map((spread) => spread && spread.mean / unit),
        spread: spreads.map((spread) => spread && [spread.min / unit, spread.max / unit]),
      },
      ...(line ? [{ label: "Target", colour: MUTED, dash: [4, 3], values: xs.map(() => line) }] : []),
    ],
  });
}

/**
 * @param {Spread | null} spread
 * @param {(value: number) => string} format
 */
function cell(spread, format) {
  if (!spread) return "–";
  const differs = format(spread.min) !== format(spread.max);
  return withAside(format(spread.mean), differs && `${format(spread.min)} to ${format(spread.max)}`);
}

fill(byId("title"), title);
fill(byId("lead"), answer());
showRemarks(summary.warnings, []);
fill(
  byId("method"),
  seeds.length > 1
    ? `The same requests were run ${seeds.length} times with each fleet, whose vehicles started in other places each time. A line is the mean of those runs, and its band spans the least to the most.`
    : "The requests were run once with each fleet.",
);

const lowest = Math.min(target, ...plotted.map((size) => size.served_share?.min ?? 1));
const shares = { format: share, min: Math.max(0, Math.ceil(lowest * 10 - 1) / 10), max: 1 };
plot("served_share", "Requests served", "The others are turned away when they ask.", shares, {
  line: target,
});
plot(
  "wait_s",
  "Average wait",
  "From the earliest pickup to the real one.",
  { format: minutes, min: 0 },
  { unit: 60 },
);
if (hasCosts) {
  plot("cost_per_ride", "Cost of a ride", "Hours in service and distance, before fares.", {
    format: money,
    tick: brief,
    min: 0,
  });
} else {
  const hint =
    "In minutes of a vehicle in service. Give --cost-per-hour and --cost-per-km to see it in money.";
  plot("vehicle_minutes_per_ride", "Cost of a ride", hint, { format: minutes, min: 0 });
}

const rows = summary.sizes.map((size) => [
  size.fleet === fleet ? h("span", { class: "tag good" }, number(size.fleet)) : number(size.fleet),
  cell(size.served_share, percent),
  cell(size.wait_s, duration),
  hasCosts ? cell(size.cost_per_ride, money) : cell(size.vehicle_minutes_per_ride, minutes),
]);
const headings = [
  "Vehicles",
  "Served",
  "Average wait",
  hasCosts ? "Cost of a ride" : "Vehicle time for a ride",
];
fill(
  byId("sizes"),
  card("By size", "The mean, with the least and the most below it.", table(headings, rows)),
);
fill(byId("rules"), h("b", {}, "The rules. "), rulesInWords(summary.rules));
