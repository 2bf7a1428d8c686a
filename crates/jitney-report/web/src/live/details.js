// The chosen vehicle or request, and the list of the latest events.

import { byId, fill, h, link, table } from "#web/common/dom.js";
import { counted, duration } from "#web/common/format.js";
import { explain } from "#web/common/reasons.js";
import { ChangeForm } from "#web/live/change.js";
import { timeOfDay } from "#web/live/times.js";
import { heading, timelineItem } from "#web/map/panel.js";

/**
 * @typedef {{ kind: "vehicle" | "request", id: string }} Subject
 * @typedef {import("#web/live/rides.js").Ride} Ride
 */

const MOST_EVENTS = 30;
/** @type {Record<string, string>} */
const VERBS = {
  accepted: "Booked",
  rejected: "Rejected",
  pickup: "Picked up",
  dropoff: "Dropped off",
  cancelled: "Cancelled",
  reassigned: "Handed on",
  late: "New times for",
  stranded: "Stranded",
  "no-show": "No-show",
  left: "Out of service:",
  incident: "Incident",
  "incident-cancelled": "Incident called off",
  changed: "Changed",
  breakdown: "Broken down:",
  "break-started": "Break for",
  "shift-ended": "End of shift for",
};
/** @type {Record<string, string>} */
const PAUSES = {
  waiting: "It waits here",
  "on-break": "Its driver has a break",
  "off-duty": "It is off duty",
};

/**
 * Why a vehicle stands still, if it does.
 * @param {import("#web/live/fleet.js").Vehicle | undefined} vehicle
 * @param {number} now
 */
function pause(vehicle, now) {
  if (!vehicle || !Object.hasOwn(PAUSES, vehicle.activity)) return "";
  if (vehicle.until === null) return `${PAUSES[vehicle.activity]}.`;
  return now < vehicle.until ? `${PAUSES[vehicle.activity]} until ${timeOfDay(vehicle.until)}.` : "";
}

export class Details {
  /** @type {Subject | undefined} */
  chosen;
  /** @type {Ride | undefined} The chosen request, once it has been fetched. */
  ride;
  #shown = "";

  /** @param {import("#web/live/fleet.js").Fleet} fleet */
  constructor(fleet) {
    this.fleet = fleet;
    this.changeForm = new ChangeForm(fleet);
  }

  /** @param {Subject | undefined} subject */
  choose(subject) {
    this.chosen = subject;
    this.ride = undefined;
    this.#shown = "";
    return this.refresh();
  }

  async refresh() {
    const { chosen, fleet } = this;
    if (!chosen) return void fill(byId("details"));
    if (chosen.kind === "vehicle") {
      const vehicle = fleet.vehicles.get(chosen.id);
      const state = [
        vehicle?.passengers,
        vehicle?.status,
        vehicle?.stops,
        vehicle?.breaks,
        pause(vehicle, fleet.now),
      ];
      return this.#show(state, () => [this.#heading(`Vehicle ${chosen.id}`, null), ...this.#plan(vehicle)]);
    }
    /** @type {Ride | Error} */
    const ride = await fleet.service
      .json(`requests/${encodeURIComponent(chosen.id)}`)
      .catch((error) => error);
    if (chosen !== this.chosen) return;
    if (ride instanceof Error)
      return this.#show(ride.message, () => [h("p", { class: "notice" }, ride.message)]);
    this.ride = ride;
    this.#show(ride, () => [this.#heading(`Request ${ride.id}`, ride.status), ...this.#answer(ride)]);
  }

  /**
   * Rebuilds the panel only on a change, since that loses the keyboard's place and is read out again.
   * @param {unknown} state
   * @param {() => import("#web/common/dom.js").Child[]} content
   */
  #show(state, content) {
    const text = JSON.stringify(state);
    if (text !== this.#shown) fill(byId("details"), ...content());
    this.#shown = text;
  }

