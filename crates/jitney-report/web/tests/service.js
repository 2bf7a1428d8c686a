// Runs `jitney serve` for a test.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";

import { folder, open, setting } from "./harness.js";

export const TOKEN = "open-sesame-0123456789";

/** Starts a service on a free port, lets `prepare` call it, and opens its page. The page closes before the service stops. */
export async function openService(t, line, { token, path = "", prepare, ...options } = {}) {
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
    const call = async (path, body, method = body ? "POST" : "GET") => {
      const headers = {
        "Content-Type": "application/json",
        ...(token && { Authorization: `Bearer ${token}` }),
      };
      const response = await fetch(`${url}v1/${path}`, {
        method,
        headers,
        body: JSON.stringify(body),
      });
      assert.ok(response.ok, `${path}: ${response.status}`);
      return response.json();
    };
    await prepare?.(call);
    return { page: await open(t, url + path, options), call };
  } finally {
    t.after(() => service.kill() && ended);
  }
}

export const isLive = (page) => page.locator("#connection", { hasText: /^Live$/ }).waitFor();
