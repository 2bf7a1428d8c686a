// The page's copy of the fleet, kept up to date from the service's events.

import { Track } from "#web/data/track.js";

/**
 * @typedef {object} Plan A vehicle as the service describes it.
 * @property {string} id
 * @property {number} time
 * @property {string} status
 * @property {string} node
 * @property {number} capacity
 * @property {number} passengers
 * @property {string} activity
 * @property {number | null} until
 * @property {{ start: number, end: number }[]} breaks
 * @property {{ start: number, end: number | null }[]} duties
 * @property {{ request: string, kind: string, node: string, start: number }[]} stops
 * @property {{ properties: { nodes: string[], arrivals: number[], departures: (number | null)[] } }} path
 *
 * @typedef {Plan & { track: Track }} Vehicle
 */

/** Changes are gathered for this long, so that a burst of events costs one round of fetching. */
const GATHER_MS = 150;
/** Past this many changed vehicles, it is cheaper to fetch them all at once. */
const MOST_SINGLE_FETCHES = 12;
const MOST_REJECTIONS = 500;

export class Fleet {
  /** @type {Map<string, Vehicle>} */
  vehicles = new Map();
  /** @type {(import("#web/data/roads.js").Incident & { id: string })[]} */
  incidents = [];
  /** @type {{ request: string, node: number, time: number }[]} */
  rejections = [];
  manualClock = false;
  /** @type {string | null} The date of day 0, once it is known. */
  firstDay = null;
  onChange = () => {};
  #clock = { time: 0, readAt: 0 };
  /** @type {Set<string>} */
  #changed = new Set();
  #lost = false;
  #refreshing = false;

  /**
   * @param {import("#web/live/service.js").Service} service
   * @param {import("#web/data/roads.js").Roads} roads
   * @param {import("#web/data/scenery.js").Scenery} scenery
   */
  constructor(service, roads, scenery) {
    this.service = service;
    this.roads = roads;
    this.scenery = scenery;
    this.numbers = new Map(roads.names.map((name, node) => [name, node]));
  }

  /** The service's time. */
  get now() {
    return this.#clock.time + (this.manualClock ? 0 : (Date.now() - this.#clock.readAt) / 1000);
  }

  /** @param {string | undefined} name */
  node(name) {
    return this.numbers.get(name ?? "") ?? NaN;
  }

  /**
   * A node by the name of its stop, else by its street, else by its id.
   * @param {string | null} name
   */
  placeName(name) {
    if (name === null) return "off the map";
    const node = this.node(name);
    return this.scenery.address(node) ?? this.scenery.street(node) ?? name;
  }

  /** @param {import("#web/live/rides.js").Ride} ride */
  ends({ origin, destination }) {
    return [this.placeName(origin), this.placeName(destination)];
  }

  /** Fetches every vehicle, and returns the number of the last event that they reflect. */
  async load() {
    /** @type {{ time: number, clock: string, last_event: number, vehicles: Plan[] }} */
    const all = await this.service.json("vehicles");
    /** @type {{ incidents: { id: string, from: string, to: string, start: number, end: number }[] }} */
    const { incidents } = await this.service.json("incidents");
    this.incidents = incidents.map((known) => ({
      ...known,
      from: this.node(known.from),
      to: this.node(known.to),
    }));
    this.firstDay ??= (await this.service.json("status")).first_day;
    this.manualClock = all.clock === "manual";
    this.#clock = { time: all.time, readAt: Date.now() };
    this.vehicles = new Map(all.vehicles.map((plan) => [plan.id, this.#withTrack(plan)]));
    this.onChange();
    return all.last_event;
  }

  /** @param {import("#web/live/service.js").ServiceEvent} event */
  apply({ type, time, vehicle, request = "", incident: id = "", origin, from, to, start = 0, end = 0 }) {
    if (time > this.now) this.#clock = { time, readAt: Date.now() };
    if (type === "rejected") {
      this.rejections = [
        ...this.rejections.slice(-MOST_REJECTIONS),
        { request, node: this.node(origin), time },
      ];
    } else if (type === "incident") {
      const open = this.incidents.filter((incident) => incident.end > time);
      this.incidents = [...open, { id, from: this.node(from), to: this.node(to), start, end }];
    } else if (type === "incident-cancelled") {
      this.incidents = this.incidents.filter((incident) => incident.id !== id);
    } else if (type === "reset") {
      this.#lost = true;
    }
    if (vehicle !== undefined && type === "left") this.vehicles.delete(vehicle);
    else if (vehicle !== undefined) this.#changed.add(vehicle);
    this.#refresh();
  }

  /** One round at a time, so that an old answer never replaces a newer one. */
  async #refresh() {
    if (this.#refreshing) return;
    this.#refreshing = true;
    do {
      await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
      const ids = [...this.#changed].filter((id) => this.vehicles.has(id));
      const all = this.#lost || ids.length < this.#changed.size || ids.length > MOST_SINGLE_FETCHES;
      this.#changed.clear();
      this.#lost = false;
      // After a failure, the next event or the next connection fetches everything.
      const fetched = all ? this.load() : Promise.all(ids.map((id) => this.#loadOne(id)));
      await fetched.catch(() => (this.#lost = true));
      this.onChange();
    } while (this.#changed.size > 0);
    this.#refreshing = false;
  }

  /** @param {string} id */
  async #loadOne(id) {
    const plan = await this.service.json(`vehicles/${encodeURIComponent(id)}`);
    if (this.vehicles.has(id)) this.vehicles.set(id, this.#withTrack(plan));
  }

  /** @param {Plan} plan */
  #withTrack(plan) {
    const standing = { nodes: [plan.node], arrivals: [0], departures: [null] };
    const { nodes, arrivals, departures } =
      plan.path.properties.nodes.length > 0 ? plan.path.properties : standing;
    const leaving = departures.map((time) => time ?? Infinity);
    return {
      ...plan,
      track: new Track(
        this.roads,
        nodes.map((name) => this.node(name)),
        arrivals,
        leaving,
      ),
    };
  }
}
