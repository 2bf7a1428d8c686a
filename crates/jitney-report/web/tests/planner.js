// What a planner reads in a report: costs, names, shifts and told times.

import assert from "node:assert/strict";
import { test } from "node:test";

import { jitney, open, PHONE, read, readPlot, rows, setting, text, write } from "./harness.js";

async function find(page, id) {
  await page.evaluate(async () => (await import("#web/report/main.js")).explorer && true);
  await page.locator("#query").fill(id);
  await page.keyboard.press("Enter");
  return text(page, "#details");
}

test("a town's report opens with the answer, and names streets, places and zones", async (t) => {
  const map = `${setting("SHARED")}/data/osm/liechtenstein.osm.pbf`;
  jitney("demand --trips 200 --out assumed.csv --network", map);
  jitney("simulate --requests assumed.csv --fleet 8 --cost-per-hour 40 --out council --network", map);
  const summary = JSON.parse(read("council/summary.json"));
  const page = await open(t, "council/report.html", { viewport: PHONE });
  assert.match(
    await text(page, "#lead"),
    new RegExp(`^8 vehicles served .* or ${summary.cost_per_ride.toFixed(2)} a ride\\.$`),
  );

  const vaduz = rows("council/service_by_zone.csv").find(({ name }) => name === "Vaduz");
  assert.match(await text(page, "#breakdown"), new RegExp(`\\nVaduz\\s+${vaduz.requests}\\s`));
  const onMap = () =>
    page.evaluate(async () => {
      const { view, day } = (await import("#web/report/main.js")).explorer;
      const streets = view.names.filter((name) => day.scenery.streets.includes(name));
      return { names: view.names, streets, rivers: day.scenery.rivers.length };
    });
  const country = await onMap();
  assert.ok(country.names.includes("Vaduz") && country.rivers > 0);
  // A whole country on a phone leaves no room for streets, so the map is brought closer first.
  await page.evaluate(async () => {
    const { view, day } = (await import("#web/report/main.js")).explorer;
    view.reveal([day.scenery.labels.find(({ name }) => name === "Vaduz").point]);
  });
  assert.ok((await onMap()).streets.length >= 3);
  assert.match(await find(page, "100"), /passengers? from [^,]+, [^,]+ to [^,]+, [^,]+\. Asked at/);

  await page.emulateMedia({ media: "print" });
  assert.deepEqual(
    [await page.locator("#map").isVisible(), await page.locator("#play").isVisible()],
    [true, false],
  );
});

test("a vehicle's shifts, its break and its wait are shown, and a rider's told time", async (t) => {
  write("line/nodes.csv", ["id,x,y", "a,0,0", "b,1000,0"]);
  write("line/edges.csv", ["from,to,length_m,travel_time_s", "a,b,1000,100", "b,a,1000,100"]);
  write("van.csv", ["id,node,capacity", "van,a,4"]);
  write("rota.csv", [
    "vehicle,start,end,break_earliest,break_latest,break_duration",
    "van,06:00,12:00,09:00,09:00,30m",
    "van,13:00,18:00,,,",
  ]);
  write("ahead.csv", [
    "id,time,origin,destination,earliest_pickup",
    "early,07:00,b,a,08:00",
    "late,07:00,b,a,14:00",
  ]);
  jitney("simulate --network line --requests ahead.csv --vehicles van.csv --shifts rota.csv --out rota");
  const page = await open(t, "rota/report.html");
  assert.match(await find(page, "late"), /Pickup first told\s+14:00:00/);
  const van = await find(page, "van");
  assert.match(van, /On duty from 06:00 to 12:00 and from 13:00 to 18:00\. On a break from 09:00 to 09:30\./);
  assert.match(van, /Pick up\s+early\s*, after waiting 2 min/);

  const { axes, plots } = JSON.parse(await page.locator("#facts").textContent());
  const states = (hour) => {
    const bin = Math.floor((3600 * hour - axes.day.start) / axes.day.width);
    return ["idle", "waiting", "on_break"].map((state) => plots.occupancy[state][bin]);
  };
  assert.deepEqual([7.3, 9.1, 12.3].map(states), [
    [0, 1, 0],
    [0, 0, 1],
    [0, 0, 0],
  ]);
});

test("a search's page gives its answer, and plots sizes.csv with the spread between seeds", async (t) => {
  jitney("size --network town --requests requests.csv --target 70% --cost-per-hour 40 --out sizes");
  const { fleet } = JSON.parse(read("sizes/summary.json"));
  const page = await open(t, "sizes/report.html", { viewport: PHONE });
  assert.match(
    await text(page, "#lead"),
    new RegExp(`^Serving 70% .* takes ${fleet} vehicles?\\. .* a ride\\.$`),
  );
  const plot = page.locator("#plots .card").last();
  const { x, y, series } = await readPlot(plot);
  assert.equal(await page.locator("#plots .band").count(), 3);
  const runs = rows("sizes/sizes.csv").filter((run) => Number(run.fleet) === fleet);
  const mean = runs.reduce((sum, run) => sum + run.cost_per_ride / runs.length, 0);
  const { top } = series[0].markers.find(({ left }) => Math.abs(x(left) - fleet) < 1e-2);
  assert.ok(Math.abs(y(top) - mean) < 0.01, `${y(top)} is not ${mean}`);
});
