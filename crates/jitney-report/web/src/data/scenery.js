// Names and water, as src/data/scenery.rs stores them, on the plane of the roads.

/**
 * @typedef {import("#web/data/roads.js").Point} Point
 * @typedef {object} Stored
 * @property {string[]} [streets]
 * @property {Record<string, string>} [addresses]
 * @property {{ name: string, position: number[], rank: number }[]} [labels]
 * @property {number[][]} [stops]
 * @property {number[][][][]} [lakes]
 * @property {number[][][]} [rivers]
 * @property {number[][][]} [coasts]
 */

export class Scenery {
  /**
   * @param {import("#web/data/columns.js").Columns} columns
   * @param {import("#web/data/roads.js").Roads} roads
   */
  constructor(columns, roads) {
    /** @type {Stored} */
    const stored = columns.columns.has("scenery") ? columns.json("scenery") : {};
    const line = (/** @type {number[][]} */ positions) =>
      positions.map((position) => roads.project(position));
    this.roads = roads;
    this.streets = stored.streets ?? [];
    this.edgeStreets = columns.added("edge.street", roads.to.length);
    this.addresses = new Map(Object.entries(stored.addresses ?? {}));
    this.labels = (stored.labels ?? [])
      .map(({ name, position, rank }) => ({ name, rank, point: roads.project(position) }))
      .sort((a, b) => a.rank - b.rank);
    this.stops = line(stored.stops ?? []);
    this.lakes = (stored.lakes ?? []).map((rings) => rings.map(line));
    this.rivers = (stored.rivers ?? []).map(line);
    this.coasts = (stored.coasts ?? []).map(line);
  }

  /**
   * The street or zone of a request's end, if it is known.
   * @param {number} node
   */
  address(node) {
    return this.addresses.get(this.roads.names[node]);
  }

  /**
   * The name of a street that leaves a node, if one has any.
   * @param {number} node
   */
  street(node) {
    const { firstEdge } = this.roads;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      const name = this.streets[this.edgeStreets[edge]];
      if (name !== undefined) return name;
    }
    return undefined;
  }
}
