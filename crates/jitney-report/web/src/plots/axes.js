// The axes that the report and the comparison share.

import { brief, clock, computingTime, duration, number } from "#web/common/format.js";

/**
 * @typedef {{ start: number, width: number, count: number }} Bins
 * @typedef {{ day: Bins, wait: Bins, detour: Bins }} Axes
 * @typedef {{ xs: number[], x: import("#web/plots/types.js").Axis }} Abscissa
 */

const ROUND_SECONDS = [5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
const DAY = 86400;

/**
 * About `most` times on the clock face from `min` to `max`.
 * @param {number} min
 * @param {number} max
 * @param {number} most
 */
function roundTimes(min, max, most) {
  const least = (max - min) / most;
  const step = ROUND_SECONDS.find((seconds) => seconds >= least) ?? Math.ceil(least / DAY) * DAY;
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, at) => (first + at) * step);
}

/**
 * Each bin is plotted at its middle, and named by its two ends.
 * @param {Bins} bins
 * @param {(time: number) => string} name
 * @returns {Abscissa}
 */
function binned({ start, width, count }, name) {
  const max = start + width * count;
  const format = (/** @type {number} */ x) => `${name(x - width / 2)} to ${name(x + width / 2)}`;
  const xs = Array.from({ length: count }, (_, bin) => start + (bin + 0.5) * width);
  return { xs, x: { format, tick: name, min: start, max, ticks: roundTimes(start, max, 6) } };
}

/** @param {Bins} bins */
export function timeOfDay(bins) {
  const { xs, x } = binned(bins, (time) => clock(time, bins.width < 60));
  return { xs, x: { ...x, tick: (/** @type {number} */ time) => clock(time) } };
}

/**
 * @param {Bins} bins
 * @param {string} what
 */
export function durations(bins, what) {
  const { xs, x } = binned(bins, duration);
  const unit = bins.width * bins.count > 180 ? 60 : 1;
  const tick = (/** @type {number} */ seconds) => brief(seconds / unit);
  return { xs, x: { ...x, tick, title: `${what} (${unit > 1 ? "minutes" : "seconds"})` } };
}

/**
 * The bins of summary.json's histogram, four to each doubling, as steps along a linear axis.
 * @param {import("#web/common/summary.js").Summary[]} summaries
 */
export function responseTimes(summaries) {
  const step = (/** @type {number} */ microseconds) =>
    Math.round(4 * Math.log2(Math.max(microseconds, 0.01)));
  const used = summaries.flatMap(({ response_histogram: bins }) => bins.filter((bin) => bin.count > 0));
  const steps = used.length > 0 ? used.map((bin) => step(bin.up_to_us)) : [0];
  const min = Math.min(...steps) - 1;
  const max = Math.max(...steps);
  const xs = Array.from({ length: max - min }, (_, at) => min + at + 0.5);
  const name = (/** @type {number} */ x) => computingTime(Number((2 ** (x / 4)).toPrecision(2)));
  const ticks = decades(2 ** (min / 4), 2 ** (max / 4)).map((microseconds) => 4 * Math.log2(microseconds));
  const format = (/** @type {number} */ x) => `${name(x - 0.5)} to ${name(x + 0.5)}`;
  const counts = summaries.map(({ response_histogram: bins }) =>
    xs.map((x) => bins.reduce((sum, bin) => sum + (step(bin.up_to_us) === x + 0.5 ? bin.count : 0), 0)),
  );
  return { counts, xs, x: { title: "Response time (logarithmic)", format, tick: name, ticks, min, max } };
}

/**
 * The powers of ten in a range, with round values between them if there are few.
 * @param {number} min
 * @param {number} max
 */
export function decades(min, max) {
  const span = Math.log10(max / min);
  const multiples = span > 2.5 ? [1] : span > 1.5 ? [1, 3] : [1, 2, 5];
  const powers = Array.from(
    { length: Math.ceil(span) + 2 },
    (_, at) => 10 ** (Math.floor(Math.log10(min)) + at),
  );
  const values = powers.flatMap((power) => multiples.map((multiple) => multiple * power));
  return values.filter((value) => value >= min * 0.999 && value <= max * 1.001);
}

/**
 * An axis of counts, with no label between whole numbers.
 * @param {string} title
 * @returns {import("#web/plots/types.js").Axis}
 */
export function counts(title) {
  return { title, min: 0, format: brief, tick: (value) => (Number.isInteger(value) ? number(value) : "") };
}

/** For values in minutes. @type {import("#web/plots/types.js").Axis} */
export const MINUTES = { title: "Minutes", min: 0, format: (minutes) => duration(minutes * 60), tick: brief };

/** @param {(number | null)[]} seconds */
export function inMinutes(seconds) {
  return seconds.map((value) => value && value / 60);
}
