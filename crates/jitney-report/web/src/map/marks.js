// The symbols on the map. Each is drawn once and then copied, which keeps thousands of them smooth.

import { INK, loadColour, MUTED, REJECTED } from "#web/common/colours.js";

/** @typedef {"waiting" | "rejected" | "pickup" | "dropoff" | "chosen" | number} Mark A number is a vehicle's load. */

/** From this radius on, there is room to write a vehicle's load on it. */
const LEGIBLE_RADIUS = 6;
/** @type {Map<string, ImageBitmap>} */
const sprites = new Map();

/**
 * A square picture of the mark.
 * @param {Mark} mark
 * @param {number} radius That of a vehicle, in CSS pixels.
 * @param {number} density The picture's pixels to a CSS pixel.
 */
export function sprite(mark, radius, density) {
  const key = `${mark} ${radius} ${density}`;
  let picture = sprites.get(key);
  if (!picture) {
    const middle = Math.ceil((radius + 2) * density);
    const canvas = new OffscreenCanvas(2 * middle, 2 * middle);
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.setTransform(density, 0, 0, density, middle, middle);
    paint(context, mark, radius);
    sprites.set(key, (picture = canvas.transferToImageBitmap()));
  }
  return picture;
}

/**
 * @param {CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D} context With its origin in the mark's middle.
 * @param {Mark} mark
 * @param {number} radius
 */
export function paint(context, mark, radius) {
  const shape = new Path2D();
  /** @type {(colour: string, width: number) => void} */
  const outline = (colour, width) => {
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: "round", lineJoin: "round" });
    context.stroke(shape);
  };
  /** @type {(colour: string, edge: string) => void} */
  const solid = (colour, edge) => {
    outline(edge, radius < 4 ? 1.4 : 2.2);
    context.fillStyle = colour;
    context.fill(shape);
  };
  const arm = radius * 0.62;
  if (mark === "rejected") {
    shape.addPath(new Path2D(`M${-arm} ${-arm}L${arm} ${arm}M${-arm} ${arm}L${arm} ${-arm}`));
    outline("#fff", radius * 0.4 + 2);
    outline(REJECTED, radius * 0.4);
  } else if (mark === "waiting") {
    shape.addPath(new Path2D(`M0 ${-arm}L${arm} ${arm * 0.75}H${-arm}Z`));
    solid(INK, "#fff");
  } else if (mark === "pickup") {
    shape.addPath(new Path2D(`M0 ${-radius}L${radius} ${radius * 0.75}H${-radius}Z`));
    solid(INK, "#fff");
  } else if (mark === "dropoff") {
    shape.rect(-arm * 1.2, -arm * 1.2, arm * 2.4, arm * 2.4);
    solid(INK, "#fff");
  } else if (mark === "chosen") {
    shape.arc(0, 0, radius - 1, 0, 2 * Math.PI);
    outline("#fff", 5);
    outline(INK, 2.5);
  } else if (mark === 0) {
    shape.arc(0, 0, arm, 0, 2 * Math.PI);
    solid("#fff", MUTED);
  } else {
    shape.arc(0, 0, radius, 0, 2 * Math.PI);
    solid(loadColour(mark), "#fff");
    if (radius < LEGIBLE_RADIUS) return;
    const font = `700 ${radius * (mark > 9 ? 1.15 : 1.45)}px system-ui, sans-serif`;
    Object.assign(context, {
      font,
      fillStyle: mark < 3 ? "#06121f" : "#fff",
      textAlign: "center",
      textBaseline: "middle",
    });
    context.fillText(String(mark), 0, radius * 0.1);
  }
}
