import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, SCRIPT, text, write } from "./harness.js";
import { openService, TOKEN } from "./service.js";

test("a driver's reports outlast a gap in coverage and a reload, and keep their times", async (t) => {
  write("tokens.txt", ["driver phone-1 van-1"]);
  const flags = "--clock manual --confirm-stops --tokens tokens.txt --database driver.db";
  const prepare = async (call) => {
    await call("requests", {
      id: "ann",
      time: 28800,
      origin: "n1",
      destination: "n4",
      passengers: 2,
      note: SCRIPT,
    });
    await call("requests", { id: "bob", time: 28800, origin: "n2", destination: "n3" });
    await call("requests", { id: "cat", time: 28800, origin: "n3", destination: "n4" });
    await call("quotes", { time: 28870, origin: "n1", destination: "n2" });
  };
  const { page, call } = await openService(t, `serve --network town --vehicles vehicles.csv ${flags}`, {
    token: TOKEN,
    path: "driver",
    prepare,
    viewport: PHONE,
    expected: /status of 40[19]/,
  });
  await page.locator("#token").fill("phone-1");
  await page.keyboard.press("Enter");
  const card = (title) => page.locator("#stops li", { hasText: title });
  await card("Pick up ann").waitFor();
  assert.equal(await text(page, "h1"), "van-1");
  assert.match(
    await text(page, "#stops li:first-child"),
    /08:01 Pick up ann\s+Node n1\s+2 riders. Then 2 on board/,
  );
  assert.equal(await text(page, "#stops li:first-child .note"), SCRIPT);
  assert.equal(await card("Drop off ann").getByRole("button").count(), 0);

  // With `page.route`, a report that is under way at the reload can slip through.
  const addGaps = () => {
    const { fetch } = window;
    window.fetch = (...call) =>
      sessionStorage.gap ? Promise.reject(new TypeError("offline")) : fetch(...call);
  };
  await page.addInitScript(addGaps);
  await page.evaluate(addGaps);
  await page.evaluate(() => sessionStorage.setItem("gap", "yes"));
  page.on("dialog", (dialog) => dialog.accept());
  const taps = [
    ["Pick up ann", "Picked up"],
    ["Pick up bob", "No-show"],
    ["Pick up cat", "No-show"],
    ["Drop off ann", "Dropped off"],
  ];
  for (const [title, name] of taps) {
    // The page takes a second tap within 600 ms for a slip of the finger.
    await page.waitForTimeout(650);
    await card(title).getByRole("button", { name }).click();
  }
  assert.match(await text(page, "#unsent"), /^4 reports kept/);
  assert.equal(await text(page, "#stops"), "No stops ahead.");
  await call("requests/cat?time=29400", undefined, "DELETE");
  await page.reload();
  assert.equal((await call("requests/ann")).status, "accepted");

  await page.evaluate(() => sessionStorage.removeItem("gap"));
  await page.locator("#connection", { hasText: "Connected" }).waitFor();
  const ann = await call("requests/ann");
  assert.deepEqual([ann.status, ann.pickup_time], ["served", 28870]);
  assert.equal((await call("requests/bob")).status, "no-show");
  assert.match(await text(page, "#problems"), /"No-show" for cat was not recorded/);
  assert.ok(await page.locator("#unsent").isHidden());
});
