import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";

import { clickNode, clock, folder, open, PHONE, SCRIPT, setting, text } from "./harness.js";

const TOKEN = "open-sesame-0123456789";

/** Starts a service on a free port, and opens its page. The page closes before the service stops. */
async function openService(t, line, { token, ...options } = {}) {
  const env = { ...process.env, JITNEY_TOKEN: token };
  const args = [...line.split(" "), "--listen", "127.0.0.1:0"];
  const service = spawn(setting("JITNEY"), args, { cwd: folder, env, timeout: 120_000 });
  const ended = once(service, "exit");
  try {
    const url = await new Promise((resolve, reject) => {
      let said = "";
      for (const stream of [service.stdout, service.stderr]) {
        stream.on("data", (chunk) => {
          const [address] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((said += chunk)) ?? [];
          if (address) resolve(`${address}/`);
        });
      }
      ended.then(() => reject(new Error(`The service stopped: ${said}`)));
    });
    const call = async (path, body) => {
      const headers = {
        "Content-Type": "application/json",
        ...(token && { Authorization: `Bearer ${token}` }),
      };
      const response = await fetch(`${url}v1/${path}`, {
        method: body ? "POST" : "GET",
        headers,
        body: JSON.stringify(body),
      });
      assert.ok(response.ok, `${path}: ${response.status}`);
      return response.json();
    };
    return { page: await open(t, url, options), call };
  } finally {
    t.after(() => service.kill() && ended);
  }
}

const isLive = (page) => page.locator("#connection", { hasText: /^Live$/ }).waitFor();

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
