// Draws the listed stops of a service.

import { INK } from "#web/common/colours.js";

/** The side of a stop's square, in pixels. */
const SIDE = 4;

/**
 * @param {import("#web/map/streets.js").Surface} surface
 * @param {import("#web/data/scenery.js").Scenery} scenery
 */
export function drawStops({ context, west, north, scale }, { stops }) {
  for (const [x, y] of stops) paintStop(context, (x - west) * scale, (north - y) * scale);
}

/**
 * @param {import("#web/map/streets.js").Surface["context"]} context
 * @param {number} x
 * @param {number} y
 */
export function paintStop(context, x, y) {
  Object.assign(context, { fillStyle: "#fff", strokeStyle: INK, lineWidth: 1 });
  context.fillRect(x - SIDE / 2, y - SIDE / 2, SIDE, SIDE);
  context.strokeRect(x - SIDE / 2, y - SIDE / 2, SIDE, SIDE);
}
