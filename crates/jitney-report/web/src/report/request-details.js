// A request's promise against what happened, or why it was rejected.

import { h, link, table, withAside } from "#web/common/dom.js";
import { counted, distance, duration, exactClock } from "#web/common/format.js";
import { explain } from "#web/common/reasons.js";
import { isOnDuty, loadAt } from "#web/data/day.js";

/**
 * @typedef {import("#web/data/day.js").Request} Request
 * @typedef {import("#web/report/types.js").Chooser} Chooser
 */

const NEAREST_VEHICLES = 3;

/**
 * @param {Request} request
 * @param {Chooser} explorer
 */
export function requestDetails(request, explorer) {
  const { roads, scenery } = explorer.day;
  const place = (/** @type {number} */ node) =>
    Number.isNaN(node) ? "a place off the network" : (scenery.address(node) ?? `node ${roads.names[node]}`);
  const [from, to] = [request.origin, request.destination].map(place);
  const walks = [
    request.doorFrom >= 0 && request.doorFrom !== request.origin
      ? ` They walk from ${place(request.doorFrom)}.`
      : "",
    request.doorTo >= 0 && request.doorTo !== request.destination
      ? ` They walk on to ${place(request.doorTo)}.`
      : "",
  ];
  const ahead = request.earliest > request.time ? `, for ${exactClock(request.earliest)} or later` : "";
  const asked = `${counted(request.passengers, "passenger")} from ${from} to ${to}. Asked at ${exactClock(request.time)}${ahead}.`;
  return [
    h("p", { class: "hint" }, asked, ...walks),
    ...(request.status === "served" ? served : unserved)(request, explorer),
  ];
}

/**
 * @param {Request} request
 * @param {Chooser} explorer
 */
function served(request, explorer) {
  const vehicle = explorer.day.vehicles[request.vehicle];
  const ride = request.dropoff - request.pickup;
  /** @type {(name: string, limit: number, real: number, format: (seconds: number) => string) => (Node | string)[]} */
  const row = (name, limit, real, format) => {
    if (Number.isNaN(limit)) return [name, "no limit", format(real)];
    const missed = request.late > 0 && real > limit;
    return [
      name,
      format(limit),
      withAside(format(real), `${duration(limit - real)} ${missed ? "late" : "to spare"}`),
    ];
  };
  return [
    vehicle &&
      h(
        "p",
        {},
        "Served by ",
        link(`vehicle ${vehicle.id}`, () => explorer.choose(vehicle)),
        request.pooled ? ", shared with other riders." : ", with nobody else on board.",
      ),
    table(
      ["", "Promised by", "Happened"],
      [
        row("Pickup", request.latestPickup, request.pickup, exactClock),
        row("Drop-off", request.deadline, request.dropoff, exactClock),
        ...(Number.isNaN(request.maxRide) ? [] : [row("On board", request.maxRide, ride, duration)]),
      ],
    ),
    table(
      [],
      [
        ...(Number.isNaN(request.told) ? [] : [["Pickup first told", exactClock(request.told)]]),
        ["Wait", duration(request.pickup - request.earliest)],
        ["Ride", duration(ride)],
        ["Direct ride", duration(request.direct)],
        ["Detour", duration(request.detour)],
      ],
    ),
  ];
}

/**
 * @param {Request} request
 * @param {Chooser} explorer
 */
function unserved(request, explorer) {
  const { name, meaning } = request.reason
    ? explain(request.reason)
    : {
        name: "Cancelled",
        meaning:
          request.cancelled >= 0 ? `The riders called it off at ${exactClock(request.cancelled)}.` : "",
      };
  const limits = /** @type {const} */ ([
    ["Needed a pickup by", request.latestPickup, exactClock],
    ["Needed a drop-off by", request.deadline, exactClock],
    ["Direct ride", request.direct, duration],
  ]).flatMap(([label, value, format]) => (Number.isNaN(value) ? [] : [[label, format(value)]]));
  return [
    h("p", {}, h("b", {}, `${name}. `), meaning),
    table([], limits),
    request.reason === "no-vehicle" && nearestVehicles(request, explorer),
  ];
}

/**
 * @param {Request} request
 * @param {Chooser} explorer
 */
function nearestVehicles({ origin, time }, explorer) {
  const { roads, vehicles } = explorer.day;
  const [x, y] = roads.point(origin);
  const nearby = vehicles
    .filter((vehicle) => isOnDuty(vehicle, time))
    .map((vehicle) => {
      const point = vehicle.track.at(time);
      return { vehicle, gap: Math.hypot(point[0] - x, point[1] - y) };
    });
  const nearest = nearby
    .filter(({ gap }) => gap >= 0)
    .sort((a, b) => a.gap - b.gap)
    .slice(0, NEAREST_VEHICLES);
  return (
    nearest.length > 0 &&
    table(
      ["Nearest shown", "Away", "Riders", "Stops due"],
      nearest.map(({ vehicle, gap }) => [
        link(`Vehicle ${vehicle.id}`, () => explorer.choose(vehicle)),
        distance(gap),
        `${loadAt(vehicle, time)} of ${vehicle.capacity}`,
        String(vehicle.stops.filter((stop) => stop.start > time && stop.request.time <= time).length),
      ]),
    )
  );
}
