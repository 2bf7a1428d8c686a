import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import {
  clickNode,
  clock,
  inFolder,
  jitney,
  open,
  PHONE,
  read,
  readPlot,
  rows,
  SCRIPT,
  setting,
  text,
  TOWN_DAY,
  write,
} from "./harness.js";

jitney(`simulate ${TOWN_DAY} --tracks --out day`);
const requests = rows("day/requests.csv");

async function openReport(t, folder, options) {
  const page = await open(t, `${folder}/report.html`, options);
  const explorer = await page.evaluateHandle(async () => (await import("#web/report/main.js")).explorer);
  return { page, explorer, view: await explorer.getProperty("view") };
}

const seek = (page, time) => page.locator("#time").fill(String(Math.round(time)));
const picture = (view, layer) => view.evaluate((view, layer) => view[layer].canvas.toDataURL(), layer);

function seconds(words) {
  const units = { h: 3600, min: 60, s: 1 };
  return [...words.matchAll(/(\d+) (h|min|s)\b/g)].reduce(
    (sum, [, amount, unit]) => sum + amount * units[unit],
    0,
  );
}

async function find(page, id) {
  await page.locator("#query").fill(id);
  await page.keyboard.press("Enter");
  return text(page, "#details");
}

async function checkFigures(page, folder) {
  const summary = JSON.parse(read(`${folder}/summary.json`));
  const numbers = async (selector) =>
    (await text(page, selector))
      .match(/\d[\d,]*(\.\d+)?/g)
      .map((number) => Number(number.replaceAll(",", "")));
  const tile = (name, part = "value") => `[data-figure=${name}] .${part}`;
  const near = (shown, real, rounding) =>
    assert.ok(Math.abs(shown - real) <= rounding, `${shown} is not ${real}`);
  assert.deepEqual((await numbers("#lead")).slice(0, 3), [
    summary.vehicles,
    summary.served,
    summary.requests,
  ]);
  near((await numbers(tile("served")))[0], 100 * summary.served_share, 0.051);
  assert.equal((await numbers(tile("served", "hint")))[0], summary.rejected);
  near(seconds(await text(page, tile("wait"))), summary.wait_s.mean, 0.5);
  near(seconds(await text(page, tile("ride"))), summary.ride_s.mean, 0.5);
  near(seconds(await text(page, tile("ride", "hint"))), summary.detour_s.mean, 0.5);
  near((await numbers(tile("pooled")))[0], 100 * summary.pooled_share, 0.051);
  near((await numbers(tile("distance")))[0], summary.distance_m.total / 1000, 0.5);
  assert.deepEqual(await numbers(tile("vehicles")), [summary.vehicles_used]);

  const { y, series } = await readPlot(page.locator("#day-plots .card").first());
  const total = (bars) => bars.reduce((sum, bar) => sum + y(bar.top) - y(bar.top + bar.height), 0);
  const demand = series.map(({ bars }) => Math.round(total(bars)));
  assert.deepEqual(demand.slice(0, 2), [summary.served, summary.rejected]);
}

test("the figures and plots are those of summary.json", async (t) => {
  const { page } = await openReport(t, "day");
  await checkFigures(page, "day");
  assert.match(
    await text(page, "#rules"),
    /a pickup within 10 min and arrival within 1.5 times the direct ride plus 10 min/,
  );
  assert.match(await text(page, "#rejections"), /Too many passengers\s+1\b/);
  assert.equal(await page.locator(".plot [role=img]").count(), 6);
  assert.equal(await page.locator("canvas.places").count(), 1);
});

test("a plot shows the numbers under the pointer, and is drawn again at a new width", async (t) => {
  const { page } = await openReport(t, "day");
  const card = page.locator("#day-plots .card").first();
  await card.locator("summary").click();
  await card.locator("table").waitFor();
  const [bin, served, rejected] = await card.locator("tbody tr").nth(3).locator("th, td").allTextContents();
  const bar = card.locator(".series").first().locator("rect").nth(3);
  await bar.hover();
  assert.deepEqual(await card.locator(".tooltip > *").allTextContents(), [
    bin,
    `Served: ${served}`,
    `Rejected: ${rejected}`,
  ]);
  await card.locator("h3").hover();
  assert.equal(await card.locator(".tooltip").count(), 0);

  await page.setViewportSize(PHONE);
  await page.waitForFunction(() => {
    const picture = document.querySelector("#day-plots [role=img]");
    return Math.abs(picture.viewBox.baseVal.width - picture.getBoundingClientRect().width) < 0.1;
  });
});

test("the replay plays, pauses, and follows its slider and speed", async (t) => {
  const { page, explorer, view } = await openReport(t, "day");
  const time = () => explorer.evaluate(({ player }) => player.time);
  await seek(page, 28800);
  assert.equal(await text(page, "#clock"), "08:00:00");
  const vehicles = await picture(view, "overlay");
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForFunction(() => document.getElementById("clock").textContent > "08:00:40");
  await page.getByRole("button", { name: "Pause" }).click();
  const [paused, roads] = [await time(), await picture(view, "congestion")];
  assert.notEqual(await picture(view, "overlay"), vehicles);
  assert.equal(await time(), paused);

  await seek(page, 32400);
  await page.waitForFunction(
    ([view, before]) => view.congestion.canvas.toDataURL() !== before,
    [view, roads],
  );
  await page.locator("#speed").selectOption("1200");
  await page.getByRole("button", { name: "Play" }).click();
  await page.getByRole("button", { name: "Play" }).waitFor();
  assert.equal(await time(), Number(await page.locator("#time").getAttribute("max")));
});

