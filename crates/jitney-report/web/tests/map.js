import assert from "node:assert/strict";
import { test } from "node:test";

import { jitney, open, PHONE, text, TOWN_DAY } from "./harness.js";

jitney(`simulate ${TOWN_DAY} --out map`);

const near = (found, wanted) => assert.ok(Math.abs(found - wanted) < 0.01, `${found} is not ${wanted}`);

async function openMap(t, options) {
  const page = await open(t, "map/report.html", options);
  const view = await page.evaluateHandle(async () => (await import("#web/report/main.js")).explorer.view);
  await page.locator("#time").fill("28800");
  await page.locator("#map").scrollIntoViewIfNeeded();
  /** Where a node is drawn in the window, and the zoom of the drawing. */
  const drawn = (name) =>
    view.evaluate(({ base, roads }, name) => {
      const [x, y] = base.pixel(roads.point(roads.names.indexOf(name)));
      const { left, top } = base.canvas.getBoundingClientRect();
      return { x: left + x, y: top + y, zoom: Math.log2(base.scale) };
    }, name);
  /** Makes a move, and waits until the map has been drawn again. */
  const move = async (act) => {
    const before = await view.evaluate(({ base }) => `${base.west} ${base.north}`);
    await act();
    await page.waitForFunction(
      ([{ base }, before]) => `${base.west} ${base.north}` !== before,
      [view, before],
    );
  };
  return { page, view, drawn, move };
}

/** Slowly enough at the end that it is no fling. */
async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.waitForTimeout(150);
  await page.mouse.up();
}

test("a drag moves the map and picks nothing, and a click then finds the vehicle", async (t) => {
  const { page, drawn, move } = await openMap(t);
  const before = await drawn("n27");
  await move(() => drag(page, before, { x: before.x + 70, y: before.y - 40 }));
  const after = await drawn("n27");
  near(after.x, before.x + 70);
  near(after.y, before.y - 40);
  assert.match(await text(page, "#details"), /The busiest vehicle/);
  await page.mouse.click(after.x, after.y);
  assert.equal(await text(page, "#details h3"), "Vehicle <b>van-3</b>");
});

test("the keys and the buttons move and zoom, and the scale bar is true", async (t) => {
  const { page, drawn, move } = await openMap(t);
  const home = await drawn("n0");
  await move(() => page.locator("#map").press("ArrowRight"));
  near((await drawn("n0")).x, home.x - 80);
  await move(() => page.keyboard.press("+"));
  near((await drawn("n0")).zoom, home.zoom + 1);

  // Junctions are 500 m apart.
  const pixelsPerMetre = ((await drawn("n1")).x - (await drawn("n0")).x) / 500;
  const bar = await page.locator(".scale-bar").boundingBox();
  const [, metres] = /^(\d+) m$/.exec(await text(page, ".scale-bar"));
  assert.equal(bar.width, Math.round(metres * pixelsPerMetre));

  await move(() => page.getByRole("button", { name: "Zoom out" }).click());
  near((await drawn("n0")).zoom, home.zoom);
});

test("the wheel scrolls the page until the map is chosen, and then zooms around the pointer", async (t) => {
  const { page, view, move } = await openMap(t);
  const map = page.locator("#map");
  const state = () =>
    view.evaluate(({ viewport }) => ({ zoom: viewport.zoom, point: viewport.point([200, 200]) }));
  const home = await state();
  await map.hover();
  const scrolled = await page.evaluate(() => scrollY);
  await page.mouse.wheel(0, -40);
  await page.waitForFunction((scrolled) => Math.abs(scrollY - (scrolled - 40)) < 1, scrolled);
  assert.deepEqual(await state(), home);

  await map.click({ position: { x: 200, y: 200 } });
  await move(() => page.mouse.wheel(0, -120));
  const closer = await state();
  near(closer.zoom, home.zoom + 1);
  // A wheel event's position is rounded to a whole pixel.
  const metres = Math.hypot(closer.point[0] - home.point[0], closer.point[1] - home.point[1]);
  assert.ok(metres * 2 ** closer.zoom < 1.5);
});

test("a double click zooms in, and a box drawn with Shift fills the map", async (t) => {
  const { page, view, drawn, move } = await openMap(t);
  const home = await drawn("n27");
  await move(() => page.mouse.dblclick(home.x + 30, home.y));
  near((await drawn("n27")).zoom, home.zoom + 1);

  await page.keyboard.down("Shift");
  await move(async () => drag(page, await drawn("n27"), await drawn("n36")));
  const { centre, pixels, side } = await view.evaluate(({ viewport, roads }) => {
    const [west, south] = roads.point(roads.names.indexOf("n27"));
    return {
      centre: [viewport.centre[0] - west, viewport.centre[1] - south],
      pixels: 500 * viewport.scale,
      side: Math.min(viewport.width, viewport.height),
    };
  });
  assert.deepEqual(centre.map(Math.round), [250, 250]);
  near(pixels, side);
});

test("on a phone, two fingers zoom and a tap picks", async (t) => {
  const { page, drawn, move } = await openMap(t, { viewport: PHONE, hasTouch: true });
  const session = await page.context().newCDPSession(page);
  const home = await drawn("n27");
  const touch = (type, offsets) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: offsets.map((offset, id) => ({ id, x: home.x + offset, y: home.y })),
    });
  await move(async () => {
    await touch("touchStart", [-30, 30]);
    await touch("touchMove", [-60, 60]);
    await touch("touchEnd", []);
  });
  const closer = await drawn("n27");
  near(closer.zoom, home.zoom + 1);
  near(closer.x, home.x);
  await page.touchscreen.tap(closer.x, closer.y);
  await page.locator("#details h3", { hasText: "van-3" }).waitFor();
});
