// Several runs side by side.

import { seriesStyle } from "#web/common/colours.js";
import { byId, facts, fill } from "#web/common/dom.js";
import { brief, duration, listed, percent } from "#web/common/format.js";
import { showFigures, showSettings } from "#web/comparison/figures.js";
import { counts, durations, inMinutes, MINUTES, responseTimes, timeOfDay } from "#web/plots/axes.js";
import { occupancyPlot } from "#web/plots/occupancy.js";
import { addPlot } from "#web/plots/plot.js";

/**
 * @typedef {import("#web/plots/occupancy.js").Plots} Plots
 * @type {{ axes: import("#web/plots/axes.js").Axes,
 *   runs: { about: import("#web/common/summary.js").About, plots: Plots }[] }}
 */
const { axes, runs } = facts();
const abouts = runs.map((run) => run.about);

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** @param {number[]} values */
const shares = (values) => values.map((value) => value / Math.max(1, sum(values)));
/** @type {(title: string, max?: number) => import("#web/plots/types.js").Axis} */
const shareAxis = (title, max) => ({
  title,
  min: 0,
  max,
  format: percent,
  tick: (share) => `${brief(share * 100)}%`,
});

/**
 * A plot with a line for each run.
 * @param {string} section
 * @param {[title: string, hint: string]} caption
 * @param {import("#web/plots/axes.js").Abscissa} abscissa
 * @param {import("#web/plots/types.js").Axis} y
 * @param {(plots: Plots, at: number) => (number | null)[]} values
 */
function compare(section, [title, hint], { xs, x }, y, values) {
  const series = runs.map(({ about, plots }, at) => {
    const { colour, dash } = seriesStyle(at);
    return { label: about.title, values: values(plots, at), colour, dash };
  });
  addPlot(byId(section), { title, hint, kind: "lines", xs, x, y, series });
}

function showPlots() {
  const day = timeOfDay(axes.day);
  compare(
    "day-plots",
    ["Requests served", `Of those in each ${duration(axes.day.width)}.`],
    day,
    shareAxis("Served", 1),
    (plots) =>
      plots.served.map((served, bin) => {
        const asked = served + plots.rejected[bin] + plots.cancelled[bin];
        return asked > 0 ? served / asked : null;
      }),
  );
  compare("day-plots", ["Median wait", "From the earliest pickup to the real one."], day, MINUTES, (plots) =>
    inMinutes(plots.wait_p50),
  );
  compare(
    "day-plots",
    ["Vehicles at work", "With riders, or on the way to a pickup."],
    day,
    counts("Vehicles"),
    ({ occupancy }) =>
      occupancy.fetching.map((fetching, bin) => fetching + sum(occupancy.carrying.map((load) => load[bin]))),
  );

  const max = Math.max(1, ...abouts.map(({ summary }) => summary.vehicles));
  for (const { about, plots } of runs) {
    const plot = occupancyPlot(plots, axes.day);
    addPlot(byId("fleets"), { ...plot, title: about.title, y: { ...plot.y, max } });
  }

  const responses = responseTimes(abouts.map(({ summary }) => summary));
  compare(
    "distributions",
    ["Wait for the pickup", `In steps of ${duration(axes.wait.width)}.`],
    durations(axes.wait, "Wait"),
    shareAxis("Share of rides"),
    (plots) => shares(plots.waits),
  );
  compare(
    "distributions",
    ["Detour beyond the direct ride", `In steps of ${duration(axes.detour.width)}.`],
    durations(axes.detour, "Detour"),
    shareAxis("Share of rides"),
    (plots) => shares(plots.detours),
  );
  compare(
    "distributions",
    ["Time to answer a request", "In four steps to each doubling."],
    responses,
    shareAxis("Share of requests"),
    (_, at) => shares(responses.counts[at]),
  );
}

const outcomes = abouts.map(({ title, summary }) => `“${title}” served ${percent(summary.served_share)}`);
fill(byId("title"), abouts.map(({ title }) => title).join(" against "));
if (runs.length > 0) {
  fill(
    byId("lead"),
    `${listed(outcomes)} of the requests. Small figures are differences from the first run.`,
  );
  showFigures(abouts);
  showSettings(abouts);
  showPlots();
}
