// Maps an axis's values to pixels, and chooses its ticks.

/**
 * @typedef {import("#web/plots/types.js").Axis} Axis
 * @typedef {{ min: number, max: number, ticks: number[], log: boolean }} Domain
 * @typedef {(value: number) => number} Scale
 */

const MOST_STEPS = 6;

/**
 * An axis's ends and ticks. What it does not give itself comes from the values.
 * @param {Axis} axis
 * @param {number[]} values
 * @param {{ round: boolean }} options Whether to go on to the next tick above the values.
 * @returns {Domain}
 */
export function domainOf(axis, values, { round }) {
  const min = axis.min ?? values.reduce((least, value) => Math.min(least, value), 0);
  const highest = axis.max ?? values.reduce((most, value) => Math.max(most, value), min);
  const top = highest > min ? highest : min + 1;
  const step = roundStep((top - min) / MOST_STEPS);
  // Without this slack, a sum such as 0.1 + 0.2 would gain or lose a tick.
  const slack = 1e-9;
  const max = round && axis.max === undefined ? Math.ceil(top / step - slack) * step : top;
  const first = Math.ceil(min / step - slack);
  const count = Math.floor(max / step + slack) - first + 1;
  const ticks = Array.from({ length: count }, (_, at) => Number(((first + at) * step).toPrecision(12)));
  return { min, max, ticks: axis.ticks ?? ticks, log: Boolean(axis.log) };
}

/**
 * One, two or five times a power of ten.
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
}

/**
 * @param {Domain} domain
 * @param {number} from The pixel of the least value.
 * @param {number} to The pixel of the greatest.
 * @returns {Scale}
 */
export function scaleOf({ min, max, log }, from, to) {
  const transform = log ? Math.log : (/** @type {number} */ value) => value;
  const span = transform(max) - transform(min);
  return (value) => from + ((transform(value) - transform(min)) / span) * (to - from);
}
