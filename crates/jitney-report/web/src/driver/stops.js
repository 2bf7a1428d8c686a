// Shows a manifest as cards with buttons.

import { h } from "#web/common/dom.js";
import { counted, duration } from "#web/common/format.js";
import { dayName, dayOf, minuteOfDay } from "#web/live/times.js";

/**
 * @typedef {import("#web/driver/outbox.js").Report} Report
 * @typedef {object} Stop
 * @property {string} request
 * @property {"pickup" | "dropoff"} kind
 * @property {string} node
 * @property {string | null} [stop_name]
 * @property {string | null} street
 * @property {number} start
 * @property {number | null} latest
 * @property {number} passengers
 * @property {Record<string, number>} load
 * @property {number | null} on_board
 * @property {string | null} note
 * @typedef {{ start: number, end: number }} Break
 */

/** A pickup that is further ahead has no buttons yet, so that a slip of the finger cannot make it. */
const SOON = 2 * 3600;

export const LABELS = { pickup: "Picked up", dropoff: "Dropped off", "no-show": "No-show" };

/**
 * The stops that these reports leave.
 * @param {Stop[]} stops
 * @param {Report[]} reports
 */
export function unreported(stops, reports) {
  return stops.filter(
    (stop) =>
      !reports.some(({ request, kind }) => request === stop.request && [stop.kind, "no-show"].includes(kind)),
  );
}

/**
 * @param {Stop[]} stops
 * @param {Break[]} breaks
 * @param {number} now
 * @param {(request: string, kind: Report["kind"]) => void} report
 */
export function cards(stops, breaks, now, report) {
  const time = (/** @type {number} */ start) =>
    `${dayOf(start) > dayOf(now) ? `${dayName(dayOf(start), now, null)} ` : ""}${minuteOfDay(start)}`;
  const waiting = new Set(stops.filter(({ kind }) => kind === "pickup").map(({ request }) => request));

  /** @type {(stop: Stop, kind: Report["kind"]) => HTMLElement} */
  const button = ({ request }, kind) => {
    const made = h("button", { type: "button", class: kind === "no-show" ? "" : "primary" }, LABELS[kind]);
    made.addEventListener("click", () => {
      if (kind !== "no-show" || confirm(`Close ${request} as a no-show?`)) report(request, kind);
    });
    return made;
  };
  /** @param {Stop} stop */
  const buttons = (stop) => {
    if (stop.kind === "dropoff") return waiting.has(stop.request) ? [] : [button(stop, "dropoff")];
    return stop.start < now + SOON ? [button(stop, "pickup"), button(stop, "no-show")] : [];
  };
  /** @param {Stop} stop */
  const card = (stop) => {
    const load = Object.entries(stop.load).map(([kind, amount]) => `, ${kind}: ${amount}`);
    const late = Math.floor((stop.start - (stop.latest ?? Infinity)) / 60) * 60;
    return h(
      "li",
      { class: "card" },
      h("h2", {}, `${time(stop.start)} ${stop.kind === "pickup" ? "Pick up" : "Drop off"} ${stop.request}`),
      h("p", {}, place(stop)),
      h(
        "p",
        { class: "hint" },
        counted(stop.passengers, "rider"),
        ...load,
        `. Then ${stop.on_board} on board.`,
      ),
      stop.note && h("p", { class: "note" }, stop.note),
      late > 0 && h("p", { class: "late" }, `${duration(late)} later than promised`),
      h("div", { class: "row" }, ...buttons(stop)),
    );
  };
  /** @param {Break} planned */
  const rest = ({ start, end }) =>
    h("li", { class: "card" }, h("h2", {}, `${time(start)} Break until ${minuteOfDay(end)}`));

  const items = [...stops, ...breaks].sort((a, b) => a.start - b.start);
  const all = items.map((item) => ("kind" in item ? card(item) : rest(item)));
  return all.length > 0 ? all : [h("li", { class: "hint" }, "No stops ahead.")];
}

/** @param {Stop} stop */
function place({ stop_name: name, street, node }) {
  return [name, street].filter(Boolean).join(", ") || `Node ${node}`;
}

/** @param {Stop} stop */
export function madeItem({ start, kind, request }) {
  return h("li", {}, `${minuteOfDay(start)} ${LABELS[kind]} ${request}`);
}
