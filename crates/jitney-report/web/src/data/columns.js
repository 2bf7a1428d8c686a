// Reads the container that src/data/columns.rs writes.

const MAGIC = "jitney report data\n";

/** Takes numbers and slices off the front of some bytes. */
export class Reader {
  /** @param {Uint8Array<ArrayBuffer>} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.at = 0;
  }

  get done() {
    return this.at >= this.bytes.length;
  }

  varint() {
    // Multiplying, since shifts would cut the number to 32 bits.
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }

  slice() {
    const length = this.varint();
    return this.bytes.subarray(this.at, (this.at += length));
  }
}

export class Columns {
  /** @param {Map<string, Uint8Array<ArrayBuffer>>} columns */
  constructor(columns) {
    this.columns = columns;
  }

  /** @param {Uint8Array<ArrayBuffer>} bytes */
  static async unpack(bytes) {
    const reader = new Reader(bytes.subarray(MAGIC.length));
    // The version: a page only meets data that the program which made it could read.
    reader.varint();
    const pending = [];
    while (!reader.done) pending.push(inflate(new TextDecoder().decode(reader.slice()), reader.slice()));
    return new Columns(new Map(await Promise.all(pending)));
  }

  /** @param {string} text */
  static fromBase64(text) {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    return Columns.unpack(bytes);
  }

  /** @param {string} name */
  bytes(name) {
    const bytes = this.columns.get(name);
    if (!bytes) throw new Error(`The data has no column ${name}.`);
    return bytes;
  }

  /** @param {string} name */
  json(name) {
    return JSON.parse(new TextDecoder().decode(this.bytes(name)));
  }

  /**
   * A missing number is NaN.
   * @param {string} name
   */
  numbers(name) {
    const bytes = this.bytes(name);
    const scale = 10 ** bytes[0];
    const steps = bytes[1];
    const reader = new Reader(bytes.subarray(2));
    const values = new Float64Array(bytes.length);
    let count = 0;
    let last = 0;
    while (!reader.done) {
      const zigzag = reader.varint() - 1;
      if (zigzag >= 0) last = (steps ? last : 0) + (zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2);
      values[count++] = zigzag >= 0 ? last / scale : NaN;
    }
    return values.slice(0, count);
  }

  /**
   * @template {string} Field
   * @param {string} name
   * @param {readonly Field[]} fields
   */
  table(name, fields) {
    const entries = fields.map((field) => [field, this.numbers(`${name}.${field}`)]);
    return /** @type {Record<Field, Float64Array>} */ (Object.fromEntries(entries));
  }

  /**
   * A column that the data of an earlier release lacks. It is then `count` missing numbers.
   * @param {string} name
   */
  added(name, count = 0) {
    return this.columns.has(name) ? this.numbers(name) : new Float64Array(count).fill(NaN);
  }
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} packed
 */
async function inflate(name, packed) {
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return /** @type {const} */ ([name, new Uint8Array(await new Response(stream).arrayBuffer())]);
}
