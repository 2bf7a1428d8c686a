import { FETCHING, IDLE, LOADS, ON_BREAK, WAITING } from "#web/common/colours.js";
import { counts, timeOfDay } from "#web/plots/axes.js";

/**
 * What src/plots works out for a run.
 * @typedef {object} Plots
 * @property {number[]} served
 * @property {number[]} rejected
 * @property {number[]} cancelled
 * @property {(number | null)[]} wait_p50
 * @property {(number | null)[]} wait_p90
 * @property {{ idle: number[], fetching: number[], waiting: number[], on_break: number[],
 *   carrying: number[][] }} occupancy
 * @property {number[]} waits
 * @property {number[]} detours
 * @property {{ node: string, address?: string, position: number[] | null, asked: number, rejected: number }[]} places
 */

/**
 * The fleet stacked by load, with the fullest vehicles at the bottom.
 * @param {Plots} plots
 * @param {import("#web/plots/axes.js").Bins} bins
 * @returns {import("#web/plots/types.js").Plot}
 */
export function occupancyPlot({ occupancy: { idle, fetching, waiting, on_break: onBreak, carrying } }, bins) {
  const loads = carrying.map((values, at) => {
    const label = at === 0 ? "1 rider" : `${at + 1}${at + 1 === LOADS.length ? "+" : ""}`;
    return { label, values, colour: LOADS[at] };
  });
  const { xs, x } = timeOfDay(bins);
  return {
    title: "The fleet by occupancy",
    hint: "Vehicles on duty, by the riders on board.",
    kind: "areas",
    xs,
    x: {
      ...x,
      min: xs[0],
      max: xs.at(-1),
      ticks: x.ticks?.filter((time) => time >= xs[0] && time <= xs[xs.length - 1]),
    },
    y: counts("Vehicles"),
    series: [
      ...loads.reverse(),
      { label: "To a pickup", values: fetching, colour: FETCHING },
      ...[
        { label: "Waiting for a booked ride", values: waiting, colour: WAITING },
        { label: "On a break", values: onBreak, colour: ON_BREAK },
      ].filter(({ values }) => values.some(Boolean)),
      { label: "Idle", values: idle, colour: IDLE },
    ],
  };
}
