// The report's plots over the day, and its distributions.

import { CANCELLED, LOADS, MUTED, REJECTED, SERVED } from "#web/common/colours.js";
import { byId, context2d } from "#web/common/dom.js";
import { computingTime, duration } from "#web/common/format.js";
import { counts, durations, inMinutes, MINUTES, responseTimes, timeOfDay } from "#web/plots/axes.js";
import { occupancyPlot } from "#web/plots/occupancy.js";
import { addPlot } from "#web/plots/plot.js";

/**
 * @param {import("#web/common/summary.js").Summary} summary
 * @param {import("#web/plots/axes.js").Axes} axes
 * @param {import("#web/plots/occupancy.js").Plots} plots
 */
export function showPlots(summary, axes, plots) {
  const day = byId("day-plots");
  addPlot(day, {
    title: "Demand",
    hint: `Requests in each ${duration(axes.day.width)}, by their earliest pickup.`,
    kind: "bars",
    ...timeOfDay(axes.day),
    y: counts("Requests"),
    series: [
      { label: "Served", values: plots.served, colour: SERVED },
      { label: "Rejected", values: plots.rejected, colour: REJECTED },
      ...(summary.cancelled > 0 ? [{ label: "Cancelled", values: plots.cancelled, colour: CANCELLED }] : []),
    ],
  });
  addPlot(day, occupancyPlot(plots, axes.day));
  addPlot(day, {
    title: "Waits",
    hint: "From the earliest pickup to the real one.",
    kind: "lines",
    ...timeOfDay(axes.day),
    y: MINUTES,
    series: [
      { label: "Median", values: inMinutes(plots.wait_p50), colour: SERVED },
      { label: "9 in 10 within", values: inMinutes(plots.wait_p90), colour: LOADS[4], dash: [4, 3] },
    ],
  });

  const {
    counts: [responses],
    ...responseAxis
  } = responseTimes([summary]);
  for (const { title, spread, format, axis, values, colour } of [
    {
      title: "Wait for the pickup",
      spread: summary.wait_s,
      format: duration,
      axis: durations(axes.wait, "Wait"),
      values: plots.waits,
      colour: SERVED,
    },
    {
      title: "Detour beyond the direct ride",
      spread: summary.detour_s,
      format: duration,
      axis: durations(axes.detour, "Detour"),
      values: plots.detours,
      colour: SERVED,
    },
    {
      title: "Time to answer a request",
      spread: summary.response_us,
      format: computingTime,
      axis: responseAxis,
      values: responses,
      colour: MUTED,
    },
  ]) {
    // A plan answers no request by itself, and a service keeps no times of its answers.
    if ((summary.plan || summary.recorded) && spread === summary.response_us) continue;
    addPlot(byId("distributions"), {
      title,
      hint: `Median ${format(spread.p50)}, longest ${format(spread.max)}.`,
      kind: "bars",
      ...axis,
      y: counts("Requests"),
      series: [{ label: "Requests", values, colour }],
    });
  }
}

/**
 * Draws the demand above the time slider, as a guide to the hours that are worth watching.
 * @param {import("#web/plots/occupancy.js").Plots} plots
 */
export function showDemandStrip({ served, rejected }) {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("demand-strip"));
  const most = Math.max(1, ...served.map((count, bin) => count + rejected[bin]));
  const context = context2d(canvas);
  context.setTransform(canvas.width / served.length, 0, 0, -canvas.height / most, 0, canvas.height);
  served.forEach((count, bin) => {
    Object.assign(context, { fillStyle: `${SERVED}50` }).fillRect(bin + 0.06, 0, 0.88, count);
    Object.assign(context, { fillStyle: `${REJECTED}a0` }).fillRect(bin + 0.06, count, 0.88, rejected[bin]);
  });
}
