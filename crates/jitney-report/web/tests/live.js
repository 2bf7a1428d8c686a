import assert from "node:assert/strict";
import { test } from "node:test";

import { clickNode, clock, PHONE, SCRIPT, text, write } from "./harness.js";
import { isLive, openService, TOKEN } from "./service.js";

test("with the token, two clicks book a ride, and others' bookings appear", async (t) => {
  const line = "serve --network town --vehicles vehicles.csv --clock manual";
  const { page, call } = await openService(t, line, { token: TOKEN, expected: /status of 401/ });
  await page.locator("#token").fill("wrong");
  await page.keyboard.press("Enter");
  await page.getByText("That token was not accepted").waitFor();
  await page.locator("#token").fill(TOKEN);
  await page.keyboard.press("Enter");
  await isLive(page);

  const view = await page.evaluateHandle(async () => (await import("#web/live/main.js")).view);
  await clickNode(page, view, "n10");
  await clickNode(page, view, "n45");
  await page.locator("#details .tag", { hasText: "accepted" }).waitFor();
  const ride = await call(`requests/${(await text(page, "#details h3")).replace("Request ", "")}`);
  assert.deepEqual([ride.origin, ride.destination, ride.status], ["n10", "n45", "accepted"]);
  assert.match(await text(page, "#details"), new RegExp(`Pickup\\s+${clock(ride.pickup_time)}`));

  // This one moves the clock past the first ride's pickup.
  await call("requests", { id: SCRIPT, time: ride.pickup_time + 1, origin: "n62", destination: "n56" });
  await page.locator("#details .tag", { hasText: "on-board" }).waitFor();
  await page.waitForFunction(
    () => [...document.querySelectorAll(".counts dd")].map((cell) => cell.textContent).join() === "4,1,1",
  );
  await page.locator("#events").getByRole("button", { name: SCRIPT }).first().click();
  await page.getByRole("button", { name: "Cancel this ride" }).click();
  await page.locator("#details .tag", { hasText: "cancelled" }).waitFor();
  assert.equal(await text(page, "#details h3"), `Request ${SCRIPT}`);

  await clickNode(page, view, "n36");
  assert.equal(await text(page, "#details h3"), "Vehicle van-4");
});

test("on a phone, the demo's service books a ride from two node ids", async (t) => {
  const { page, call } = await openService(t, "demo --serve --out served-demo", { viewport: PHONE });
  await isLive(page);
  const { vehicles } = await call("vehicles");
  await page.locator("#origin").fill(vehicles[0].node);
  await page.locator("#destination").fill(vehicles[1].node);
  await page.keyboard.press("Enter");
  await page.locator("#details .tag", { hasText: /accepted|on-board/ }).waitFor();
});

test("the console lists, finds, books, changes and rescues a day's rides", async (t) => {
  const line =
    "serve --network town --vehicles vehicles.csv --clock manual --confirm-stops --database desk.db";
  const prepare = async (call) => {
    await call("requests", { id: "ann", time: 28800, origin: "n1", destination: "n3", note: SCRIPT });
    await call("requests", {
      id: "bob",
      time: 28800,
      origin: "n62",
      destination: "n56",
      earliest_pickup: 36000,
    });
  };
  const { page, call } = await openService(t, line, { prepare, expected: /status of 409/ });
  const rows = page.locator("#bookings tbody tr");
  await rows.nth(1).waitFor();
  assert.match(await text(page, "#bookings tbody"), /ann[^]*08:01\s+n1 → n3\s+van-1[^]*bob\s+10:00/);
  await page.locator("#search").fill("ONERROR");
  assert.deepEqual(await rows.locator("small").allInnerTexts(), [SCRIPT]);
  await page.locator("#search").fill("");

  await page.locator("#schedule").getByRole("button", { name: "bob, 10:00 to 10:06" }).click();
  await page.getByRole("button", { name: "Change", exact: true }).click();
  await page.locator("#change-passengers").fill("9");
  await page.getByRole("button", { name: "Save" }).click();
  await page.getByText(/Not changed.*too-many-passengers/).waitFor();
  await page.locator("#change-passengers").fill("2");
  await page.locator("#change-time").fill("11:30");
  await page.locator("#change-vehicle").selectOption("<b>van-3</b>");
  await page.locator("#change-pinned").check();
  await page.getByRole("button", { name: "Save" }).click();
  await rows.filter({ hasText: /bob.*11:30.*<b>van-3<\/b>pinned/ }).waitFor();
  assert.equal((await call("requests/bob")).passengers, 2);

  await page.locator("#origin").fill("n9");
  await page.locator("#destination").fill("n10");
  await page.locator("#booking-when").selectOption("Arrive by");
  await page.locator("#booking-day").selectOption("Tomorrow");
  await page.locator("#booking-time").fill("09:00");
  await page.locator("#note").fill("Dialysis");
  await page.getByRole("button", { name: "Book", exact: true }).click();
  await page.locator("#details .note", { hasText: "Dialysis" }).waitFor();
  await page.locator("#day-after").click();
  await rows.filter({ hasText: "Dialysis" }).waitFor();
  assert.equal((await call("requests?from=86400")).requests[0].arrive_by, 86400 + 9 * 3600);

  // Ann's pickup was promised by 08:10, and no report of it has come by 08:15.
  assert.ok(await page.locator("#attention").isHidden());
  await call("requests/ann", { time: 29700, pinned: true }, "PATCH");
  await page.locator("#attention", { hasText: /ann is .* late with van-1/ }).waitFor();
  await page.locator("#schedule").getByRole("button", { name: "van-1", exact: true }).click();
  page.once("dialog", (dialog) => dialog.accept());
  await page.getByRole("button", { name: "Report a breakdown" }).click();
  await page.locator("#attention", { hasText: "ann is stranded at n1" }).getByRole("button").click();
  await page.getByRole("button", { name: "Book again" }).click();
  await page.getByRole("button", { name: "Save" }).click();
  await page.locator("#attention").waitFor({ state: "hidden" });
  assert.equal((await call("requests/ann")).status, "accepted");
});

test("the console shows a ride's stops and walks", async (t) => {
  write("stops.csv", ["id,name,node", "s1,Mill,n1", "s2,Quay,n6"]);
  const line =
    "serve --network town --vehicles vehicles.csv --clock manual --database stops.db --stops stops.csv " +
    "--max-walk 600 --walk-speed 2";
  const prepare = (call) => call("requests", { id: "ann", time: 28800, origin: "n9", destination: "n14" });
  const { page, call } = await openService(t, line, { prepare });
  const { stops } = await call("vehicles/van-1/manifest");
  assert.deepEqual(
    stops.map((stop) => `${stop.stop} ${stop.stop_name}`),
    ["s1 Mill", "s2 Quay"],
  );
  await page.locator("#search").fill("quay");
  await page.locator("#bookings tr", { hasText: "Mill → Quay" }).getByRole("button").click();
  await page.getByText("Walk to the stop").waitFor();
  assert.match(await text(page, "#details"), /Walk to the stop\s+4 min 10 s/);

  const drawn = await page.evaluate(async () => {
    const { view } = await import("#web/live/main.js");
    const walks = [];
    view.walk = (...ends) =>
      walks.push(ends.slice(0, 2).map((end) => view.roads.names[view.roads.nearest(end)]));
    while (walks.length < 2) await new Promise(requestAnimationFrame);
    return { stops: view.scenery.stops.length, walks: walks.slice(0, 2).join(" ") };
  });
  assert.deepEqual(drawn, { stops: 2, walks: "n9,n1 n14,n6" });
});
