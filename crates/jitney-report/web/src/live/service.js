// Talks to the service. Events are read with fetch, since EventSource cannot send a token.

/**
 * @typedef {object} ServiceEvent
 * @property {string} type
 * @property {number} time
 * @property {string} [vehicle]
 * @property {string} [request]
 * @property {string} [origin]
 * @property {string} [reason]
 * @property {string} [incident]
 * @property {string} [from]
 * @property {string} [to]
 * @property {number} [start]
 * @property {number} [end]
 */

const TOKEN_KEY = "jitney-token";
/** The service sends something every 10 s, so a stream that is silent for this long is dead. */
const SILENCE_MS = 30000;

export class HttpError extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

export class Service {
  /** @param {Storage} storage Where the token is kept, so that a reload does not ask again. */
  constructor(storage) {
    this.storage = storage;
    this.token = storage.getItem(TOKEN_KEY) ?? "";
  }

  /** @param {string} token */
  signIn(token) {
    this.storage.setItem(TOKEN_KEY, (this.token = token));
  }

  /**
   * @param {string} path Relative to `v1/`, so that the page also works below a proxy's prefix.
   * @param {{ method?: string, body?: object, signal?: AbortSignal }} options
   */
  async fetch(path, { method, body, signal } = {}) {
    const headers = {
      ...(this.token && { Authorization: `Bearer ${this.token}` }),
      ...(body && { "Content-Type": "application/json" }),
    };
    const response = await fetch(`v1/${path}`, {
      method,
      headers,
      signal,
      body: body && JSON.stringify(body),
    });
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    throw new HttpError(
      response.status,
      problem.detail ?? `The service answered with status ${response.status}.`,
    );
  }

  /** @param {Parameters<Service["fetch"]>} request */
  async json(...request) {
    return (await this.fetch(...request)).json();
  }

  /**
   * Hands on each event after the one numbered `after`, until the stream ends.
   * @param {number} after
   * @param {(event: ServiceEvent) => void} onEvent
   */
  async follow(after, onEvent) {
    const watchdog = new AbortController();
    const response = await this.fetch(`events?after=${after}`, { signal: watchdog.signal });
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    while (reader) {
      const timer = setTimeout(() => watchdog.abort(), SILENCE_MS);
      const { done, value } = await reader.read().finally(() => clearTimeout(timer));
      if (done) return;
      const lines = (unfinished + value).split("\n");
      unfinished = lines.pop() ?? "";
      for (const line of lines) if (line.startsWith("data:")) onEvent(JSON.parse(line.slice(5)));
    }
  }
}
