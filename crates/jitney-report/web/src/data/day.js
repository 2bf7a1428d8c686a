// A run's requests, vehicles and stops. Their columns are declared in src/data/rows.rs. A missing number is NaN.

import { countUpTo } from "#web/common/sorted.js";
import { Roads } from "#web/data/roads.js";
import { Scenery } from "#web/data/scenery.js";
import { Track } from "#web/data/track.js";

/**
 * @typedef {import("#web/data/columns.js").Columns} Columns
 * @typedef {ReturnType<typeof readRequests>[number]} Request
 * @typedef {ReturnType<typeof readVehicles>[number]} Vehicle
 * @typedef {ReturnType<typeof readDay>} Day
 */

/** @param {Columns} columns */
export function readDay(columns) {
  const roads = new Roads(columns);
  const requests = readRequests(columns);
  const rows = columns.table("incident", ["from", "to", "start", "end"]);
  const incidents = Array.from(rows.from, (from, at) => ({
    from,
    to: rows.to[at],
    start: rows.start[at],
    end: rows.end[at],
  }));
  return {
    roads,
    scenery: new Scenery(columns, roads),
    requests,
    incidents,
    vehicles: readVehicles(columns, roads, requests),
  };
}

/** @param {Columns} columns */
function readRequests(columns) {
  /** @type {{ status: string, reason: string | null }[]} */
  const endings = columns.json("endings");
  /** @type {string[]} */
  const ids = columns.json("request.id");
  const rows = columns.table("request", [
    "time",
    "origin",
    "destination",
    "passengers",
    "ending",
    "notice",
    "max_wait",
    "max_trip",
    "max_ride",
    "direct",
    "cancelled_after",
    "vehicle",
    "wait",
    "ride",
    "detour",
    "late",
    "pooled",
  ]);
  const told = columns.added("request.told", ids.length);
  const doorFrom = columns.added("request.door_from", ids.length);
  const doorTo = columns.added("request.door_to", ids.length);
  return ids.map((id, at) => {
    const earliest = rows.time[at] + rows.notice[at];
    return {
      kind: /** @type {const} */ ("request"),
      id,
      status: endings[rows.ending[at]].status,
      reason: endings[rows.ending[at]].reason,
      time: rows.time[at],
      origin: rows.origin[at],
      destination: rows.destination[at],
      doorFrom: doorFrom[at],
      doorTo: doorTo[at],
      passengers: rows.passengers[at],
      earliest,
      latestPickup: earliest + rows.max_wait[at],
      deadline: earliest + rows.max_trip[at],
      maxRide: rows.max_ride[at],
      direct: rows.direct[at],
      cancelled: rows.time[at] + rows.cancelled_after[at],
      vehicle: rows.vehicle[at],
      told: earliest + told[at],
      pickup: earliest + rows.wait[at],
      dropoff: earliest + rows.wait[at] + rows.ride[at],
      detour: rows.detour[at],
      late: rows.late[at],
      pooled: rows.pooled[at] > 0,
    };
  });
}

/**
 * @param {Columns} columns
 * @param {Roads} roads
 * @param {Request[]} requests
 */
function readVehicles(columns, roads, requests) {
  /** @type {string[]} */
  const ids = columns.json("vehicle.id");
  const rows = columns.table("vehicle", [
    "capacity",
    "on_duty",
    "off_duty",
    "distance_m",
    "empty_m",
    "stops",
  ]);
  const allStops = columns.table("stop", ["request", "pickup", "start", "load"]);
  const waited = columns.added("stop.waited", allStops.start.length);
  const periods = readPeriods(columns, ids.length);
  const tracks = Track.readAll(columns, roads);
  let end = 0;
  return ids.map((id, at) => {
    const first = end;
    const starts = allStops.start.subarray(first, (end += rows.stops[at]));
    return {
      kind: /** @type {const} */ ("vehicle"),
      id,
      capacity: rows.capacity[at],
      onDuty: rows.on_duty[at],
      offDuty: rows.off_duty[at],
      shifts: periods[at].filter((period) => !period.isBreak),
      breaks: periods[at].filter((period) => period.isBreak),
      distance: rows.distance_m[at],
      emptyDistance: rows.empty_m[at],
      track: tracks[at],
      starts,
      stops: Array.from(starts, (start, offset) => {
        const request = requests[allStops.request[first + offset]];
        const pickup = allStops.pickup[first + offset] > 0;
        const node = pickup ? request.origin : request.destination;
        return {
          request,
          pickup,
          node,
          start,
          load: allStops.load[first + offset],
          waited: waited[first + offset],
        };
      }),
    };
  });
}

/**
 * Each vehicle's listed shifts and breaks.
 * @param {Columns} columns
 * @param {number} vehicles
 */
function readPeriods(columns, vehicles) {
  const starts = columns.added("period.start");
  const ends = columns.added("period.end");
  const breaks = columns.added("period.is_break");
  /** @type {{ start: number, end: number, isBreak: boolean }[][]} */
  const periods = Array.from({ length: vehicles }, () => []);
  columns.added("period.vehicle").forEach((vehicle, at) => {
    periods[vehicle].push({ start: starts[at], end: ends[at], isBreak: breaks[at] > 0 });
  });
  return periods;
}

/**
 * The passengers on board.
 * @param {Vehicle} vehicle
 * @param {number} time
 */
export function loadAt(vehicle, time) {
  const made = countUpTo(vehicle.starts, time);
  return made > 0 ? vehicle.stops[made - 1].load : 0;
}

/**
 * @param {Vehicle} vehicle
 * @param {number} time
 */
export function isOnDuty(vehicle, time) {
  const isListed = vehicle.shifts.some(({ start, end }) => time >= start && !(time > end));
  return time >= vehicle.onDuty && !(time > vehicle.offDuty) && (isListed || vehicle.shifts.length === 0);
}
