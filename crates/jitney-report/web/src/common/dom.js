// Builds elements. Strings only ever become text nodes, so nothing in a user's file is read as markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return fill(element, ...children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, ...children);
}

/**
 * Where a pointer is, from an element's top left corner.
 * @param {MouseEvent} event
 * @param {Element} element
 * @returns {[number, number]}
 */
export function pixelOf(event, element) {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/**
 * Replaces an element's content.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
  return parent;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

/** @param {string} id Of an `input` or a `select`. */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** What the page was made from. */
export function facts() {
  return JSON.parse(byId("facts").textContent ?? "");
}

/**
 * A button that reads as a link.
 * @param {string} text
 * @param {() => void} action
 */
export function link(text, action) {
  const button = h("button", { class: "link", type: "button" }, text);
  button.addEventListener("click", action);
  return button;
}

/** @param {string} colour */
export function swatch(colour) {
  return h("span", { class: "swatch", style: `background:${colour}` });
}

/**
 * A table whose first column names the rows. It scrolls sideways where it does not fit.
 * @param {Child[]} headings None for a table without a header.
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  /** @param {Child[]} row */
  const line = ([name, ...cells]) =>
    h("tr", {}, h("th", { scope: "row" }, name), ...cells.map((cell) => h("td", {}, cell)));
  const header = h(
    "thead",
    {},
    h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading))),
  );
  const body = h("tbody", {}, ...rows.map(line));
  return h("div", { class: "scroll" }, h("table", {}, headings.length > 0 && header, body));
}

/**
 * A table cell's content with a smaller line below.
 * @param {Child} main
 * @param {Child} aside
 */
export function withAside(main, aside) {
  return h("span", {}, main, aside && h("small", {}, aside));
}

/**
 * @param {string} title
 * @param {string} hint
 * @param {...Child} content
 */
export function card(title, hint, ...content) {
  const caption = h("figcaption", {}, h("h3", {}, title), h("p", { class: "hint" }, hint));
  return h("figure", { class: "card" }, caption, ...content);
}

/**
 * Shows a sentence in place of, or above, the map.
 * @param {string} text
 */
export function noteOnMap(text) {
  fill(byId("map-note"), text).hidden = false;
}

/** @param {HTMLCanvasElement} canvas */
export function context2d(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}
