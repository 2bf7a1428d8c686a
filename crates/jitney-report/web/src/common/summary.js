// What the pages read from summary.json, and its rules in words.

import { duration, listed } from "#web/common/format.js";

/**
 * @typedef {{ mean: number, p50: number, p90: number, p99: number, max: number }} Spread
 *
 * @typedef {object} Summary
 * @property {string} version
 * @property {number} requests
 * @property {number} served
 * @property {number} rejected
 * @property {number} cancelled
 * @property {number} late
 * @property {number} served_share
 * @property {number} pooled
 * @property {number} pooled_share
 * @property {number} passengers_served
 * @property {number} vehicles
 * @property {number} vehicles_used
 * @property {Record<string, number>} rejected_by_reason
 * @property {Spread} wait_s
 * @property {Spread} ride_s
 * @property {Spread} detour_s
 * @property {Spread} late_s
 * @property {Spread} response_us
 * @property {{ up_to_us: number, count: number }[]} response_histogram
 * @property {{ total: number, empty: number }} distance_m
 * @property {number} empty_share
 * @property {{ in_service: number, busy: number }} [vehicle_hours] The first release wrote none of these six.
 * @property {number} passenger_km
 * @property {number} rides_per_vehicle_hour
 * @property {{ per_hour: number | null, per_km: number | null }} cost_rates
 * @property {number | null} [cost]
 * @property {number | null} [cost_per_ride]
 * @property {{ fewest_vehicles: boolean }} [plan] For a day that was planned in advance.
 * @property {boolean} [recorded] For a day of a real service.
 * @property {number | null} first_request_time
 * @property {number | null} last_stop_time
 * @property {number} exact_queries
 * @property {number} prepare_seconds
 * @property {number} dispatch_seconds
 * @property {Record<string, string | null>} rules
 * @property {string[]} notes
 * @property {string[]} warnings
 * @property {string[]} inputs
 *
 * @typedef {{ requests: number[], served_share: number[], mean_wait_s: (number | null)[] }} Service
 *
 * @typedef {object} About
 * @property {string} title
 * @property {string | null} credit
 * @property {boolean} from_files
 * @property {Summary} summary
 * @property {{ hours: Service & { hour: number[], vehicle_hours: number[] },
 *   zones: (Service & { name: (string | null)[] }) | null } | null} breakdown
 */

/**
 * A rule's duration in words, or `null` if it is unset, unlimited or zero.
 * @param {string | null | undefined} text Such as `90s`, `15m` or `none`.
 */
function span(text) {
  const [, amount, unit] = /^([\d.e+-]+)([smh]?)$/.exec(text ?? "") ?? [];
  return Number(amount) > 0 ? duration(Number(amount) * ({ m: 60, h: 3600 }[unit] ?? 1)) : null;
}

/** @type {Record<string, string>} */
const OBJECTIVES = {
  "vehicle-time": "that needs the least extra time for it",
  "added-time": "whose route it lengthens least",
  "finish-time": "that would then finish soonest",
  weighted: "with the least weighted cost to the fleet and the riders",
  "weighted-added-time": "with the least weighted cost to the fleet and the riders",
};

/**
 * @param {Summary["rules"]} rules
 * @param {Summary["plan"]} [plan]
 */
export function rulesInWords(rules, plan) {
  const limit = (/** @type {string | null} */ text) =>
    text && text !== "none" ? (span(text) ?? "0 s") : null;
  const [wait, trip, ride] = [rules.max_wait, rules.max_trip_time, rules.max_ride_time].map(limit);
  const slack = !rules.max_trip_time && limit(rules.detour_slack);
  const window = limit(rules.pickup_window);
  const rideSlack = rules.max_ride_factor && limit(rules.max_ride_slack);
  const early = limit(rules.arrive_early);
  const promises = [
    wait && `a pickup within ${wait}`,
    trip && `arrival within ${trip}`,
    slack && `arrival within ${rules.detour_factor} times the direct ride plus ${slack}`,
    window && `a pickup at most ${window} after the time that they are told`,
    ride && `at most ${ride} on board`,
    rideSlack && `at most ${rules.max_ride_factor} times the direct ride plus ${rideSlack} on board`,
  ].flatMap((promise) => promise || []);
  const perRider = span(rules.dwell_per_rider);
  return [
    promises.length > 0 &&
      `Riders are promised ${listed(promises)}, unless their request sets its own limits.`,
    `A stop takes ${span(rules.dwell) ?? "no time"}${perRider ? `, plus ${perRider} for each rider` : ""}.`,
    rules.shared_dwell === "on" && "Riders at one stop share that time.",
    early && `A vehicle comes to a ride that is booked ahead at most ${early} early.`,
    plan
      ? `The day was planned in advance, to serve the most requests ${plan.fewest_vehicles ? "with the fewest vehicles" : "at the least cost"}.`
      : `Each request goes to the vehicle ${OBJECTIVES[rules.objective ?? ""] ?? "that costs least"}.`,
    rules.improve === "on" && "Plans are reworked through the day, within those promises.",
    rules.divert === "never" && "A vehicle that has set off for a stop is not diverted.",
    rules.rebalance === "on" && "Idle vehicles drive toward recent demand.",
    rules.plan_with === "free-flow" && "The dispatcher plans as if roads were always clear.",
    rules.plan_with === "snapshot" && "The dispatcher plans as if the traffic of the moment would last.",
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * The rules that are set, as the flags that set them.
 * @param {Summary["rules"]} rules
 * @returns {[flag: string, value: string][]}
 */
export function flags(rules) {
  const applies = (/** @type {string} */ name) =>
    rules.objective?.startsWith("weighted") || !name.endsWith("_weight");
  return Object.entries(rules).flatMap(([name, value]) =>
    value && applies(name) ? [[`--${name.replaceAll("_", "-")}`, value]] : [],
  );
}
