// The report of one run. The figures and plots come first, since unpacking the replay takes a moment.

import { byId, facts, noteOnMap } from "#web/common/dom.js";
import { number } from "#web/common/format.js";
import { Columns } from "#web/data/columns.js";
import { readDay } from "#web/data/day.js";
import { showLegend } from "#web/map/legend.js";
import { MapView } from "#web/map/view.js";
import { showBreakdown } from "#web/report/breakdown.js";
import { Explorer } from "#web/report/explorer.js";
import { showHeadline } from "#web/report/headline.js";
import { Player } from "#web/report/player.js";
import { showDemandStrip, showPlots } from "#web/report/plots.js";
import { mapRejections, showRejections } from "#web/report/rejections.js";

/**
 * @type {{ about: import("#web/common/summary.js").About, axes: import("#web/plots/axes.js").Axes,
 *   plots: import("#web/plots/occupancy.js").Plots, shown: Record<"vehicles" | "requests" | "nodes", number[]> }}
 */
const { about, axes, plots, shown } = facts();

/** The share of request ends, on each side, that the first view may leave out. */
const OUTLYING = 0.005;
const NO_COORDINATES =
  "This network has no coordinates, so there is no map. Give its nodes x and y, or lon and lat, to get one.";
const NO_REPORT_DATA =
  "This page was made from the run's CSV files, which hold no roads or shifts. So there is no map, and every " +
  "vehicle counts as on duty all day. Simulate without --no-report to get both.";

/**
 * Two corners of the area in which nearly all the demand lies.
 * @param {import("#web/data/day.js").Day} day
 * @returns {import("#web/data/roads.js").Point[]}
 */
function demandArea({ roads, requests }) {
  const ends = requests
    .flatMap((request) => [request.origin, request.destination])
    .filter((node) => Number.isFinite(roads.x[node]));
  const [xs, ys] = [roads.x, roads.y].map((values) => Float64Array.from(ends, (node) => values[node]).sort());
  const cut = Math.floor(ends.length * OUTLYING);
  return ends.length > 0 ? [cut, ends.length - 1 - cut].map((at) => [xs[at], ys[at]]) : [];
}

function thinningNote() {
  const parts = Object.entries(shown).filter(([, [some, all]]) => some < all);
  const counts = parts.map(([what, [some, all]]) => `${number(some)} of its ${number(all)} ${what}`);
  return counts.length > 0
    ? `The replay is thinned to an even sample of this run: ${counts.join(", ")}. The figures and plots cover all of it.`
    : "";
}

async function showReplay() {
  const day = readDay(await Columns.fromBase64(byId("data").textContent ?? ""));
  const { start, width, count } = axes.day;
  const demand = plots.served.map((served, bin) => served + plots.rejected[bin]);
  const busiest = start + width * (demand.indexOf(Math.max(...demand)) + 0.5);
  const player = new Player(start, start + width * count, busiest);
  const thinning = thinningNote();
  if (thinning) noteOnMap(thinning);
  if (!day.roads.hasPositions) {
    noteOnMap(about.from_files ? NO_REPORT_DATA : NO_COORDINATES);
    byId("stage").classList.add("no-map");
    byId("replay-heading").textContent = "Requests and vehicles";
    return new Explorer(day, player, undefined, shown.requests[0] < shown.requests[1]);
  }
  showLegend({
    seats: day.vehicles.reduce((most, vehicle) => Math.max(most, vehicle.capacity), 0),
    traffic: day.roads.congestion.length > 0,
    incidents: day.incidents.length > 0,
    stops: day.scenery.stops.length > 0,
  });
  showDemandStrip(plots);
  const focus = demandArea(day);
  /** @type {MapView<import("#web/report/types.js").Subject>} */
  const view = new MapView(byId("map"), day.roads, {
    credit: about.credit,
    focus,
    scenery: day.scenery,
    vehicles: shown.vehicles[0],
  });
  mapRejections(plots.places, view.streets, day.scenery, focus);
  return new Explorer(day, player, view, Boolean(thinning));
}

showHeadline(about);
showPlots(about.summary, axes, plots);
showBreakdown(about.breakdown);
showRejections(about.summary, plots.places);

/** For scripts that drive the page: `await import("#web/report/main.js")`. */
export const explorer = await showReplay().catch((error) => {
  byId("stage").hidden = true;
  noteOnMap(`The replay could not be read (${error}). The file may be incomplete, or this browser too old.`);
  throw error;
});
