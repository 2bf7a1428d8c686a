// The network on a plane, in metres east and north of its middle.

const METRES_PER_DEGREE = 111195;
const DAY = 86400;
/** Congestion is stored in these parts of the free-flow speed. */
const LEVELS = 20;

/**
 * @typedef {[x: number, y: number]} Point
 * @typedef {{ from: number, to: number, start: number, end: number }} Incident
 */

export class Roads {
  /** @param {import("#web/data/columns.js").Columns} columns */
  constructor(columns) {
    /** @type {{ lon_lat: boolean, slots: number }} */
    const layout = columns.json("layout");
    const nodes = columns.table("node", ["x", "y", "first_edge"]);
    const edges = columns.table("edge", ["to", "class", "varies"]);
    /** @type {string[]} */
    this.names = columns.json("node.name");
    this.firstEdge = Uint32Array.from(nodes.first_edge);
    this.to = Uint32Array.from(edges.to);
    this.speedClass = edges.class;
    this.slots = layout.slots;
    this.axes = layout.lon_lat ? ["lon", "lat"] : ["x", "y"];
    this.congestion = columns.bytes("congestion");
    let rows = 0;
    /** Each edge's row of `congestion`, or -1. */
    this.trafficRow = Int32Array.from(edges.varies, (varies) => (varies ? rows++ : -1));

    const [west, east] = range(nodes.x);
    const [south, north] = range(nodes.y);
    this.hasPositions = west <= east;
    this.middle = [(west + east) / 2, (south + north) / 2];
    // Over one city, a flat earth is true to well within a pixel.
    const narrowing = Math.cos((this.middle[1] * Math.PI) / 180);
    this.scale = layout.lon_lat ? [METRES_PER_DEGREE * narrowing, METRES_PER_DEGREE] : [1, 1];
    this.x = nodes.x.map((x) => (x - this.middle[0]) * this.scale[0]);
    this.y = nodes.y.map((y) => (y - this.middle[1]) * this.scale[1]);
  }

  /**
   * @param {number[]} position As in the network's files.
   * @returns {Point}
   */
  project([x, y]) {
    return [(x - this.middle[0]) * this.scale[0], (y - this.middle[1]) * this.scale[1]];
  }

  /**
   * A node's position as in the network's files.
   * @param {number} node
   */
  position(node) {
    return this.point(node).map((metres, axis) => metres / this.scale[axis] + this.middle[axis]);
  }

  /**
   * NaN for a node that is missing or has no position, which a canvas then passes over.
   * @param {number} node
   * @returns {Point}
   */
  point(node) {
    return [this.x[node] ?? NaN, this.y[node] ?? NaN];
  }

  /**
   * The nearest node from which a road leads on, or -1.
   * @param {Point} point
   */
  nearest([x, y]) {
    let best = -1;
    let least = Infinity;
    for (let node = 0; node < this.x.length; node++) {
      const gap = Math.hypot(this.x[node] - x, this.y[node] - y);
      if (gap < least && this.firstEdge[node] < this.firstEdge[node + 1]) {
        best = node;
        least = gap;
      }
    }
    return best;
  }

  /**
   * An edge's speed at a time, as a share of its free-flow speed.
   * @param {number} edge
   * @param {number} time
   */
  flow(edge, time) {
    if (edge < 0 || this.trafficRow[edge] < 0) return 1;
    const row = this.trafficRow[edge] * this.slots;
    const place = ((time % DAY) / DAY) * this.slots;
    const slot = Math.floor(place);
    const before = this.congestion[row + slot];
    return (before + (this.congestion[row + ((slot + 1) % this.slots)] - before) * (place - slot)) / LEVELS;
  }

  /**
   * The first edge from one node to another, or -1.
   * @param {number} from
   * @param {number} to
   */
  edge(from, to) {
    for (let edge = this.firstEdge[from]; edge < this.firstEdge[from + 1]; edge++) {
      if (this.to[edge] === to) return edge;
    }
    return -1;
  }
}

/**
 * The least and the greatest value, passing over NaN.
 * @param {Iterable<number>} values
 */
export function range(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}
