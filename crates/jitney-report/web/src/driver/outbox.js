// A driver's reports, kept on the phone until the service has taken them.

import { HttpError } from "#web/live/service.js";

/**
 * @typedef {{ request: string, kind: "pickup" | "dropoff" | "no-show", time: number }} Report
 * @typedef {{ unsent: Report[], refused: (Report & { reason: string })[] }} Contents
 */

/** The most stops that the service takes in one report. */
const MOST_STOPS = 256;
export const TIMEOUT_MS = 10000;
/** With any other status, the same report may well be taken later. */
const FINAL = [400, 403, 404, 409, 422];

export class Outbox {
  /**
   * @param {import("#web/live/service.js").Service} service
   * @param {string} vehicle
   */
  constructor(service, vehicle) {
    this.service = service;
    this.vehicle = vehicle;
    this.key = `jitney-reports ${location.pathname} ${vehicle}`;
  }

  /**
   * It is read each time, so that two tabs lose none of each other's reports.
   * @returns {Contents}
   */
  get contents() {
    return JSON.parse(localStorage.getItem(this.key) ?? '{"unsent": [], "refused": []}');
  }

  /** @param {(contents: Contents) => Partial<Contents>} change */
  #update(change) {
    const { contents } = this;
    localStorage.setItem(this.key, JSON.stringify({ ...contents, ...change(contents) }));
  }

  /** @param {Report} report */
  add(report) {
    this.#update(({ unsent }) => ({ unsent: [...unsent, report] }));
  }

  dismissRefused() {
    this.#update(() => ({ refused: [] }));
  }

  /**
   * Sends all reports in order. Stops go together, so that the plan is not remade from one that
   * is out of date. If it throws, those that are left stay for the next try.
   * @param {(sent: Report[]) => void} onSent
   */
  async send(onSent) {
    let most = MOST_STOPS;
    for (let { unsent } = this.contents; unsent.length > 0; { unsent } = this.contents) {
      const noShow = unsent.findIndex(({ kind }) => kind === "no-show");
      const batch = unsent.slice(0, Math.min(most, noShow < 0 ? Infinity : Math.max(noShow, 1)));
      try {
        await this.#post(batch);
        onSent(batch);
      } catch (error) {
        if (!(error instanceof HttpError && FINAL.includes(error.status))) throw error;
        // One faulty stop must not take the others with it.
        most = 1;
        if (batch.length > 1) continue;
        this.#update(({ refused }) => ({ refused: [...refused, { ...batch[0], reason: error.message }] }));
      }
      const gone = batch.map((report) => JSON.stringify(report));
      this.#update(({ unsent }) => ({
        unsent: unsent.filter((report) => !gone.includes(JSON.stringify(report))),
      }));
    }
  }

  /** @param {Report[]} batch */
  #post(batch) {
    const options = { method: "POST", signal: AbortSignal.timeout(TIMEOUT_MS) };
    const [{ request, kind, time }] = batch;
    return kind === "no-show"
      ? this.service.fetch(`requests/${encodeURIComponent(request)}/no-show`, { ...options, body: { time } })
      : this.service.fetch(`vehicles/${encodeURIComponent(this.vehicle)}/progress`, {
          ...options,
          body: { made: batch },
        });
  }
}
