// Parts of the panel beside the map.

import { byId, fill, h } from "#web/common/dom.js";
import { number } from "#web/common/format.js";

/** @typedef {import("#web/common/dom.js").Child} Child */

/**
 * Sets up the counts at the top of the panel, and returns the function that changes them.
 * @param {string[]} labels
 */
export function counters(labels) {
  const cells = labels.map(() => h("dd"));
  const items = labels.map((label, at) => h("div", {}, h("dt", {}, label), cells[at]));
  fill(byId("now"), h("dl", { class: "counts" }, ...items));
  const shown = labels.map(() => NaN);
  return (/** @type {number[]} */ counts) =>
    counts.forEach((count, at) => {
      if (count !== shown[at]) cells[at].textContent = number((shown[at] = count));
    });
}

/**
 * @param {string} title
 * @param {string | null} status A request's.
 * @param {() => void} close
 */
export function heading(title, status, close) {
  const button = h("button", { class: "close", type: "button", "aria-label": "Close" }, "×");
  button.addEventListener("click", close);
  return h("div", { class: "row" }, h("h3", {}, title), status && statusTag(status), button);
}

/** @param {string} status A request's. */
export function statusTag(status) {
  const tone =
    { rejected: "bad", late: "bad", stranded: "bad", cancelled: "", "no-show": "" }[status] ?? "good";
  return h("span", { class: `tag ${tone}` }, status);
}

/**
 * A line of a timeline.
 * @param {Child} time
 * @param {Child[]} what
 * @param {string} aside
 */
export function timelineItem(time, what, aside = "") {
  return h("li", {}, h("span", {}, time), h("span", {}, ...what), h("small", {}, aside));
}
