// The service by hour and by zone, as in the run's two CSV files of that name.

import { byId, card, fill, table } from "#web/common/dom.js";
import { clock, duration, number, percent } from "#web/common/format.js";

/** @typedef {import("#web/common/summary.js").Service} Service */

const MOST_ROWS = 48;

/** @param {import("#web/common/summary.js").About["breakdown"]} breakdown */
export function showBreakdown(breakdown) {
  if (!breakdown) return;
  const { hours, zones } = breakdown;
  const byHour = hours.hour.map((hour, at) => [
    clock(3600 * hour),
    ...cells(hours, at),
    number(hours.vehicle_hours[at], 1),
  ]);
  const busiestFirst = zones?.name.map((_, at) => at).sort((a, b) => zones.requests[b] - zones.requests[a]);
  const byZone = zones && busiestFirst?.map((at) => [zones.name[at] ?? "In no zone", ...cells(zones, at)]);
  const headings = ["Requests", "Served", "Average wait"];
  fill(
    byId("breakdown"),
    listing("By hour", "By the earliest pickup.", ["From", ...headings, "Vehicle hours"], byHour),
    byZone &&
      listing("By zone", "By where the trip starts, the busiest first.", ["Zone", ...headings], byZone),
  );
  byId("breakdown-section").hidden = byHour.length === 0;
}

/**
 * @param {Service} service
 * @param {number} at
 */
function cells(service, at) {
  const wait = service.mean_wait_s[at];
  return [
    number(service.requests[at]),
    percent(service.served_share[at]),
    wait === null ? "–" : duration(wait),
  ];
}

/**
 * @param {string} title
 * @param {string} hint
 * @param {string[]} headings
 * @param {string[][]} rows
 */
function listing(title, hint, headings, rows) {
  const cut =
    rows.length > MOST_ROWS ? ` These are ${MOST_ROWS} of ${number(rows.length)}. The CSV file has all.` : "";
  return card(title, hint + cut, table(headings, rows.slice(0, MOST_ROWS)));
}
