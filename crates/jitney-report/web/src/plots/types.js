// What a plot is described by.

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {(number | null)[]} values One for each of the plot's `xs`.
 * @property {string} colour
 * @property {number[]} [dash]
 * @property {"circle" | "triangle" | "square" | "diamond"} [point]
 * @property {(number[] | null)[]} [spread] The two ends of a band around each value.
 *
 * @typedef {object} Axis
 * @property {string} [title]
 * @property {(value: number) => string} format For the tooltip and the table.
 * @property {(value: number) => string} [tick] For the axis, where that differs.
 * @property {number[]} [ticks]
 * @property {number} [min]
 * @property {number} [max]
 * @property {boolean} [log]
 *
 * @typedef {object} Plot
 * @property {string} title
 * @property {string} hint
 * @property {"bars" | "areas" | "lines"} kind Bars and areas are stacked.
 * @property {number[]} xs
 * @property {Axis} x
 * @property {Axis} y
 * @property {Series[]} series
 */

export {};
