// Ties the map, the player, the search and the panel of details together.

import { byId, field, fill, h, link } from "#web/common/dom.js";
import { countUpTo } from "#web/common/sorted.js";
import { isOnDuty } from "#web/data/day.js";
import { heading } from "#web/map/panel.js";
import { requestDetails } from "#web/report/request-details.js";
import { Scene } from "#web/report/scene.js";
import { vehicleDetails } from "#web/report/vehicle-details.js";

/** @typedef {import("#web/report/types.js").Subject} Subject */

const MOST_MATCHES = 20;

export class Explorer {
  /** @type {Subject | undefined} */
  #chosen;
  /** @type {Element | undefined} */
  #nextStop;

  /**
   * @param {import("#web/data/day.js").Day} day
   * @param {import("#web/report/player.js").Player} player
   * @param {import("#web/map/view.js").MapView<Subject> | undefined} view
   * @param {boolean} thinned
   */
  constructor(day, player, view, thinned) {
    this.day = day;
    this.player = player;
    this.view = view;
    this.thinned = thinned;
    if (view) {
      const scene = new Scene(day, view);
      player.onChange = view.onDraw = () => {
        scene.draw(player.time, this.#chosen);
        this.#markNextStop();
      };
      view.onPick = (subject) => {
        this.#show(subject);
        // On a phone the panel lies below the map, where the answer to a tap could go unseen.
        if (subject) byId("details").children[1].scrollIntoView({ block: "nearest" });
      };
    }
    byId("search").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#search(field("query").value);
    });
    byId("stage").addEventListener("keydown", (event) => event.key === "Escape" && this.choose(undefined));
    this.#show(undefined);
  }

  /**
   * Shows a request or a vehicle, and takes the map to its time and place.
   * @param {Subject | undefined} subject
   */
  choose(subject) {
    const { player, view, day } = this;
    // The button that was pressed is about to go, and the keyboard's place would go with it.
    if (byId("details").contains(document.activeElement)) byId("details").focus({ preventScroll: true });
    if (subject?.kind === "request") {
      player.pause();
      if (!(subject.earliest <= player.time && player.time <= subject.dropoff)) {
        player.seek(subject.status === "rejected" ? subject.time : subject.earliest);
      }
      const ride = day.vehicles[subject.vehicle]?.track.between(subject.earliest, subject.dropoff) ?? [];
      view?.reveal([day.roads.point(subject.origin), day.roads.point(subject.destination), ...ride]);
    } else if (subject) {
      if (!isOnDuty(subject, player.time)) player.seek(subject.onDuty);
      view?.reveal(subject.track.between(player.time, player.time + 900));
    }
    this.#show(subject);
  }

  /** @param {Subject | undefined} subject */
  #show(subject) {
    this.#chosen = subject;
    this.#nextStop = undefined;
    const close = () => this.choose(undefined);
    const panel = byId("details");
    if (subject?.kind === "request") {
      const status = subject.late > 0 ? "late" : subject.status;
      fill(panel, heading(`Request ${subject.id}`, status, close), ...requestDetails(subject, this));
    } else if (subject) {
      fill(panel, heading(`Vehicle ${subject.id}`, null, close), ...vehicleDetails(subject, this));
    } else {
      fill(panel, ...this.#suggestions());
    }
    panel.scrollTop = 0;
    this.player.onChange();
  }

  #markNextStop() {
    if (this.#chosen?.kind !== "vehicle") return;
    const list = byId("details").querySelector("ol");
    const next = list?.children[countUpTo(this.#chosen.starts, this.player.time)];
    if (!list || next === this.#nextStop) return;
    this.#nextStop?.removeAttribute("aria-current");
    this.#nextStop = next;
    if (!(next instanceof HTMLElement)) return;
    next.setAttribute("aria-current", "step");
    // A list that is being read must not move away.
    if (!list.matches(":hover, :focus-within")) list.scrollTop = next.offsetTop - 2 * next.offsetHeight;
  }

  #suggestions() {
    const { requests, vehicles } = this.day;
    /** @type {[string, Subject | undefined][]} */
    const subjects = [
      ["The busiest vehicle", greatest(vehicles, (vehicle) => vehicle.stops.length)],
      ["The longest wait", greatest(requests, (request) => request.pickup - request.earliest)],
      ["The longest detour", greatest(requests, (request) => request.detour)],
      ["The ride that was most late", greatest(requests, (request) => request.late)],
      [
        "The first rejection",
        greatest(requests, (request) =>
          request.status === "rejected" ? 1 / (1 + Math.abs(request.time)) : 0,
        ),
      ],
    ];
    const how = this.view
      ? "Click a vehicle or a request on the map, or find it by its id."
      : "Find a vehicle or a request by its id.";
    return [
      h(
        "p",
        { class: "hint" },
        `${how} Or start with one of these${this.thinned ? ", from the sample" : ""}:`,
      ),
      ...subjects.map(
        ([label, subject]) =>
          subject &&
          h(
            "p",
            {},
            link(label, () => this.choose(subject)),
          ),
      ),
    ];
  }

  /** @param {string} typed */
  #search(typed) {
    const all = [...this.day.requests, ...this.day.vehicles];
    const exact = all.filter(({ id }) => id === typed || id === typed.trim());
    const part = typed.trim().toLowerCase();
    const matches =
      exact.length > 0 || !part ? exact : all.filter(({ id }) => id.toLowerCase().includes(part));
    /** @param {Subject} subject */
    const offer = (subject) => link(`${subject.kind} ${subject.id}`, () => this.choose(subject));
    if (exact.length > 0 || matches.length === 1) {
      this.choose(matches[0]);
      // Requests and vehicles are often both numbered from zero.
      if (matches[1])
        byId("details").firstChild?.after(
          h("p", { class: "hint" }, "There is also a ", offer(matches[1]), "."),
        );
      return;
    }
    this.#show(undefined);
    if (!part) return;
    const none = `No request or vehicle ${this.thinned ? "in this page's sample " : ""}has the id “${typed}”.`;
    const offers = matches.slice(0, MOST_MATCHES).map((subject) => h("p", {}, offer(subject)));
    fill(byId("details"), h("p", {}, none, offers.length > 0 && " These are like it:"), ...offers);
  }
}

/**
 * The item with the highest score above zero.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} score
 */
function greatest(items, score) {
  /** @type {Item | undefined} */
  let best;
  let most = 0;
  for (const item of items)
    if (score(item) > most) {
      best = item;
      most = score(item);
    }
  return best;
}
