// Draws lakes, rivers and the coast.

/**
 * @typedef {import("#web/data/roads.js").Point} Point
 * @typedef {import("#web/map/streets.js").Surface} Surface
 */

const WATER = "#d3e6f3";
const SHORE = "#b4d2e8";
/** Where a coast could not be closed into a sea, a band of this many metres stands for it. */
const SEA_METRES = 90;
const RIVER_METRES = 14;

/**
 * @param {Surface} surface
 * @param {import("#web/data/scenery.js").Scenery} scenery
 */
export function drawWater({ context, west, north, scale }, { lakes, rivers, coasts }) {
  /** @param {Point[][]} lines */
  const trace = (lines) => {
    context.beginPath();
    for (const line of lines) {
      line.forEach(([x, y], at) =>
        context[at ? "lineTo" : "moveTo"]((x - west) * scale, (north - y) * scale),
      );
    }
  };
  Object.assign(context, { fillStyle: WATER, strokeStyle: WATER, lineJoin: "round" });
  for (const rings of lakes) {
    trace(rings);
    context.fill("evenodd");
  }
  const band = Math.min(40, Math.max(4, SEA_METRES * scale));
  context.lineWidth = band;
  trace(coasts.map((line) => toTheRight(line, band / 2 / scale)));
  context.stroke();
  context.lineWidth = Math.max(2, RIVER_METRES * scale);
  trace(rivers);
  context.stroke();
  Object.assign(context, { strokeStyle: SHORE, lineWidth: 1 });
  trace(coasts);
  context.stroke();
}

/**
 * @param {Point[]} line
 * @param {number} metres
 * @returns {Point[]}
 */
function toTheRight(line, metres) {
  return line.map(([x, y], at) => {
    const before = line[Math.max(0, at - 1)];
    const after = line[Math.min(line.length - 1, at + 1)];
    const heading = Math.atan2(after[1] - before[1], after[0] - before[0]);
    return [x + metres * Math.sin(heading), y - metres * Math.cos(heading)];
  });
}
