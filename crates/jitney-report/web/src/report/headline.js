// The figures and the rules at the top of the report, and the run's particulars at its foot.

import { byId, card, fill, h, table } from "#web/common/dom.js";
import {
  brief,
  clock,
  computingTime,
  counted,
  distance,
  duration,
  money,
  number,
  percent,
} from "#web/common/format.js";
import { showRemarks } from "#web/common/remarks.js";
import { flags, rulesInWords } from "#web/common/summary.js";

/** @typedef {import("#web/common/summary.js").Summary} Summary */

/** @param {import("#web/common/summary.js").About} about */
export function showHeadline({ title, summary }) {
  if (summary.recorded) fill(byId("kind"), "A day as it was driven");
  if (summary.plan) fill(byId("kind"), "A day planned in advance");
  fill(byId("title"), title);
  fill(byId("lead"), lead(summary));
  const tiles = [...figures(summary), ...costFigures(summary)].map(([name, label, value, hint]) =>
    h(
      "div",
      { class: "card", "data-figure": name },
      h("dt", {}, label),
      h("dd", { class: "value" }, value),
      h("dd", { class: "hint" }, hint),
    ),
  );
  fill(byId("figures"), ...tiles);
  fill(byId("rules"), h("b", {}, "The rules. "), rulesInWords(summary.rules, summary.plan));
  showRemarks(summary.warnings, summary.notes);
  showParticulars(summary);
}

/** @param {Summary} summary */
function lead(summary) {
  const { first_request_time: first, last_stop_time: last, served, late } = summary;
  const hours =
    served > 0 && first !== null && last !== null ? ` between ${clock(first)} and ${clock(last)}` : "";
  const promises =
    late > 0
      ? `${counted(late, "ride")} missed the promised time, by ${duration(summary.late_s.mean)} on average.`
      : "Every promise was kept.";
  const outcome = `${counted(summary.vehicles, "vehicle")} served ${number(served)} of ${counted(summary.requests, "request")}`;
  if (served === 0) return `${outcome}.`;
  const riders = `Riders waited ${duration(summary.wait_s.mean)} on average, and rode for ${duration(summary.ride_s.mean)}.`;
  return `${outcome}${hours}. ${promises} ${riders} ${expense(summary)}`.trim();
}

/** @param {Summary} summary */
function expense({ vehicle_hours: hours, distance_m: driven, cost, cost_per_ride: each }) {
  if (!hours) return "";
  const taken = `The service took ${brief(hours.in_service)} vehicle hours and ${distance(driven.total)} of driving`;
  return typeof cost === "number"
    ? `${taken}, and cost ${money(cost)}, or ${money(each ?? 0)} a ride.`
    : `${taken}.`;
}

/**
 * @param {Summary} summary
 * @returns {[name: string, label: string, value: string, hint: string][]}
 */
function costFigures(summary) {
  const { vehicle_hours: hours, cost, cost_per_ride: each, cost_rates: rates } = summary;
  if (!hours) return [];
  const busy =
    hours.in_service > 0 ? `${percent(Math.min(1, hours.busy / hours.in_service))} of them busy` : "";
  /** @type {[string, string, string, string][]} */
  const tiles = [
    ["hours", "Vehicle hours", brief(hours.in_service), busy],
    [
      "productivity",
      "Rides a vehicle hour",
      brief(summary.rides_per_vehicle_hour),
      "for each hour in service",
    ],
    ["passenger-km", "Passenger kilometres", brief(summary.passenger_km), "as driven, with detours"],
  ];
  if (typeof cost !== "number") return tiles;
  const parts = [
    rates.per_hour !== null && `${rates.per_hour} an hour`,
    rates.per_km !== null && `${rates.per_km} a km`,
  ];
  tiles.push(["cost", "Cost", money(cost), `at ${parts.filter(Boolean).join(" and ")}`]);
  if (typeof each === "number") tiles.push(["cost-per-ride", "Cost of a ride", money(each), "before fares"]);
  return tiles;
}

/**
 * @param {Summary} summary
 * @returns {[name: string, label: string, value: string, hint: string][]}
 */
function figures(summary) {
  const { wait_s: wait, ride_s: ride, detour_s: detour, distance_m: driven } = summary;
  /** @type {(value: string, hint: string) => [string, string]} */
  const ofRides = (value, hint) => (summary.served > 0 ? [value, hint] : ["–", "Nobody was served"]);
  const cancelled = summary.cancelled > 0 ? `, ${number(summary.cancelled)} cancelled` : "";
  return [
    [
      "served",
      "Requests served",
      percent(summary.served_share),
      `${number(summary.rejected)} rejected${cancelled}`,
    ],
    ["wait", "Average wait", ...ofRides(duration(wait.mean), `9 in 10 within ${duration(wait.p90)}`)],
    ["ride", "Average ride", ...ofRides(duration(ride.mean), `${duration(detour.mean)} of it detour`)],
    [
      "pooled",
      "Rides shared",
      ...ofRides(
        percent(summary.pooled_share),
        `${number(summary.pooled)} of ${counted(summary.served, "ride")}`,
      ),
    ],
    ["distance", "Distance driven", distance(driven.total), `${percent(summary.empty_share)} of it empty`],
    [
      "vehicles",
      "Vehicles used",
      number(summary.vehicles_used),
      `for ${counted(summary.passengers_served, "passenger")}`,
    ],
  ];
}

/** @param {Summary} summary */
function showParticulars(summary) {
  const computing = [
    ["Preparing the network", computingTime(summary.prepare_seconds * 1e6)],
    ["Dispatching the day", computingTime(summary.dispatch_seconds * 1e6)],
    ["Mean response", computingTime(summary.response_us.mean)],
    ["Exact route searches", number(summary.exact_queries)],
  ];
  fill(
    byId("about"),
    card(
      "Rules",
      "As flags of jitney simulate.",
      table(
        [],
        flags(summary.rules).map(([flag, value]) => [h("code", {}, flag), value]),
      ),
    ),
    card(
      "Inputs and computing",
      `Made by jitney ${summary.version}.`,
      table(
        [],
        [
          ["Files", h("span", {}, ...summary.inputs.map((file) => h("div", {}, file)))],
          ...(summary.recorded ? [] : computing),
        ],
      ),
    ),
  );
}
