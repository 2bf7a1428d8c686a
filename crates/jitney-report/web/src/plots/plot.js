// One plot in a card, with its numbers in a table for those who cannot see or point at it.

import { card, fill, h, svg, swatch } from "#web/common/dom.js";
import { layOut } from "#web/plots/frame.js";
import { tableOf, Tooltip } from "#web/plots/numbers.js";
import { drawSeries, heightsOf } from "#web/plots/series.js";

/** @typedef {import("#web/plots/types.js").Plot} Plot */

/**
 * @param {Element} parent
 * @param {Plot} plot
 */
export function addPlot(parent, plot) {
  const picture = svg("svg", { role: "img", "aria-label": `${plot.title}. Its numbers follow in a table.` });
  const figure = h("div", { class: "figure" }, picture);
  const numbers = h("details", {}, h("summary", {}, "Numbers"));
  numbers.addEventListener("toggle", () => numbers.append(tableOf(plot)), { once: true });
  const content = h("div", { class: "plot" }, figure, plot.series.length > 1 && legend(plot));
  parent.append(card(plot.title, plot.hint, content, numbers));

  const tooltip = new Tooltip(figure, plot);
  // An observer is also called once at the start, when the card has its size.
  new ResizeObserver(([{ contentRect: size }]) => {
    const { frame, axes } = layOut(plot, heightsOf(plot), size);
    picture.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
    fill(picture, axes, drawSeries(plot, frame));
    tooltip.hide();
    tooltip.frame = frame;
  }).observe(figure);
}

/** @param {Plot} plot */
function legend({ kind, series }) {
  /** @param {import("#web/plots/types.js").Series} series */
  const stroke = ({ colour, dash = [] }) =>
    svg(
      "svg",
      { width: 22, height: 4, "aria-hidden": "true" },
      svg("path", {
        class: "line",
        d: "M0 2H22",
        stroke: colour,
        "stroke-dasharray": dash.join(" ") || "none",
      }),
    );
  const keys = series.map((one) =>
    h("span", {}, kind === "lines" ? stroke(one) : swatch(one.colour), one.label),
  );
  return h("div", { class: "keys" }, ...keys);
}
