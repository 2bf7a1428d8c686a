import assert from "node:assert/strict";
import { test } from "node:test";

import { jitney, open, PHONE, read, readPlot, rows, SCRIPT, text, TOWN_DAY } from "./harness.js";

test("a comparison shows each run's figures, and the rules that differ", async (t) => {
  jitney(`simulate ${TOWN_DAY} --out patient`);
  jitney(`simulate ${TOWN_DAY} --out hurried --max-wait 2m`);
  jitney("report patient hurried --out both --title patient --title", SCRIPT);
  const [first, second] = ["patient", "hurried"].map((run) => JSON.parse(read(`${run}/summary.json`)).served);
  const page = await open(t, "both/comparison.html", { viewport: PHONE });
  assert.equal(await text(page, "h1"), `patient against ${SCRIPT}`);
  assert.match(
    await text(page, "#figures"),
    new RegExp(`\nServed\\s+${first}\\s+${second}\\s+−${first - second}\\s`),
  );
  assert.deepEqual(await page.locator("#settings tbody tr > *").allInnerTexts(), ["--max-wait", "10m", "2m"]);
  assert.equal(await page.locator(".plot [role=img]").count(), 8);
});

test("an experiment's page plots results.csv, with a band around each line", async (t) => {
  jitney(`experiment ${TOWN_DAY} --out experiment --sweep capacity=2,4 --sweep vehicles=2,4`);
  const page = await open(t, "experiment/report.html");
  assert.equal(await page.locator("section").count(), 2);
  assert.ok((await page.locator("section").first().locator(".plot").count()) >= 4);
  const plot = page.locator("section .card").first();
  const { x, y, series } = await readPlot(plot);
  assert.equal(await plot.locator(".band").count(), 4);
  // The first in the legend is drawn last.
  const labels = (await plot.locator(".keys > span").allTextContents()).reverse();
  const results = rows("experiment/results.csv").filter(({ sweep }) => sweep === "capacity");
  assert.equal(results.length, 8);
  for (const { algorithm, value, queries_per_request: queries } of results) {
    const { top } = series[labels.indexOf(algorithm)].markers.find(
      ({ left }) => Math.abs(x(left) - value) < 1e-3,
    );
    assert.ok(Math.abs(y(top) - queries) < 1e-3, `${algorithm} at ${value}: ${y(top)} is not ${queries}`);
  }
  await page.locator("section summary").first().click();
  await page.locator("section table").waitFor();
});
