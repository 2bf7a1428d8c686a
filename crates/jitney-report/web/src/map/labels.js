// Writes the names of places, and of as many streets as there is room for.

import { INK, MUTED } from "#web/common/colours.js";

/**
 * @typedef {import("#web/data/roads.js").Point} Point
 * @typedef {import("#web/data/scenery.js").Scenery} Scenery
 * @typedef {import("#web/map/streets.js").Surface} Surface
 * @typedef {{ middle: Point, angle: number, length: number }} Stretch A piece of street, in pixels.
 */

/** By a place's rank. */
const PLACE_FONTS = ["700 15px", "700 13px", "600 12px", "500 11px"];
/** Labels keep off each other's squares of this many pixels. */
const SQUARE = 16;
/** There is at most one street name to this many square pixels. */
const ROOM_FOR_A_STREET = 14000;
/** A street's name follows its course within this many pixels. */
const NEAR = 35;

/**
 * @param {Surface} surface
 * @param {Scenery} scenery
 * @param {import("#web/map/streets.js").Streets} streets
 * @returns {string[]} The names that were written.
 */
export function drawLabels(surface, scenery, streets) {
  const { context } = surface;
  const writer = new Writer(surface);
  context.save();
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { strokeStyle: "#ffffffd0", lineWidth: 3, fillStyle: INK });
  for (const { name, point, rank } of scenery.labels) {
    context.font = `${PLACE_FONTS[rank] ?? PLACE_FONTS[3]} system-ui, sans-serif`;
    writer.write(name, writer.pixel(point), 0);
  }
  Object.assign(context, { font: "10px system-ui, sans-serif", fillStyle: MUTED });
  const most = writer.written.length + (surface.width * surface.height) / ROOM_FOR_A_STREET;
  for (const { name, stretches, length } of visibleStreets(writer, scenery, streets)) {
    if (writer.written.length >= most) break;
    if (length < 1.2 * context.measureText(name).width) continue;
    // The middle of the street is best. A name that has no room there may have it nearer an end.
    [0.5, 0.25, 0.75].some((share) => {
      const { middle } = stretches[Math.floor(stretches.length * share)];
      return writer.write(name, middle, course(stretches, middle));
    });
  }
  context.restore();
  return writer.written;
}

/**
 * The named streets in view, the longest first, each with its pieces from one end to the other.
 * @param {Writer} writer
 * @param {Scenery} scenery
 * @param {import("#web/map/streets.js").Streets} streets
 */
function visibleStreets(writer, scenery, { all, roads }) {
  /** @type {Map<string, { name: string, stretches: Stretch[], length: number }>} */
  const named = new Map();
  for (const { from, to, there } of scenery.streets.length > 0 ? all : []) {
    const name = scenery.streets[scenery.edgeStreets[there]];
    const start = writer.pixel(roads.point(from));
    const end = writer.pixel(roads.point(to));
    /** @type {Point} */
    const middle = [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
    if (name === undefined || !writer.covers(middle)) continue;
    const street = named.get(name) ?? { name, stretches: [], length: 0 };
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    street.stretches.push({ middle, length, angle: Math.atan2(end[1] - start[1], end[0] - start[0]) });
    street.length += length;
    named.set(name, street);
  }
  for (const { stretches } of named.values()) {
    const angle = course(stretches, undefined);
    const along = (/** @type {Stretch} */ { middle }) =>
      middle[0] * Math.cos(angle) + middle[1] * Math.sin(angle);
    stretches.sort((a, b) => along(a) - along(b));
  }
  return [...named.values()].sort((a, b) => b.length - a.length);
}

/**
 * The mean direction of a street, from -90 to 90 degrees so that text along it is upright.
 * @param {Stretch[]} stretches
 * @param {Point | undefined} around Where to look, if not along all of it.
 */
function course(stretches, around) {
  let east = 0;
  let south = 0;
  for (const { middle, angle, length } of stretches) {
    if (around && Math.hypot(middle[0] - around[0], middle[1] - around[1]) > NEAR) continue;
    // With angles doubled, the two directions of a street agree.
    east += length * Math.cos(2 * angle);
    south += length * Math.sin(2 * angle);
  }
  return Math.atan2(south, east) / 2;
}

/** Writes text only where no other stands. */
class Writer {
  /** @type {string[]} */
  written = [];
  /** @type {Set<string>} */
  #taken = new Set();

  /** @param {Surface} surface */
  constructor(surface) {
    this.surface = surface;
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  pixel([x, y]) {
    const { west, north, scale } = this.surface;
    return [(x - west) * scale, (north - y) * scale];
  }

  /** @param {Point} pixel */
  covers([x, y]) {
    return x >= 0 && y >= 0 && x <= this.surface.width && y <= this.surface.height;
  }

  /**
   * Returns whether there was room.
   * @param {string} text
   * @param {Point} middle
   * @param {number} angle
   */
  write(text, middle, angle) {
    const { context } = this.surface;
    if (!this.covers(middle)) return false;
    const reach = context.measureText(text).width / 2 + 4;
    const squares = [];
    for (let along = -reach; along <= reach; along += SQUARE / 3) {
      for (const across of [-6, 6]) {
        const x = middle[0] + along * Math.cos(angle) - across * Math.sin(angle);
        const y = middle[1] + along * Math.sin(angle) + across * Math.cos(angle);
        squares.push(`${Math.floor(x / SQUARE)} ${Math.floor(y / SQUARE)}`);
      }
    }
    if (squares.some((square) => this.#taken.has(square))) return false;
    squares.forEach((square) => this.#taken.add(square));
    context.save();
    context.translate(...middle);
    context.rotate(angle);
    context.strokeText(text, 0, 0);
    context.fillText(text, 0, 0);
    context.restore();
    this.written.push(text);
    return true;
  }
}
