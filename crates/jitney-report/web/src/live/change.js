// The form that changes a booking. It sends only the fields that were touched.

import { byId, field, fill } from "#web/common/dom.js";
import { messageOf } from "#web/live/service.js";
import { When } from "#web/live/when.js";

export class ChangeForm {
  #dialog = /** @type {HTMLDialogElement} */ (byId("change"));
  #id = "";
  /** @type {Record<string, unknown>} */
  #before = {};

  /** @param {import("#web/live/fleet.js").Fleet} fleet */
  constructor(fleet) {
    this.fleet = fleet;
    this.when = new When("change-", fleet);
    byId("change-close").addEventListener("click", () => this.#dialog.close());
    this.#dialog.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#send();
    });
  }

  /** @param {import("#web/live/rides.js").Ride} ride */
  open(ride) {
    this.#id = ride.id;
    fill(byId("change-title"), `Change ${ride.id}`);
    byId("change-problem").hidden = true;
    field("change-origin").value = ride.left_at ?? ride.walk_start ?? ride.origin ?? "";
    field("change-destination").value = ride.walk_end ?? ride.destination ?? "";
    field("change-passengers").value = String(ride.passengers ?? 1);
    field("change-note").value = ride.note ?? "";
    field("change-pinned").checked = ride.pinned;
    const vehicles = [...this.fleet.vehicles.keys()].map((id) => new Option(id, id));
    field("change-vehicle").replaceChildren(new Option("Any", ""), ...vehicles);
    field("change-vehicle").value = ride.status === "stranded" ? "" : (ride.vehicle ?? "");
    const isAhead = (ride.earliest_pickup ?? 0) > this.fleet.now;
    const kind = ride.arrive_by === null ? (isAhead ? "earliest_pickup" : "") : "arrive_by";
    this.when.set(kind, ride.arrive_by ?? ride.earliest_pickup ?? this.fleet.now);
    this.#before = this.#read();
    this.#dialog.showModal();
  }

  #read() {
    return {
      origin: field("change-origin").value,
      destination: field("change-destination").value,
      passengers: field("change-passengers").valueAsNumber,
      note: field("change-note").value || null,
      vehicle: field("change-vehicle").value || null,
      pinned: field("change-pinned").checked,
      earliest_pickup: null,
      arrive_by: null,
      ...this.when.fields,
    };
  }

  async #send() {
    const changed = Object.entries(this.#read()).filter(([name, value]) => value !== this.#before[name]);
    const isRetimed = changed.some(([name]) => ["earliest_pickup", "arrive_by"].includes(name));
    // Limits that came with the old time would contradict the new one.
    const dropped = isRetimed && {
      earliest_pickup: null,
      arrive_by: null,
      latest_pickup: null,
      deadline: null,
    };
    const body = { ...dropped, ...Object.fromEntries(changed) };
    try {
      await this.fleet.service.fetch(`requests/${encodeURIComponent(this.#id)}`, { method: "PATCH", body });
      this.#dialog.close();
    } catch (error) {
      fill(byId("change-problem"), `Not changed: ${messageOf(error)}`).hidden = false;
    }
  }
}
