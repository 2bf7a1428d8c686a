// A day's timeline: one row for each vehicle, with its times on duty, its breaks and its rides.

import { h, link } from "#web/common/dom.js";
import { DAY, minuteOfDay } from "#web/live/times.js";

/**
 * @typedef {import("#web/live/rides.js").Ride} Ride
 * @typedef {Pick<import("#web/live/fleet.js").Plan, "id" | "duties" | "breaks"> & { rides: Ride[] }} Row
 */

const HOUR = 3600;
const MOST_TICKS = 6;

/**
 * @param {Row[]} rows
 * @param {number} day
 * @param {number} now
 * @param {(subject: import("#web/live/details.js").Subject) => void} choose
 */
export function vehicleRows(rows, day, now, choose) {
  const { from, to, step } = range(rows, day, now);
  const share = (/** @type {number} */ time) =>
    (100 * (Math.min(Math.max(time, from), to) - from)) / (to - from);
  /** @type {(start: number, end: number) => string} */
  const across = (start, end) => `left:${share(start)}%;width:${share(end) - share(start)}%`;
  const isShown = (/** @type {{ start: number, end: number | null }} */ { start, end }) =>
    start < to && (end ?? Infinity) > from;

  /** @param {Row} row */
  const track = ({ duties, breaks, rides }) => {
    /** @type {number[]} When each lane is free again. Riders who share the vehicle get a lane each. */
    const lanes = [];
    const inOrder = rides.toSorted((a, b) => (a.pickup_time ?? 0) - (b.pickup_time ?? 0));
    const bars = inOrder.map(({ id, status, late_s: late, pickup_time: pickup, dropoff_time: dropoff }) => {
      const start = pickup ?? 0;
      const free = lanes.findIndex((end) => end <= start);
      const lane = free < 0 ? lanes.length : free;
      lanes[lane] = dropoff ?? start;
      const title = `${id}, ${minuteOfDay(start)} to ${minuteOfDay(lanes[lane])}`;
      const bar = h("button", {
        type: "button",
        class: `ride ${late ? "late" : status}`,
        style: `${across(start, lanes[lane])};--lane:${lane}`,
        title,
        "aria-label": title,
      });
      bar.addEventListener("click", () => choose({ kind: "request", id }));
      return bar;
    });
    return h(
      "div",
      { class: "track", style: `--lanes:${Math.max(lanes.length, 1)}` },
      ...duties
        .filter(isShown)
        .map(({ start, end }) => h("i", { class: "duty", style: across(start, end ?? to) })),
      ...breaks.filter(isShown).map(({ start, end }) => {
        return h("i", { class: "break", style: across(start, end), title: `Break at ${minuteOfDay(start)}` });
      }),
      ...bars,
      from <= now && now <= to && h("i", { class: "present", style: across(now, now) }),
    );
  };

  const ticks = Array.from({ length: Math.ceil((to - from) / step) }, (_, index) => from + index * step);
  return [
    h("span"),
    h(
      "div",
      { class: "ticks" },
      ...ticks.map((time) => h("span", { style: `left:${share(time)}%` }, minuteOfDay(time))),
    ),
    ...rows.flatMap((row) => [link(row.id, () => choose({ kind: "vehicle", id: row.id })), track(row)]),
  ];
}

/**
 * The whole hours that hold the day's rides and breaks, and the present if that is in the day.
 * @param {Row[]} rows
 * @param {number} day
 * @param {number} now
 */
function range(rows, day, now) {
  const midnight = day * DAY;
  const times = rows.flatMap(({ rides, breaks }) => [
    ...rides.flatMap((ride) => [ride.pickup_time ?? NaN, ride.dropoff_time ?? NaN]),
    ...breaks.flatMap(({ start, end }) => [start, end]),
  ]);
  const inDay = [now, ...times]
    .filter((time) => midnight <= time && time < midnight + DAY)
    .sort((a, b) => a - b);
  const from = Math.floor((inDay[0] ?? midnight) / HOUR) * HOUR;
  const to = (Math.floor((inDay.at(-1) ?? midnight + DAY - 1) / HOUR) + 1) * HOUR;
  const step = [900, 1800, HOUR, 2 * HOUR].find((length) => (to - from) / length <= MOST_TICKS) ?? 4 * HOUR;
  return { from, to, step };
}
