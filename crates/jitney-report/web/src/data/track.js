// A vehicle's way along the roads, and where it is at a time.

import { countUpTo } from "#web/common/sorted.js";
import { Reader } from "#web/data/columns.js";

const TICKS_PER_SECOND = 2;

/**
 * @typedef {import("#web/data/roads.js").Roads} Roads
 * @typedef {import("#web/data/roads.js").Point} Point
 */

export class Track {
  /**
   * @param {Roads} roads
   * @param {ArrayLike<number>} nodes
   * @param {ArrayLike<number>} arrivals
   * @param {ArrayLike<number>} departures
   */
  constructor(roads, nodes, arrivals, departures) {
    this.roads = roads;
    this.nodes = nodes;
    this.arrivals = arrivals;
    this.departures = departures;
  }

  /**
   * Reads what src/data/track.rs writes.
   * @param {import("#web/data/columns.js").Columns} columns
   * @param {Roads} roads
   */
  static readAll(columns, roads) {
    const [allTurns, allTicks] = ["track.turns", "track.ticks"].map(
      (name) => new Reader(columns.bytes(name)),
    );
    const tracks = [];
    while (!allTurns.done) {
      const turns = new Reader(allTurns.slice());
      const ticks = new Reader(allTicks.slice());
      const most = turns.bytes.length;
      const nodes = new Uint32Array(most);
      const arrivals = new Float64Array(most);
      const departures = new Float64Array(most);
      let count = 0;
      let node = 0;
      let clock = 0;
      for (; !turns.done; count++) {
        const turn = turns.varint();
        nodes[count] = node = turn < 2 ? turns.varint() : roads.to[roads.firstEdge[node] + (turn >>> 1) - 1];
        arrivals[count] = clock += ticks.varint() / TICKS_PER_SECOND;
        departures[count] = clock += turn & 1 ? ticks.varint() / TICKS_PER_SECOND : 0;
      }
      tracks.push(new Track(roads, nodes.subarray(0, count), arrivals.subarray(0, count), departures));
    }
    return tracks;
  }

  /**
   * @param {number} time
   * @returns {Point}
   */
  at(time) {
    const last = Math.max(0, countUpTo(this.arrivals, time) - 1);
    const here = this.roads.point(this.nodes[last]);
    const driven = time - this.departures[last];
    if (last + 1 >= this.nodes.length || !(driven > 0)) return here;
    const next = this.roads.point(this.nodes[last + 1]);
    const share = driven / (this.arrivals[last + 1] - this.departures[last]);
    return [here[0] + (next[0] - here[0]) * share, here[1] + (next[1] - here[1]) * share];
  }

  /**
   * The line driven from one time to another.
   * @param {number} from
   * @param {number} to
   */
  between(from, to) {
    const line = [this.at(from)];
    const end = countUpTo(this.arrivals, to);
    for (let visit = countUpTo(this.arrivals, from); visit < end; visit++) {
      line.push(this.roads.point(this.nodes[visit]));
    }
    line.push(this.at(to));
    return line;
  }
}
