// A vehicle's day: its totals, its load as a strip, and its timeline of stops.

import { loadColour, ON_BREAK } from "#web/common/colours.js";
import { context2d, h, link } from "#web/common/dom.js";
import { clock, counted, distance, duration, exactClock, listed, percent } from "#web/common/format.js";
import { timelineItem } from "#web/map/panel.js";

/** How many shifts, and how many breaks, are spelled out. */
const MOST_PERIODS = 4;

/**
 * @param {import("#web/data/day.js").Vehicle} vehicle
 * @param {import("#web/report/types.js").Chooser} explorer
 */
export function vehicleDetails(vehicle, explorer) {
  const { player } = explorer;
  const served = vehicle.stops.filter((stop) => !stop.pickup).length;
  const empty =
    vehicle.distance > 0 ? `, ${percent(vehicle.emptyDistance / vehicle.distance)} of it empty` : "";
  const totals = `${counted(vehicle.capacity, "seat")}. Served ${counted(served, "request")} and drove ${distance(vehicle.distance)}`;
  const stops = vehicle.stops.map(({ request, pickup, node, start, load, waited }) => {
    const action = !pickup ? "Drop off " : request.reason === "no-show" ? "No-show " : "Pick up ";
    const address = explorer.day.scenery.address(node);
    return timelineItem(
      link(exactClock(start), () => player.seek(start)),
      [
        action,
        link(request.id, () => explorer.choose(request)),
        address && ` at ${address}`,
        waited >= 1 && `, after waiting ${duration(waited)}`,
      ],
      `${load} on board`,
    );
  });
  return [
    h("p", { class: "hint" }, `${totals}${empty}.${dutyInWords(vehicle)}`),
    loadStrip(vehicle, player),
    h(
      "div",
      { class: "row ends hint" },
      ...[clock(player.start), "Riders on board", clock(player.end)].map((text) => h("span", {}, text)),
    ),
    h("ol", { class: "timeline", "aria-label": "Stops" }, ...stops),
  ];
}

/** @param {import("#web/data/day.js").Vehicle} vehicle */
function dutyInWords({ shifts, breaks, onDuty, offDuty }) {
  /** @param {{ start: number, end: number }[]} periods */
  const spans = (periods) => {
    const told = periods
      .slice(0, MOST_PERIODS)
      .map(({ start, end }) => `from ${clock(start)} ${end >= 0 ? `to ${clock(end)}` : "on"}`);
    return listed(
      periods.length > told.length ? [...told, `${periods.length - told.length} more times`] : told,
    );
  };
  const own = offDuty > onDuty ? [{ start: onDuty, end: offDuty }] : [];
  const duty = shifts.length > 0 ? shifts : own;
  const onBreak = breaks.length > 0 ? ` On a break ${spans(breaks)}.` : "";
  return duty.length > 0 ? ` On duty ${spans(duty)}.${onBreak}` : "";
}

/**
 * @param {import("#web/data/day.js").Vehicle} vehicle
 * @param {{ start: number, end: number }} span
 */
function loadStrip({ stops, breaks, capacity }, { start, end }) {
  const canvas = h("canvas", { class: "day-strip", width: "640", height: "72", "aria-hidden": "true" });
  const context = context2d(canvas);
  const fullest = stops.reduce((most, stop) => Math.max(most, stop.load), Math.max(1, capacity));
  context.setTransform(canvas.width / (end - start), 0, 0, -canvas.height / fullest, 0, canvas.height);
  context.fillStyle = ON_BREAK;
  for (const taken of breaks) context.fillRect(taken.start - start, 0, taken.end - taken.start, fullest);
  stops.forEach((stop, at) => {
    if (stop.load === 0) return;
    context.fillStyle = loadColour(stop.load);
    context.fillRect(stop.start - start, 0, (stops[at + 1]?.start ?? end) - stop.start, stop.load);
  });
  return canvas;
}
