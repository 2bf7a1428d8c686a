// Books a ride from two clicks on the map, or from two node ids.

import { byId, field, fill } from "#web/common/dom.js";
import { messageOf } from "#web/live/service.js";
import { When } from "#web/live/when.js";

export class Booking {
  /** @type {number | undefined} The node of the first click, until the second. */
  origin;
  /** @type {(id: string) => void} */
  onAnswer = () => {};

  /** @param {import("#web/live/fleet.js").Fleet} fleet */
  constructor(fleet) {
    this.fleet = fleet;
    this.when = new When("booking-", fleet);
    byId("booking").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#book({ origin: field("origin").value, destination: field("destination").value });
    });
    this.reset();
  }

  reset(problem = "") {
    this.origin = undefined;
    const how = this.fleet.roads.hasPositions
      ? "Click the map where the ride starts."
      : "Give the ids of two nodes.";
    fill(byId("prompt"), problem || how).className = problem ? "notice" : "hint";
  }

  /** @param {import("#web/data/roads.js").Point} point */
  pick(point) {
    const { roads } = this.fleet;
    const node = roads.nearest(point);
    if (node < 0) return;
    if (this.origin === undefined) {
      this.origin = node;
      field("origin").value = roads.names[node];
      field("destination").value = "";
      fill(byId("prompt"), "Now click where it ends. Escape starts again.").className = "hint";
      return;
    }
    field("destination").value = roads.names[node];
    // As positions, so that the service can move an end off a road that leads nowhere.
    const ends = Object.entries({ origin: this.origin, destination: node });
    const fields = ends.flatMap(([end, at]) =>
      roads.position(at).map((value, axis) => [`${end}_${roads.axes[axis]}`, value]),
    );
    this.#book(Object.fromEntries(fields));
  }

  /** @param {object} ends */
  async #book(ends) {
    const { service, manualClock } = this.fleet;
    this.reset();
    const random = Array.from(crypto.getRandomValues(new Uint8Array(5)), (byte) =>
      byte.toString(16).padStart(2, "0"),
    );
    const request = {
      id: `map-${random.join("")}`,
      passengers: field("passengers").valueAsNumber || 1,
      note: field("note").value || undefined,
      ...this.when.fields,
      ...ends,
    };
    try {
      const timed = manualClock ? { ...request, time: (await service.json("status")).time } : request;
      this.onAnswer((await service.json("requests", { method: "POST", body: timed })).id);
      field("note").value = "";
      this.when.set("", this.fleet.now);
    } catch (error) {
      this.reset(`The booking failed: ${messageOf(error)}`);
    }
  }
}
