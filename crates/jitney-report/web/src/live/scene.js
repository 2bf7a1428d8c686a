// Draws the fleet as it is now.

import { SERVED } from "#web/common/colours.js";

/** How long a rejection stays on the map, in seconds. */
const REJECTION_SECONDS = 300;

/**
 * @param {import("#web/map/view.js").MapView<import("#web/live/details.js").Subject>} view
 * @param {import("#web/live/fleet.js").Fleet} fleet
 * @param {import("#web/live/details.js").Details} details
 * @param {import("#web/live/booking.js").Booking} booking
 */
export function drawScene(view, fleet, { chosen, ride }, { origin }) {
  const { now, roads } = fleet;
  const place = (/** @type {string | null} */ name) => roads.point(fleet.node(name ?? undefined));
  view.begin(now, fleet.incidents);
  for (const { request, node, time } of fleet.rejections) {
    if (now < time + REJECTION_SECONDS)
      view.mark("rejected", roads.point(node), { kind: "request", id: request });
  }
  for (const { id, stops, passengers, track } of fleet.vehicles.values()) {
    for (const { kind, node, request } of stops) {
      if (kind === "pickup") view.mark("waiting", place(node), { kind: "request", id: request });
    }
    view.mark(passengers, track.at(now), { kind: "vehicle", id });
  }

  const followed = fleet.vehicles.get((chosen?.kind === "vehicle" ? chosen.id : ride?.vehicle) ?? "");
  if (followed) view.line(followed.track.between(now, ride?.dropoff_time ?? Infinity), SERVED, 4);
  if (ride) {
    if (ride.walk_start) view.walk(place(ride.walk_start), place(ride.origin), 3);
    if (ride.walk_end) view.walk(place(ride.walk_end), place(ride.destination), 3);
    view.mark("dropoff", place(ride.destination), chosen, 8);
    view.mark(ride.status === "rejected" ? "rejected" : "pickup", place(ride.origin), chosen, 8);
  } else {
    for (const { kind, node, request } of followed?.stops ?? []) {
      view.mark(kind === "pickup" ? "pickup" : "dropoff", place(node), { kind: "request", id: request }, 6);
    }
  }
  if (followed)
    view.chosenVehicle(followed.passengers, followed.track.at(now), { kind: "vehicle", id: followed.id });
  if (origin !== undefined) view.mark("pickup", roads.point(origin), undefined, 9);
}
