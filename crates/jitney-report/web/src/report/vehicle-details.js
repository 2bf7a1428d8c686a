// A vehicle's day: its totals, its load as a strip, and its timeline of stops.

import { loadColour } from "#web/common/colours.js";
import { context2d, h, link } from "#web/common/dom.js";
import { clock, counted, distance, exactClock, percent } from "#web/common/format.js";
import { timelineItem } from "#web/map/panel.js";

/**
 * @param {import("#web/data/day.js").Vehicle} vehicle
 * @param {import("#web/report/types.js").Chooser} explorer
 */
export function vehicleDetails(vehicle, explorer) {
  const { player } = explorer;
  const served = vehicle.stops.filter((stop) => !stop.pickup).length;
  const empty =
    vehicle.distance > 0 ? `, ${percent(vehicle.emptyDistance / vehicle.distance)} of it empty` : "";
  const shift =
    vehicle.offDuty >= 0 ? ` On duty from ${clock(vehicle.onDuty)} to ${clock(vehicle.offDuty)}.` : "";
  const totals = `${counted(vehicle.capacity, "seat")}. Served ${counted(served, "request")} and drove ${distance(vehicle.distance)}`;
  const stops = vehicle.stops.map(({ request, pickup, start, load }) => {
    const action = !pickup ? "Drop off " : request.reason === "no-show" ? "No-show " : "Pick up ";
    return timelineItem(
      link(exactClock(start), () => player.seek(start)),
      [action, link(request.id, () => explorer.choose(request))],
      `${load} on board`,
    );
  });
  return [
    h("p", { class: "hint" }, `${totals}${empty}.${shift}`),
    loadStrip(vehicle, player),
    h(
      "div",
      { class: "row ends hint" },
      ...[clock(player.start), "Riders on board", clock(player.end)].map((text) => h("span", {}, text)),
    ),
    h("ol", { class: "timeline", "aria-label": "Stops" }, ...stops),
  ];
}

/**
 * @param {import("#web/data/day.js").Vehicle} vehicle
 * @param {{ start: number, end: number }} span
 */
function loadStrip({ stops, capacity }, { start, end }) {
  const canvas = h("canvas", { class: "day-strip", width: "640", height: "72", "aria-hidden": "true" });
  const context = context2d(canvas);
  const fullest = stops.reduce((most, stop) => Math.max(most, stop.load), Math.max(1, capacity));
  context.setTransform(canvas.width / (end - start), 0, 0, -canvas.height / fullest, 0, canvas.height);
  stops.forEach((stop, at) => {
    if (stop.load === 0) return;
    context.fillStyle = loadColour(stop.load);
    context.fillRect(stop.start - start, 0, (stops[at + 1]?.start ?? end) - stop.start, stop.load);
  });
  return canvas;
}
