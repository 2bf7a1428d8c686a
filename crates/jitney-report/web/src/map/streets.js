// Draws the roads: all of them in grey, and the congested ones over that in colour.

import { CONGESTION } from "#web/common/colours.js";

/**
 * @typedef {import("#web/data/roads.js").Roads} Roads
 * @typedef {{ context: CanvasRenderingContext2D, west: number, north: number, scale: number, width: number,
 *   height: number }} Surface
 * @typedef {{ from: number, to: number, there: number, back: number, rank: number }} Street
 */

/** For lanes, streets and main roads. */
const WIDTHS = [0.6, 0.95, 1.5];
/** Browsers stroke many short paths much faster than one long one. */
const SEGMENTS_PER_PATH = 64;

export class Streets {
  /** @param {Roads} roads */
  constructor(roads) {
    this.roads = roads;
    const classes = roads.speedClass.toSorted();
    const [slow, usual] = [0.3, 0.75].map((share) => classes[Math.floor(classes.length * share)]);
    /** @type {Street[]} One for both directions of a two-way road. */
    this.all = [];
    let length = 0;
    for (let from = 0; from < roads.x.length; from++) {
      for (let there = roads.firstEdge[from]; there < roads.firstEdge[from + 1]; there++) {
        const to = roads.to[there];
        const speed = roads.speedClass[there];
        const back = roads.edge(to, from);
        const metres = Math.hypot(roads.x[to] - roads.x[from], roads.y[to] - roads.y[from]);
        if (!(metres > 0) || (back >= 0 && to < from)) continue;
        this.all.push({ from, to, there, back, rank: speed > usual ? 2 : Number(speed >= slow) });
        length += metres;
      }
    }
    this.meanLength = length / Math.max(1, this.all.length);
    this.varying = this.all.filter(
      ({ there, back }) => roads.trafficRow[there] >= 0 || roads.trafficRow[back] >= 0,
    );
  }

  /** @param {Surface} surface */
  drawAll(surface) {
    this.#draw(surface, this.all, CONGESTION[0].colour, 1);
  }

  /**
   * A two-way road takes the colour of its slower direction.
   * @param {Surface} surface
   * @param {number} time
   */
  drawCongestion(surface, time) {
    const grades = CONGESTION.map(() => /** @type {Street[]} */ ([]));
    for (const street of this.varying) {
      const flow = Math.min(this.roads.flow(street.there, time), this.roads.flow(street.back, time));
      grades[CONGESTION.findIndex(({ from }) => flow >= from)]?.push(street);
    }
    grades.forEach(
      (streets, grade) => grade > 0 && this.#draw(surface, streets, CONGESTION[grade].colour, 1.2),
    );
  }

  /**
   * @param {Surface} surface
   * @param {Street[]} streets
   * @param {string} colour
   * @param {number} emphasis
   */
  #draw({ context, west, north, scale, width, height }, streets, colour, emphasis) {
    const { x, y } = this.roads;
    // Roads widen as they grow longer on the screen, but more slowly.
    const boldness = emphasis * Math.min(3.2, Math.max(0.9, 0.5 * Math.sqrt(this.meanLength * scale)));
    const east = west + width / scale;
    const south = north - height / scale;
    context.strokeStyle = colour;
    WIDTHS.forEach((lineWidth, drawnRank) => {
      context.lineWidth = lineWidth * boldness;
      context.beginPath();
      let count = 0;
      for (const { from, to, rank } of streets) {
        if (rank !== drawnRank) continue;
        if (Math.max(x[from], x[to]) < west || Math.min(x[from], x[to]) > east) continue;
        if (Math.max(y[from], y[to]) < south || Math.min(y[from], y[to]) > north) continue;
        context.moveTo((x[from] - west) * scale, (north - y[from]) * scale);
        context.lineTo((x[to] - west) * scale, (north - y[to]) * scale);
        if (++count % SEGMENTS_PER_PATH === 0) {
          context.stroke();
          context.beginPath();
        }
      }
      context.stroke();
    });
  }
}
