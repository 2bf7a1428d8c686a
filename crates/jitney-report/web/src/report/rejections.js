// Rejections by reason and by place.

import { INK, REJECTED } from "#web/common/colours.js";
import { byId, card, fill, h, pen, table } from "#web/common/dom.js";
import { number, percent } from "#web/common/format.js";
import { explain } from "#web/common/reasons.js";
import { range } from "#web/data/roads.js";

/** @typedef {import("#web/plots/occupancy.js").Plots["places"]} Places */

const LISTED_PLACES = 8;
const [WIDTH, HEIGHT, PADDING] = [600, 440, 24];

/**
 * @param {import("#web/common/summary.js").Summary} summary
 * @param {Places} places
 */
export function showRejections(summary, places) {
  if (summary.rejected === 0) {
    fill(byId("rejections"), h("p", { class: "card" }, "No request was rejected."));
    return;
  }
  const reasons = Object.entries(summary.rejected_by_reason).filter(([, count]) => count > 0);
  const items = reasons
    .sort((a, b) => b[1] - a[1])
    .map(([reason, count]) => {
      const share = count / summary.rejected;
      return h(
        "li",
        {},
        h("div", { class: "row" }, h("span", {}, explain(reason).name), h("b", {}, number(count))),
        h("div", { class: "bar", style: `width:${share * 100}%;background:${REJECTED}` }),
        h("p", { class: "hint" }, explain(reason).meaning),
      );
    });
  const rows = places
    .slice(0, LISTED_PLACES)
    .map(({ node, position, asked, rejected }, at) => [
      position ? `${at + 1}. Around node ${node}` : `Node ${node}`,
      number(rejected),
      percent(rejected / asked),
    ]);
  const total = `${number(summary.rejected)} in all, or ${percent(summary.rejected / summary.requests)} of requests.`;
  fill(
    byId("rejections"),
    card("By reason", total, h("ul", { class: "reasons" }, ...items)),
    rows.length > 0 &&
      card(
        "The worst places",
        "By the rejected requests that start there.",
        table(["Place", "Rejected", "Of its requests"], rows),
      ),
  );
}

/**
 * Adds a small map of the places.
 * @param {Places} places
 * @param {import("#web/map/streets.js").Streets} streets
 * @param {import("#web/data/roads.js").Point[]} focus
 */
export function mapRejections(places, streets, focus) {
  const circles = places.flatMap(({ position, rejected }, rank) =>
    position ? [{ point: streets.roads.project(position), rejected, rank }] : [],
  );
  if (circles.length === 0) return;
  const points = [...focus, ...circles.slice(0, LISTED_PLACES).map(({ point }) => point)];
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => range(points.map((point) => point[axis])));
  const scale = Math.min(
    (WIDTH - 2 * PADDING) / (right - left || 1),
    (HEIGHT - 2 * PADDING) / (top - bottom || 1),
  );
  const [west, north] = [(left + right - WIDTH / scale) / 2, (bottom + top + HEIGHT / scale) / 2];

  const label = "A map of rejections. The table of the worst places has its numbers.";
  const canvas = h("canvas", {
    class: "places",
    width: `${2 * WIDTH}`,
    height: `${2 * HEIGHT}`,
    role: "img",
    "aria-label": label,
  });
  const ink = pen(canvas);
  streets.drawAll({ pen: ink, west, north, scale: 2 * scale, width: 2 * WIDTH, height: 2 * HEIGHT });
  ink.scale(2, 2);
  Object.assign(ink, {
    strokeStyle: "#fff",
    lineWidth: 0.7,
    font: "700 12px system-ui, sans-serif",
    textAlign: "center",
  });
  const most = circles[0].rejected;
  /** @type {(point: number[]) => [number, number]} */
  const pixel = ([x, y]) => [(x - west) * scale, (north - y) * scale];
  ink.fillStyle = `${REJECTED}a8`;
  for (const { point, rejected } of circles) {
    ink.beginPath();
    ink.arc(...pixel(point), Math.max(1.5, 16 * Math.sqrt(rejected / Math.max(most, 4))), 0, 2 * Math.PI);
    ink.fill();
    ink.stroke();
  }
  Object.assign(ink, { fillStyle: INK, lineWidth: 2.5, lineJoin: "round", textBaseline: "middle" });
  for (const { point, rank } of circles.filter((circle) => circle.rank < LISTED_PLACES)) {
    ink.strokeText(String(rank + 1), ...pixel(point));
    ink.fillText(String(rank + 1), ...pixel(point));
  }
  const hint = `A circle's area is its count. The largest is ${number(most)}.`;
  byId("rejections").firstElementChild?.after(card("By place", hint, canvas));
}
