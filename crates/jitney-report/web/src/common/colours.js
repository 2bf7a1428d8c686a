// Blue is the service and orange is trouble: a pair that every common kind of colour blindness keeps apart.
// Ordered things also run from light to dark, and things on the map differ in shape.

export const INK = "#1b2733";
export const MUTED = "#566573";

export const SERVED = "#1f66ad";
export const REJECTED = "#cc4c02";
export const CANCELLED = "#9aa5af";

export const IDLE = "#d5dbe0";
export const FETCHING = "#8d99a5";
export const WAITING = "#b3bdc6";
export const ON_BREAK = "#e8cf8d";
/** For one passenger, two, and so on. */
export const LOADS = ["#8cc4ec", "#4a9ad9", "#1f66ad", "#123f7a", "#0a1f45"];

/** Each holds from this share of the free-flow speed upward. */
export const CONGESTION = [
  { from: 0.85, colour: "#c9ced3", label: "over 85%" },
  { from: 0.65, colour: "#efdca2", label: "65–85" },
  { from: 0.45, colour: "#f1c07e", label: "45–65" },
  { from: 0.25, colour: "#e59c72", label: "25–45" },
  { from: 0, colour: "#b8655c", label: "under 25" },
];

/** Okabe and Ito's colours, without their yellow, which is faint on white. */
const DISTINCT = ["#0072b2", "#d55e00", "#009e73", "#1b2733", "#cc79a7", "#e69f00", "#56b4e9"];
const DASHES = [[], [7, 3], [2, 3], [10, 3, 2, 3]];
const POINTS = /** @type {const} */ (["circle", "triangle", "square", "diamond"]);

/**
 * The look of the nth of several runs or algorithms.
 * @param {number} index
 */
export function seriesStyle(index) {
  const colour = DISTINCT[index % DISTINCT.length];
  return { colour, dash: DASHES[index % DASHES.length], point: POINTS[index % POINTS.length] };
}

/** @param {number} passengers One or more. */
export function loadColour(passengers) {
  return LOADS[Math.min(passengers, LOADS.length) - 1];
}