test("vehicles drive their real paths, and the counts are those of requests.csv", async (t) => {
  const { page, explorer } = await openReport(t, "day");
  const visits = rows("day/tracks.csv");
  const gaps = await explorer.evaluate(
    ({ day: { vehicles, roads } }, visits) =>
      visits.map(({ vehicle, node, arrival }) => {
        const [x, y] = vehicles.find(({ id }) => id === vehicle).track.at(Number(arrival));
        const [realX, realY] = roads.point(roads.names.indexOf(node));
        return Math.hypot(x - realX, y - realY);
      }),
    visits,
  );
  // Tracks are kept to half a second, which at 30 km/h is 2.1 m either way.
  assert.ok(gaps.length > 100 && gaps.every((gap) => gap < 2.2));

  const now = 31001;
  await seek(page, now);
  const served = requests.filter(({ status }) => status === "served");
  const between = (from, to) => served.filter((row) => row[from] <= now && now < row[to]).length;
  const counts = (await page.locator(".counts dd").allInnerTexts()).map(Number);
  assert.deepEqual(
    [counts[0], counts[2], counts[3]],
    [4, between("pickup_time", "dropoff_time"), between("time", "pickup_time")],
  );
});

test("a click on a vehicle shows its stops, and a click on a request its promise", async (t) => {
  const { page, view } = await openReport(t, "day");
  // At first each vehicle stands alone at its own junction.
  await seek(page, 28800);
  await clickNode(page, view, "n27");
  assert.equal(await text(page, "#details h3"), "Vehicle <b>van-3</b>");
  const stops = rows("day/stops.csv").filter(({ vehicle }) => vehicle === "<b>van-3</b>");
  assert.ok(stops.length > 0);
  assert.deepEqual(
    await page.locator(".timeline li button").allTextContents(),
    stops.flatMap(({ start, request }) => [clock(start), request]),
  );

  const [waiting] = requests;
  await clickNode(page, view, waiting.origin);
  assert.equal(await text(page, "#details h3"), `Request ${waiting.id}`);
  const details = await text(page, "#details");
  assert.match(
    details,
    new RegExp(`Pickup\\s+${clock(waiting.latest_pickup)}\\s+${clock(waiting.pickup_time)}`),
  );
  assert.match(
    details,
    new RegExp(`Drop-off\\s+${clock(waiting.deadline)}\\s+${clock(waiting.dropoff_time)}`),
  );
});

test("the search finds a script tag as text, and says why a request was rejected", async (t) => {
  const { page } = await openReport(t, "day", { viewport: PHONE });
  assert.match(await find(page, "r59"), /rejected[^]*No vehicle in the fleet is large enough/);
  assert.match(await find(page, "VAN-"), /These are like it[^]*van-1[^]*van-4/);
  assert.match(await find(page, "nobody"), /No request or vehicle has the id “nobody”/);
  await find(page, SCRIPT);
  assert.equal(await text(page, "#details h3"), `Request ${SCRIPT}`);
});

test("the keyboard alone plays the day and picks a vehicle", async (t) => {
  const { page, explorer } = await openReport(t, "day");
  await seek(page, 28800);
  await page.keyboard.press("ArrowRight");
  assert.equal(await text(page, "#clock"), "08:01:00");
  await find(page, "van-2");
  await page.locator(".timeline button").nth(1).press("Enter");
  assert.match(await text(page, "#details h3"), /^Request /);
  await page.keyboard.press("Escape");
  assert.match(await text(page, "#details"), /The busiest vehicle/);

  await seek(page, 28800);
  await explorer.evaluate(({ day, view }) => view.reveal([day.vehicles[3].track.at(0)]));
  await page.locator("#map").press("Enter");
  assert.equal(await text(page, "#details h3"), "Vehicle van-4");
  await page.keyboard.press("Space");
  assert.equal(await text(page, "#play"), "Pause");
});

test("a network without coordinates gets the plots and a note", async (t) => {
  write("line.tpgr", ["3 4 4 864000", "0 1 1 0 600", "1 0 1 0 600", "1 2 1 0 600", "2 1 1 0 600"]);
  write("few.csv", ["id,time,origin,destination", "only,100,0,2"]);
  jitney("simulate --network line.tpgr --requests few.csv --fleet 1 --out bare");
  const { page } = await openReport(t, "bare");
  assert.match(await text(page, "#map-note"), /no coordinates/);
  assert.equal(await page.locator("#map").isVisible(), false);
  assert.equal(await page.locator(".plot [role=img]").count(), 6);
  assert.match(await find(page, "only"), /Served by/);
});

test("a day on which nobody is served shows no made-up number", async (t) => {
  write("too-many.csv", ["id,time,origin,destination,passengers", "bus,100,n0,n0,50"]);
  jitney("simulate --network town --requests too-many.csv --vehicles vehicles.csv --out none");
  const { page } = await openReport(t, "none");
  assert.equal(await text(page, "[data-figure=wait] .value"), "–");
  assert.doesNotMatch(await text(page, "main"), /NaN|undefined|Infinity|∞/);
});

test("the whole Haikou day fits in 15 MB and replays", async (t) => {
  const data = `${setting("SHARED")}/data/haikou`;
  jitney(
    "simulate --out haikou --network",
    `${data}/network`,
    "--requests",
    `${data}/requests-100k.csv`,
    "--vehicles",
    `${data}/vehicles-500.csv`,
  );
  const bytes = fs.statSync(inFolder("haikou/report.html")).size;
  t.diagnostic(`report.html has ${bytes} bytes`);
  assert.ok(bytes < 15e6);
  const { page } = await openReport(t, "haikou");
  await checkFigures(page, "haikou");
  assert.equal(await page.locator("#map-note").isVisible(), false);
  await seek(page, 30000);
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForFunction(() => document.getElementById("clock").textContent > "08:21:00");
  assert.equal(await page.locator(".counts dd").first().innerText(), "500");
});
