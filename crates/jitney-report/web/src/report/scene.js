// Draws one moment of the day on the map.

import { INK, REJECTED, SERVED } from "#web/common/colours.js";
import { countUpTo } from "#web/common/sorted.js";
import { isOnDuty, loadAt } from "#web/data/day.js";
import { counters } from "#web/map/panel.js";

/**
 * @typedef {import("#web/data/day.js").Request} Request
 * @typedef {import("#web/data/day.js").Vehicle} Vehicle
 * @typedef {import("#web/report/types.js").Subject} Subject
 */

/** How long a rejection stays on the map, in seconds of the day. */
const REJECTION_SECONDS = 300;
/** How much of a chosen vehicle's route, each way from now, is drawn boldly. */
const NEAR_SECONDS = 900;

export class Scene {
  /**
   * @param {import("#web/data/day.js").Day} day
   * @param {import("#web/map/view.js").MapView<Subject>} view
   */
  constructor(day, view) {
    this.day = day;
    this.view = view;
    this.fleet = day.vehicles.filter((vehicle) => vehicle.track.nodes.length > 0);
    const intervals = day.requests
      .map((request) => intervalOnMap(request))
      .filter(({ from, until }) => until > from);
    this.intervals = intervals.sort((a, b) => a.from - b.from);
    this.starts = Float64Array.from(intervals, ({ from }) => from);
    let latest = -Infinity;
    /** When all the intervals up to each one are over. It ascends, so the first that may be open can be found. */
    this.allOver = Float64Array.from(intervals, ({ until }) => (latest = Math.max(latest, until)));
    this.count = counters(["vehicles", "with riders", "riders", "waiting", "rejected in 5 min"]);
  }

  /**
   * @param {number} time
   * @param {Subject | undefined} chosen
   */
  draw(time, chosen) {
    const { view, day } = this;
    let waiting = 0;
    let rejected = 0;
    view.begin(time, day.incidents);
    view.subdue(Boolean(chosen));
    view.overlay.context.globalAlpha = chosen ? 0.35 : 1;
    for (let at = countUpTo(this.allOver, time), end = countUpTo(this.starts, time); at < end; at++) {
      const { request, until } = this.intervals[at];
      if (until <= time) continue;
      if (request.status === "rejected") rejected++;
      else waiting++;
      this.#drawWalk(request.doorFrom, request.origin, 1.5);
      view.mark(
        request.status === "rejected" ? "rejected" : "waiting",
        day.roads.point(request.origin),
        request,
      );
    }
    const onDuty = this.fleet.filter((vehicle) => isOnDuty(vehicle, time));
    const fleet = onDuty.map((vehicle) => ({ vehicle, load: loadAt(vehicle, time) }));
    const occupied = fleet.filter(({ load }) => load > 0);
    // Empty vehicles gather in crowds, and must not hide those with riders.
    for (const { vehicle, load } of [...fleet.filter(({ load }) => load === 0), ...occupied]) {
      view.mark(load, vehicle.track.at(time), vehicle);
    }
    view.overlay.context.globalAlpha = 1;
    if (chosen?.kind === "vehicle") this.#drawRoute(chosen, time);
    if (chosen?.kind === "request") this.#drawRide(chosen, time);
    const riders = occupied.reduce((total, { load }) => total + load, 0);
    this.count([fleet.length, occupied.length, riders, waiting, rejected]);
  }

  /**
   * @param {number} door It is NaN for a ride from door to door.
   * @param {number} stop
   * @param {number} width
   */
  #drawWalk(door, stop, width) {
    if (Number.isNaN(door) || door === stop) return;
    const { roads } = this.day;
    this.view.walk(roads.point(door), roads.point(stop), width);
  }

  /**
   * @param {Vehicle} vehicle
   * @param {number} time
   */
  #drawRoute(vehicle, time) {
    const { view } = this;
    view.line(vehicle.track.between(0, Infinity), `${SERVED}55`, 1);
    view.line(vehicle.track.between(time - NEAR_SECONDS, time), `${SERVED}90`, 3);
    view.line(vehicle.track.between(time, time + NEAR_SECONDS), SERVED, 4);
    const ahead = vehicle.stops.slice(
      countUpTo(vehicle.starts, time),
      countUpTo(vehicle.starts, time + NEAR_SECONDS),
    );
    for (const { pickup, node, request } of ahead) {
      view.mark(pickup ? "pickup" : "dropoff", this.day.roads.point(node), request, 6);
    }
    view.chosenVehicle(loadAt(vehicle, time), vehicle.track.at(time), vehicle);
  }

  /**
   * @param {Request} request
   * @param {number} time
   */
  #drawRide(request, time) {
    const { view, day } = this;
    const [origin, destination] = [request.origin, request.destination].map((node) => day.roads.point(node));
    const vehicle = day.vehicles[request.vehicle];
    if (vehicle?.track.nodes.length) {
      view.line(vehicle.track.between(request.earliest, request.pickup), INK, 2, [1, 5]);
      view.line(vehicle.track.between(request.pickup, request.dropoff), SERVED, 4);
    } else {
      view.line([origin, destination], request.status === "rejected" ? REJECTED : INK, 3, [6, 7]);
    }
    this.#drawWalk(request.doorFrom, request.origin, 3);
    this.#drawWalk(request.doorTo, request.destination, 3);
    view.mark("dropoff", destination, request, 8);
    view.mark(request.status === "rejected" ? "rejected" : "pickup", origin, request, 8);
    if (vehicle) view.chosenVehicle(loadAt(vehicle, time), vehicle.track.at(time), vehicle);
  }
}

/**
 * From when until when a request is on the map.
 * @param {Request} request
 */
function intervalOnMap(request) {
  if (request.status === "rejected")
    return { request, from: request.time, until: request.time + REJECTION_SECONDS };
  return {
    request,
    from: request.earliest,
    until: request.status === "served" ? request.pickup : request.cancelled,
  };
}
