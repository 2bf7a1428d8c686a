// Rejections by reason and by place.

import { INK, REJECTED } from "#web/common/colours.js";
import { byId, card, context2d, fill, h, table } from "#web/common/dom.js";
import { number, percent } from "#web/common/format.js";
import { explain } from "#web/common/reasons.js";
import { drawLabels } from "#web/map/labels.js";
import { boundsOf, Viewport } from "#web/map/viewport.js";
import { drawWater } from "#web/map/water.js";

/** @typedef {import("#web/plots/occupancy.js").Plots["places"]} Places */

const LISTED_PLACES = 8;
const WIDTH = 600;
const HEIGHT = 440;
const PADDING = 24;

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
    .map(({ node, address, position, asked, rejected }, at) => [
      position ? `${at + 1}. Around ${address ?? `node ${node}`}` : (address ?? `Node ${node}`),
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
 * @param {import("#web/data/scenery.js").Scenery} scenery
 * @param {import("#web/data/roads.js").Point[]} focus
 */
export function mapRejections(places, streets, scenery, focus) {
  const circles = places.flatMap(({ position, rejected }, rank) =>
    position ? [{ point: streets.roads.project(position), rejected, rank }] : [],
  );
  if (circles.length === 0) return;
  const points = [...focus, ...circles.slice(0, LISTED_PLACES).map(({ point }) => point)];
  const bounds = boundsOf(points);
  if (!bounds) return;
  const viewport = Object.assign(new Viewport(), { width: WIDTH, height: HEIGHT });
  viewport.fit(bounds, PADDING);
  const [west, north] = viewport.point([0, 0]);

  const label = "A map of rejections. The table of the worst places has its numbers.";
  const canvas = h("canvas", {
    class: "places",
    width: `${2 * WIDTH}`,
    height: `${2 * HEIGHT}`,
    role: "img",
    "aria-label": label,
  });
  const context = context2d(canvas);
  context.scale(2, 2);
  const surface = { context, west, north, scale: viewport.scale, width: WIDTH, height: HEIGHT };
  drawWater(surface, scenery);
  streets.drawAll(surface);
  drawLabels(surface, scenery, streets);
  Object.assign(context, {
    strokeStyle: "#fff",
    lineWidth: 0.7,
    font: "700 12px system-ui, sans-serif",
    textAlign: "center",
  });
  const most = circles[0].rejected;
  context.fillStyle = `${REJECTED}a8`;
  for (const { point, rejected } of circles) {
    context.beginPath();
    context.arc(
      ...viewport.pixel(point),
      Math.max(1.5, 16 * Math.sqrt(rejected / Math.max(most, 4))),
      0,
      2 * Math.PI,
    );
    context.fill();
    context.stroke();
  }
  Object.assign(context, { fillStyle: INK, lineWidth: 2.5, lineJoin: "round", textBaseline: "middle" });
  for (const { point, rank } of circles.filter((circle) => circle.rank < LISTED_PLACES)) {
    context.strokeText(String(rank + 1), ...viewport.pixel(point));
    context.fillText(String(rank + 1), ...viewport.pixel(point));
  }
  const hint = `A circle's area is its count. The largest is ${number(most)}.`;
  byId("rejections").firstElementChild?.after(card("By place", hint, canvas));
}