  /**
   * @param {string} title
   * @param {string | null} status
   */
  #heading(title, status) {
    return heading(title, status, () => this.choose(undefined));
  }

  /**
   * @param {Subject["kind"]} kind
   * @param {string} id
   */
  #link(kind, id) {
    return link(kind === "vehicle" ? `vehicle ${id}` : id, () => this.choose({ kind, id }));
  }

  /** @param {import("#web/live/fleet.js").Vehicle | undefined} vehicle */
  #plan(vehicle) {
    if (!vehicle) return [h("p", {}, "It has left the fleet.")];
    const stops = vehicle.stops.map(({ start, kind, request }) => ({
      start,
      what: [kind === "pickup" ? "Pick up " : "Drop off ", this.#link("request", request)],
    }));
    const breaks = vehicle.breaks.map(({ start, end }) => ({
      start,
      what: [`Break until ${timeOfDay(end)}`],
    }));
    const items = [...stops, ...breaks]
      .sort((a, b) => a.start - b.start)
      .map(({ start, what }) => timelineItem(timeOfDay(start), what));
    const seats = `${vehicle.passengers} of ${counted(vehicle.capacity, "seat")} taken, ${counted(stops.length, "stop")} ahead.`;
    return [
      h("p", { class: "hint" }, seats, vehicle.status === "leaving" && " It is leaving the fleet."),
      h("p", {}, pause(vehicle, this.fleet.now)),
      h("ol", { class: "timeline", "aria-label": "Stops" }, ...items),
      link("Report a breakdown", () => {
        const question = `Take ${vehicle.id} out of the fleet where it stands, and hand on its riders?`;
        if (confirm(question)) this.#act("POST", `vehicles/${encodeURIComponent(vehicle.id)}/breakdown`);
      }),
    ];
  }

  /**
   * @param {string} method
   * @param {string} path
   */
  #act(method, path) {
    this.fleet.service.fetch(path, { method }).then(
      () => this.refresh(),
      (error) => byId("details").append(h("p", { class: "notice" }, error.message)),
    );
  }

  /** @param {Ride} ride */
  #answer(ride) {
    const {
      status,
      vehicle,
      reason,
      note,
      told_pickup: told,
      pickup_time: pickup,
      dropoff_time: dropoff,
    } = ride;
    const change = { accepted: "Change", "on-board": "Change", stranded: "Book again" }[status];
    const cancel = () => this.#act("DELETE", `requests/${encodeURIComponent(ride.id)}`);
    const times = Object.entries({ "Told time": told, Pickup: pickup, "Drop-off": dropoff });
    const walks = Object.entries({
      "Walk to the stop": ride.walk_to_s,
      "Walk from the stop": ride.walk_from_s,
    });
    return [
      h("p", {}, this.fleet.ends(ride).join(" → ")),
      h(
        "p",
        { class: "row actions" },
        change && link(change, () => this.changeForm.open(ride)),
        status === "accepted" && link("Cancel this ride", cancel),
      ),
      reason && h("p", {}, h("b", {}, `${explain(reason).name}. `), explain(reason).meaning),
      vehicle &&
        h("p", {}, "With ", this.#link("vehicle", vehicle), ride.pinned ? ", and pinned to it." : "."),
      note && h("p", { class: "note" }, note),
      ride.left_at && h("p", {}, `A breakdown left the riders at ${this.fleet.placeName(ride.left_at)}.`),
      ride.late_s
        ? h("p", { class: "notice" }, `${duration(Math.ceil(ride.late_s))} later than promised.`)
        : null,
      table(
        [],
        [
          ...times.flatMap(([name, time]) => (typeof time === "number" ? [[name, timeOfDay(time)]] : [])),
          ...walks.flatMap(([name, seconds]) => (seconds ? [[name, duration(Math.round(seconds))]] : [])),
        ],
      ),
    ];
  }

  /** @param {import("#web/live/service.js").ServiceEvent} event */
  log({ type, time, request, vehicle }) {
    if (!Object.hasOwn(VERBS, type)) return;
    const subject = request ? this.#link("request", request) : vehicle && `vehicle ${vehicle}`;
    const list = byId("events");
    list.prepend(timelineItem(timeOfDay(time), [`${VERBS[type]} `, subject]));
    list.children[MOST_EVENTS]?.remove();
  }
}
