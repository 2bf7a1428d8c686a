import { CONGESTION, INK, LOADS } from "#web/common/colours.js";
import { byId, context2d, fill, h } from "#web/common/dom.js";
import { paint } from "#web/map/marks.js";
import { paintStop } from "#web/map/stops.js";

/**
 * @param {string} label
 * @param {(context: CanvasRenderingContext2D) => void} draw
 */
function entry(label, draw) {
  const canvas = h("canvas", { width: "32", height: "32" });
  context2d(canvas).setTransform(2, 0, 0, 2, 16, 16);
  draw(context2d(canvas));
  return h("span", {}, canvas, label);
}

/** @type {(label: string, mark: import("#web/map/marks.js").Mark, radius?: number) => HTMLElement} */
const markEntry = (label, mark, radius = 7) => entry(label, (context) => paint(context, mark, radius));

/** @type {(label: string, colour: string) => HTMLElement} */
const roadEntry = (label, colour) =>
  entry(label, (context) => Object.assign(context, { fillStyle: colour }).fillRect(-8, -2, 16, 4));

/** @param {{ seats: number, traffic: boolean, incidents: boolean, stops?: boolean }} shown */
export function showLegend({ seats, traffic, incidents, stops = false }) {
  const loads = LOADS.slice(0, seats).map((_, at) =>
    markEntry(`${at + 1}${at + 1 === LOADS.length && seats > LOADS.length ? "+" : ""}`, at + 1, 5.5),
  );
  /** @type {(title: string, ...entries: HTMLElement[]) => HTMLElement} */
  const group = (title, ...entries) => h("div", {}, h("b", {}, title), ...entries);
  fill(
    byId("legend"),
    group("On board", markEntry("0", 0), ...loads),
    group("Requests", markEntry("waiting", "waiting"), markEntry("rejected", "rejected")),
    traffic &&
      group("Speed, of free flow", ...CONGESTION.map(({ label, colour }) => roadEntry(label, colour))),
    stops &&
      h(
        "div",
        {},
        entry("stop", (context) => paintStop(context, 0, 0)),
      ),
    incidents && h("div", {}, roadEntry("incident", INK)),
  );
}
