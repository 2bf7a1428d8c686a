// The dispatcher's lists: what needs attention, and a day's bookings and vehicles, narrowed by a search.

import { byId, field, fill, h, link, table, withAside } from "#web/common/dom.js";
import { counted, duration } from "#web/common/format.js";
import { due } from "#web/live/rides.js";
import { vehicleRows } from "#web/live/schedule.js";
import { DAY, dayName, minuteOfDay } from "#web/live/times.js";
import { statusTag } from "#web/map/panel.js";

/** @typedef {import("#web/live/rides.js").Ride} Ride */

const MOST_ALERTS = 12;
const MOST_ROWS = 200;
const MOST_VEHICLES = 60;

export class Desk {
  /** @type {Map<string, string>} What each list was last built from. */
  #shown = new Map();

  /**
   * @param {import("#web/live/rides.js").Rides} rides
   * @param {(subject: import("#web/live/details.js").Subject) => void} choose
   */
  constructor(rides, choose) {
    this.rides = rides;
    this.choose = choose;
    byId("search").addEventListener("input", () => this.draw());
    byId("day-before").addEventListener("click", () => rides.chooseDay(rides.day - 1));
    byId("day-after").addEventListener("click", () => rides.chooseDay(rides.day + 1));
    byId("desk").hidden = false;
  }

  draw() {
    const { rides } = this;
    const { now, firstDay, vehicles } = rides.fleet;
    rides.followPlans();
    fill(byId("day"), dayName(rides.day, now, firstDay));

    const needsHelp = (/** @type {Ride} */ ride) =>
      (ride.status === "stranded" && due(ride) > now - DAY) || (ride.late_s ?? 0) > 0;
    const urgency = (/** @type {Ride} */ ride) => ride.late_s ?? Number.MAX_VALUE;
    const alerts = [...rides.all.values()].filter(needsHelp).sort((a, b) => urgency(b) - urgency(a));
    this.#show("attention", alerts, () => this.#alerts(alerts));
    byId("attention").hidden = alerts.length === 0;

    const words = field("search").value.toLowerCase().split(/\s+/);
    const matches = (/** @type {(string | null)[]} */ ...texts) =>
      words.every((word) => texts.some((text) => text?.toLowerCase().includes(word)));
    const { ofDay } = rides;
    const found = ofDay.filter((ride) =>
      matches(
        ride.id,
        ride.note,
        ride.origin,
        ride.destination,
        ride.vehicle,
        ride.status,
        ...rides.fleet.ends(ride),
      ),
    );
    const listed = found.slice(0, MOST_ROWS);
    this.#show("bookings", [listed, found.length], () => this.#bookings(listed, found.length));

    const serving = new Set(found.map((ride) => ride.vehicle));
    const wanted = [...vehicles.values()].filter(({ id }) => serving.has(id) || matches(id));
    const busyFirst = wanted.sort((a, b) => Number(serving.has(b.id)) - Number(serving.has(a.id)));
    const rows = busyFirst.slice(0, MOST_VEHICLES).map(({ id, duties, breaks }) => ({
      id,
      duties,
      breaks,
      rides: ofDay.filter((ride) => ride.vehicle === id && ride.pickup_time !== null),
    }));
    this.#show("schedule", [rows, rides.day, Math.floor(now / 60)], () => [
      ...vehicleRows(rows, rides.day, now, this.choose),
      more(wanted.length - rows.length, "vehicle"),
    ]);
  }

  /**
   * Rebuilds a list only on a change, since that loses the keyboard's place.
   * @param {string} id
   * @param {unknown} state
   * @param {() => import("#web/common/dom.js").Child[]} content
   */
  #show(id, state, content) {
    const text = JSON.stringify(state);
    if (text !== this.#shown.get(id)) fill(byId(id), ...content());
    this.#shown.set(id, text);
  }

  /** @param {Ride} ride */
  #link({ id }) {
    return link(id, () => this.choose({ kind: "request", id }));
  }

  /** @param {Ride[]} alerts */
  #alerts(alerts) {
    const trouble = (/** @type {Ride} */ ride) =>
      ride.status === "stranded"
        ? ` is stranded at ${this.rides.fleet.placeName(ride.left_at ?? ride.origin)}`
        : ` is ${duration(Math.ceil(ride.late_s ?? 0))} late with ${ride.vehicle}`;
    const items = alerts.slice(0, MOST_ALERTS).map((ride) => h("li", {}, this.#link(ride), trouble(ride)));
    const rest = alerts.length - items.length;
    return [
      h("b", {}, "Needs attention"),
      h("ul", {}, ...items, rest > 0 && h("li", {}, `and ${rest} more`)),
    ];
  }

  /**
   * @param {Ride[]} listed
   * @param {number} count Of all that match.
   */
  #bookings(listed, count) {
    if (count === 0) return [h("p", { class: "hint" }, "No bookings.")];
    const rows = listed.map((ride) => [
      withAside(this.#link(ride), ride.note),
      minuteOfDay(ride.pickup_time ?? due(ride)),
      this.rides.fleet.ends(ride).join(" → "),
      withAside(ride.vehicle, ride.pinned && "pinned"),
      statusTag(ride.late_s ? "late" : ride.status),
    ]);
    return [
      table(["Booking", "Pickup", "Ride", "Vehicle", "Status"], rows),
      more(count - rows.length, "booking"),
    ];
  }
}

/**
 * @param {number} count
 * @param {string} noun
 */
function more(count, noun) {
  return (
    count > 0 && h("p", { class: "hint" }, `And ${counted(count, noun)} more. Search to narrow the list.`)
  );
}
