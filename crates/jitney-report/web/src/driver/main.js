// The driver's page: sends what has been reported, reads the manifest, and does so again every few seconds.

import { byId, fill, h, link } from "#web/common/dom.js";
import { counted } from "#web/common/format.js";
import { Outbox, TIMEOUT_MS } from "#web/driver/outbox.js";
import { cards, LABELS, madeItem, unreported } from "#web/driver/stops.js";
import { HttpError, Service } from "#web/live/service.js";
import { askForToken, showConnection } from "#web/live/sign-in.js";

/**
 * @typedef {import("#web/driver/stops.js").Stop} Stop
 * @typedef {{ time: number, day: number, stops: Stop[], made: Stop[], breaks: import("#web/driver/stops.js").Break[] }} Manifest
 */

const POLL_MS = 4000;
/** After a tap the cards move up, so a second tap this soon would hit another's button. */
const DOUBLE_TAP_MS = 600;

// A phone closes tabs as it likes, so the token outlasts them.
const service = new Service(localStorage);
const read = (/** @type {string} */ path) => service.json(path, { signal: AbortSignal.timeout(TIMEOUT_MS) });
let wake = () => {};

/** Waits for the next round, or until `wake` is called. */
function pause() {
  return new Promise((resolve) => {
    wake = () => resolve(undefined);
    setTimeout(wake, POLL_MS);
  });
}

/** @param {unknown} error */
async function recover(error) {
  if (error instanceof HttpError && [401, 403].includes(error.status)) return askForToken(service);
  showConnection(error instanceof HttpError ? error.message : "No connection, trying again", "bad");
  await pause();
}

/** @returns {Promise<{ vehicle: string | null, clock: string }>} */
async function identify() {
  for (;;) {
    try {
      return await read("caller");
    } catch (error) {
      await recover(error);
    }
  }
}

/**
 * @param {string} vehicle
 * @param {boolean} isManual Whether the service's clock is.
 */
async function drive(vehicle, isManual) {
  const outbox = new Outbox(service, vehicle);
  /** @type {Manifest | undefined} Today's, with tomorrow's stops and breaks behind its own. */
  let manifest;
  let readAt = 0;
  let tappedAt = 0;
  let shown = "";
  // Reports carry the service's time, since the phone's clock may be wrong.
  const now = () => (manifest?.time ?? 0) + (isManual ? 0 : (Date.now() - readAt) / 1000);

  /** @type {Parameters<typeof cards>[3]} */
  const report = (request, kind) => {
    if (Date.now() - tappedAt < DOUBLE_TAP_MS) return;
    tappedAt = Date.now();
    outbox.add({ request, kind, time: now() });
    draw();
    wake();
  };

  function draw() {
    const { unsent, refused } = outbox.contents;
    const stops = unreported(manifest?.stops ?? [], unsent);
    // Rebuilding the cards would swallow a tap that is under way, so seconds alone do not.
    const minutes = stops.map((stop) => ({ ...stop, start: Math.floor(stop.start / 60) }));
    const state = JSON.stringify([
      minutes,
      manifest?.made,
      manifest?.breaks,
      unsent,
      refused,
      Math.floor(now() / 600),
    ]);
    if (state === shown) return;
    shown = state;
    const kept = `${counted(unsent.length, "report")} kept on this phone, to be sent when there is a connection.`;
    fill(byId("unsent"), kept).hidden = unsent.length === 0;
    const problems = refused.map(({ request, kind, reason }) =>
      h(
        "p",
        { class: "notice" },
        `"${LABELS[kind]}" for ${request} was not recorded: ${reason}. Tell the dispatcher.`,
      ),
    );
    const dismiss = () => {
      outbox.dismissRefused();
      draw();
    };
    fill(byId("problems"), ...problems, problems.length > 0 && link("Dismiss", dismiss));
    if (!manifest) return;
    fill(byId("stops"), ...cards(stops, manifest.breaks, now(), report));
    fill(byId("made"), ...manifest.made.map(madeItem));
    byId("done").hidden = manifest.made.length === 0;
  }

  async function load() {
    const path = `vehicles/${encodeURIComponent(vehicle)}/manifest`;
    /** @type {Manifest} */
    const today = await read(path);
    const todayReadAt = Date.now();
    /** @type {Manifest} */
    const next = await read(`${path}?day=${today.day + 1}`);
    manifest = {
      ...today,
      stops: [...today.stops, ...next.stops],
      breaks: [...today.breaks, ...next.breaks],
    };
    readAt = todayReadAt;
  }

  fill(byId("title"), vehicle);
  for (;;) {
    try {
      await outbox.send((sent) => manifest && (manifest.stops = unreported(manifest.stops, sent)));
      await load();
      showConnection("Connected", "good");
      draw();
      if (outbox.contents.unsent.length === 0) await pause();
    } catch (error) {
      // A vehicle that has left the fleet has no stops.
      if (manifest && error instanceof HttpError && error.status === 404) manifest.stops = [];
      draw();
      await recover(error);
    }
  }
}

addEventListener("online", () => wake());
document.addEventListener("visibilitychange", () => wake());
const caller = await identify();
const vehicle = caller.vehicle ?? new URLSearchParams(location.search).get("vehicle");
if (vehicle) drive(vehicle, caller.clock === "manual");
else showConnection("Add ?vehicle= and your vehicle's id to this page's address", "bad");
