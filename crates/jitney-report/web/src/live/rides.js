// The page's copy of the bookings: those of the chosen day, and the open and stranded ones of any.

import { DAY, dayOf } from "#web/live/times.js";

/**
 * @typedef {object} Ride A request as the service describes it.
 * @property {string} id
 * @property {string} status
 * @property {number} time
 * @property {string | null} vehicle
 * @property {string | null} reason
 * @property {string | null} origin
 * @property {string | null} destination
 * @property {string | null} left_at
 * @property {string | null} walk_start
 * @property {string | null} walk_end
 * @property {number | null} walk_to_s
 * @property {number | null} walk_from_s
 * @property {string | null} note
 * @property {number | null} passengers
 * @property {number | null} earliest_pickup
 * @property {number | null} arrive_by
 * @property {number | null} told_pickup
 * @property {number | null} pickup_time
 * @property {number | null} dropoff_time
 * @property {number | null} late_s
 * @property {boolean} pinned
 */

const GATHER_MS = 150;
/** Past this many changed requests, it is cheaper to fetch them all again. */
const MOST_SINGLE_FETCHES = 100;

/** The time by which the service lists a request. @param {Ride} ride */
export const due = (ride) => ride.told_pickup ?? ride.earliest_pickup ?? ride.time;

export class Rides {
  /** @type {Map<string, Ride>} */
  all = new Map();
  onChange = () => {};
  /** @type {number | undefined} With none, the page follows the clock past midnight. */
  #chosenDay;
  /** @type {Set<string>} */
  #changed = new Set();
  #lost = false;
  #refreshing = false;

  /** @param {import("#web/live/fleet.js").Fleet} fleet */
  constructor(fleet) {
    this.fleet = fleet;
  }

  get day() {
    return this.#chosenDay ?? dayOf(this.fleet.now);
  }

  /** The chosen day's, in the order of their pickups. */
  get ofDay() {
    return [...this.all.values()]
      .filter((ride) => dayOf(due(ride)) === this.day)
      .sort((a, b) => due(a) - due(b));
  }

  /** @param {number} day */
  chooseDay(day) {
    this.#chosenDay = day === dayOf(this.fleet.now) ? undefined : Math.max(day, 0);
    this.reload();
  }

  reload() {
    this.#lost = true;
    this.#refresh();
  }

  /** @param {import("#web/live/service.js").ServiceEvent} event */
  apply({ type, request }) {
    if (request !== undefined) this.#changed.add(request);
    this.#lost ||= type === "reset";
    this.#refresh();
  }

  /** A change to a plan names no request, so the present times of open bookings come from their vehicles. */
  followPlans() {
    for (const { request, kind, start } of [...this.fleet.vehicles.values()].flatMap(({ stops }) => stops)) {
      const ride = this.all.get(request);
      if (ride) ride[kind === "pickup" ? "pickup_time" : "dropoff_time"] = start;
    }
  }

  /** One round at a time, so that an old answer never replaces a newer one. */
  async #refresh() {
    if (this.#refreshing) return;
    this.#refreshing = true;
    let failed = false;
    while (!failed && (this.#lost || this.#changed.size > 0)) {
      await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
      const ids = [...this.#changed];
      const all = this.#lost || ids.length > MOST_SINGLE_FETCHES;
      this.#changed.clear();
      this.#lost = false;
      const fetched = all ? this.#loadAll() : Promise.all(ids.map((id) => this.#loadOne(id)));
      // After a failure, the next event or the next connection fetches everything.
      await fetched.catch(() => (this.#lost = failed = true));
      this.onChange();
    }
    this.#refreshing = false;
  }

  async #loadAll() {
    const filters = [
      `from=${this.day * DAY}&until=${(this.day + 1) * DAY}`,
      "status=accepted,on-board",
      `status=stranded&from=${Math.max(0, Math.floor(this.fleet.now) - DAY)}`,
    ];
    const found = new Map();
    for (const filter of filters) {
      let after = "";
      do {
        /** @type {{ requests: Ride[], next: string | null }} */
        const page = await this.fleet.service.json(`requests?limit=1000&${filter}${after}`);
        for (const ride of page.requests) found.set(ride.id, ride);
        after = page.next ? `&after=${page.next}` : "";
      } while (after);
    }
    this.all = found;
  }

  /** @param {string} id */
  async #loadOne(id) {
    this.all.set(id, await this.fleet.service.json(`requests/${encodeURIComponent(id)}`));
  }
}
