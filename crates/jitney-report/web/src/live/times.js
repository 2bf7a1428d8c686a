// The service's seconds as times of day and dates.

import { clock, exactClock } from "#web/common/format.js";

export const DAY = 86400;

/** A service runs for months, so its day's number means nothing. @param {number} time */
export const timeOfDay = (time) => exactClock(Math.round(time) % DAY);

/** Hours and minutes, as a field of type `time` has them. @param {number} time */
export const minuteOfDay = (time) => clock(Math.round(time) % DAY);

/** @param {number} time */
export const dayOf = (time) => Math.floor(time / DAY);

/**
 * @param {number} day
 * @param {string} text Such as `08:30`.
 */
export function timeOn(day, text) {
  const [hours, minutes] = text.split(":").map(Number);
  return day * DAY + hours * 3600 + minutes * 60;
}

/**
 * @param {number} day
 * @param {number} now
 * @param {string | null} firstDay The date of day 0, if it is known.
 */
export function dayName(day, now, firstDay) {
  const near = { "-1": "Yesterday", 0: "Today", 1: "Tomorrow" }[day - dayOf(now)];
  if (near || !firstDay) return near ?? `Day ${day + 1}`;
  const date = new Date(Date.parse(firstDay) + day * DAY * 1000);
  return date.toLocaleDateString("en-GB", {
    weekday: "short",
    day: "numeric",
    month: "short",
    timeZone: "UTC",
  });
}
