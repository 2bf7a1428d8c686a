// The fields of a form that say when a ride is wanted.

import { field } from "#web/common/dom.js";
import { DAY, dayName, dayOf, minuteOfDay, timeOn } from "#web/live/times.js";

/** How many days a form offers, from today. */
const DAYS = 14;

export class When {
  /**
   * @param {string} prefix Of the fields' ids, which end in `when`, `day` and `time`.
   * @param {import("#web/live/fleet.js").Fleet} fleet
   */
  constructor(prefix, fleet) {
    this.kind = field(`${prefix}when`);
    this.day = field(`${prefix}day`);
    this.time = field(`${prefix}time`);
    this.fleet = fleet;
    this.kind.addEventListener("change", () => this.set(this.kind.value, this.#time ?? fleet.now));
    this.set("", fleet.now);
  }

  get #time() {
    return this.time.disabled || !this.time.value
      ? undefined
      : timeOn(Number(this.day.value), this.time.value);
  }

  /** The request's fields. */
  get fields() {
    return this.kind.value ? { [this.kind.value]: this.#time } : {};
  }

  /**
   * @param {string} kind `earliest_pickup`, `arrive_by`, or empty for as soon as possible.
   * @param {number} time
   */
  set(kind, time) {
    const { now, firstDay } = this.fleet;
    const days = new Set([
      ...Array.from({ length: DAYS }, (_, ahead) => dayOf(now + ahead * DAY)),
      dayOf(time),
    ]);
    this.day.replaceChildren(...[...days].map((day) => new Option(dayName(day, now, firstDay), String(day))));
    this.kind.value = kind;
    this.day.value = String(dayOf(time));
    this.time.value = minuteOfDay(time);
    this.day.disabled = this.time.disabled = !kind;
  }
}
