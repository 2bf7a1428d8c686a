// The service's console: connects, asks for the token if it must, and reconnects when the stream breaks.

import { byId, noteOnMap } from "#web/common/dom.js";
import { Columns } from "#web/data/columns.js";
import { Roads } from "#web/data/roads.js";
import { Scenery } from "#web/data/scenery.js";
import { Booking } from "#web/live/booking.js";
import { Desk } from "#web/live/desk.js";
import { Details } from "#web/live/details.js";
import { Fleet } from "#web/live/fleet.js";
import { Rides } from "#web/live/rides.js";
import { drawScene } from "#web/live/scene.js";
import { HttpError, Service } from "#web/live/service.js";
import { askForToken, showConnection } from "#web/live/sign-in.js";
import { timeOfDay } from "#web/live/times.js";
import { showLegend } from "#web/map/legend.js";
import { counters } from "#web/map/panel.js";
import { MapView } from "#web/map/view.js";

const RETRY_MS = 2000;
/** At real speed a vehicle moves a pixel or two a second, so more frames would only use up a battery. */
const FRAME_MS = 100;

/** No event tells of an erasure or of midnight, so the bookings are read again this often. */
const RELOAD_MS = 60000;

const service = new Service(sessionStorage);

/**
 * Tries until `attempt` succeeds.
 * @template Result
 * @param {() => Promise<Result>} attempt
 */
async function retry(attempt) {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (error instanceof HttpError && (error.status === 401 || (error.status === 403 && service.token))) {
        await askForToken(service);
      } else {
        showConnection(error instanceof HttpError ? error.message : "No connection, trying again", "bad");
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }
}

/**
 * @param {Fleet} fleet
 * @param {string | null} credit
 */
function openMap({ roads, scenery, vehicles }, credit) {
  byId("stage").hidden = false;
  if (!roads.hasPositions) {
    noteOnMap("This network has no coordinates, so there is no map.");
    byId("stage").classList.add("no-map");
    return undefined;
  }
  const seats = [...vehicles.values()].reduce((most, vehicle) => Math.max(most, vehicle.capacity), 4);
  showLegend({
    seats,
    traffic: roads.congestion.length > 0,
    incidents: true,
    stops: scenery.stops.length > 0,
  });
  /** @type {MapView<import("#web/live/details.js").Subject>} */
  const view = new MapView(byId("map"), roads, {
    credit,
    focus: scenery.stops,
    scenery,
    vehicles: vehicles.size,
  });
  return view;
}

const columns = await retry(async () =>
  Columns.unpack(new Uint8Array(await (await service.fetch("roads")).arrayBuffer())),
);
const roads = new Roads(columns);
const fleet = new Fleet(service, roads, new Scenery(columns, roads));
await retry(() => fleet.load());
const details = new Details(fleet);
const booking = new Booking(fleet);
const view = openMap(fleet, columns.json("credit"));
const rides = new Rides(fleet);
const desk = new Desk(rides, (subject) => {
  details.choose(subject);
  byId("details").scrollIntoView({ block: "center" });
});
const count = counters(["vehicles", "riders", "waiting"]);

function draw() {
  const vehicles = [...fleet.vehicles.values()];
  const riders = vehicles.reduce((total, vehicle) => total + vehicle.passengers, 0);
  count([
    vehicles.length,
    riders,
    vehicles.flatMap(({ stops }) => stops).filter(({ kind }) => kind === "pickup").length,
  ]);
  byId("clock").textContent = timeOfDay(fleet.now);
  if (view) drawScene(view, fleet, details, booking);
}

if (view) {
  view.onDraw = draw;
  view.onPick = (subject, point) =>
    subject && booking.origin === undefined ? details.choose(subject) : booking.pick(point);
}
fleet.onChange = () => {
  details.refresh();
  desk.draw();
};
rides.onChange = () => desk.draw();
booking.onAnswer = (/** @type {string} */ id) => details.choose({ kind: "request", id });
byId("stage").addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  booking.reset();
  details.choose(undefined);
});
setInterval(() => document.hidden || draw(), FRAME_MS);
setInterval(() => document.hidden || rides.reload(), RELOAD_MS);

retry(async () => {
  const after = await fleet.load();
  rides.reload();
  showConnection("Live", "good");
  await service.follow(after, (event) => {
    fleet.apply(event);
    rides.apply(event);
    details.log(event);
  });
  throw new Error("The stream of events ended.");
});

/** For scripts that drive the page: `await import("#web/live/main.js")`. */
export { fleet, view };
