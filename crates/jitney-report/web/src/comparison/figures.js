// The tables of a comparison: each run's figures against the first's, and the settings that differ.

import { seriesStyle } from "#web/common/colours.js";
import { byId, h, swatch, table, withAside } from "#web/common/dom.js";
import { computingTime, distance, duration, money, number, percent } from "#web/common/format.js";
import { explain } from "#web/common/reasons.js";
import { flags, rulesInWords } from "#web/common/summary.js";

/**
 * @typedef {import("#web/common/summary.js").About} About
 * @typedef {import("#web/common/summary.js").Summary} Summary
 * @typedef {[label: string, value: (summary: Summary) => number, format: (value: number) => string]} Figure
 */

/** @type {(value: (summary: Summary) => number) => (summary: Summary) => number} */
const ofRides = (value) => (summary) => (summary.served > 0 ? value(summary) : NaN);

/** @type {Figure[]} */
const FIGURES = [
  ["Vehicles", (run) => run.vehicles, number],
  ["Requests", (run) => run.requests, number],
  ["Served", (run) => run.served, number],
  ["Share served", (run) => run.served_share, percent],
  ["Rejected", (run) => run.rejected, number],
  ["Cancelled", (run) => run.cancelled, number],
  ["Late", (run) => run.late, number],
  ["Average wait", ofRides((run) => run.wait_s.mean), duration],
  ["9 in 10 wait at most", ofRides((run) => run.wait_s.p90), duration],
  ["Average ride", ofRides((run) => run.ride_s.mean), duration],
  ["Average detour", ofRides((run) => run.detour_s.mean), duration],
  ["Rides shared", ofRides((run) => run.pooled_share), percent],
  ["Distance driven", (run) => run.distance_m.total, distance],
  ["Driven empty", (run) => run.empty_share, percent],
  ["Distance for each ride", ofRides((run) => run.distance_m.total / run.served), distance],
  ["Rides for each vehicle", ofRides((run) => run.served / run.vehicles), (rides) => number(rides, 1)],
  ["Vehicle hours", (run) => run.vehicle_hours?.in_service ?? NaN, (hours) => number(hours, 1)],
  [
    "Rides a vehicle hour",
    (run) => (run.vehicle_hours ? run.rides_per_vehicle_hour : NaN),
    (rides) => number(rides, 2),
  ],
  ["Cost", (run) => run.cost ?? NaN, money],
  ["Cost of a ride", (run) => run.cost_per_ride ?? NaN, money],
  ["Mean response time", (run) => run.response_us.mean, computingTime],
];

/** @param {About[]} runs */
function headings(runs) {
  return ["", ...runs.map(({ title }, at) => h("span", {}, swatch(seriesStyle(at).colour), title))];
}

/**
 * @param {About[]} runs
 * @param {Figure} figure
 */
function row(runs, [label, value, format]) {
  const values = runs.map(({ summary }) => value(summary));
  const cells = values.map((own) => {
    if (Number.isNaN(own)) return "–";
    const change = Math.abs(own - values[0]);
    const size = format === percent ? `${number(change * 100, 1)}\u00a0points` : format(change);
    return withAside(format(own), /[1-9]/.test(size) && `${own > values[0] ? "+" : "−"}${size}`);
  });
  return values.some((own) => own > 0) ? [[label, ...cells]] : [];
}

/** @param {About[]} runs */
export function showFigures(runs) {
  const reasons = [...new Set(runs.flatMap(({ summary }) => Object.keys(summary.rejected_by_reason)))];
  /** @type {Figure[]} */
  const byReason = reasons.map((reason) => [
    `Rejected: ${explain(reason).name.toLowerCase()}`,
    (run) => run.rejected_by_reason[reason] ?? 0,
    number,
  ]);
  const rows = [...FIGURES, ...byReason].flatMap((figure) => row(runs, figure));
  byId("figures").append(h("div", { class: "card comparison" }, table(headings(runs), rows)));
}

/** @param {About[]} runs */
export function showSettings(runs) {
  // Only the files that not every run has are worth naming.
  const own = (/** @type {string[]} */ files) =>
    files.filter((file) => !runs.every(({ summary }) => summary.inputs.includes(file)));
  const all = runs.map(
    ({ summary }) =>
      new Map([...flags(summary.rules), ["Input files", own(summary.inputs).join(", ") || "–"]]),
  );
  const names = [...new Set(all.flatMap((run) => [...run.keys()]))];
  const rows = names.map((name) => [name, ...all.map((run) => run.get(name) ?? "–")]);
  const differing = rows.filter(([, ...values]) => new Set(values).size > 1);
  const rules = runs.map(({ summary }) => rulesInWords(summary.rules, summary.plan));
  const whose = new Set(rules).size > 1 ? `The rules of ${runs[0].title}. ` : "The rules of all. ";
  byId("settings").append(
    differing.length > 0
      ? table(headings(runs), differing)
      : h("p", {}, "None. The rules are the same, and so are the names of the input files."),
    h("p", { class: "rules" }, h("b", {}, whose), rules[0]),
  );
}
