// Runs jitney in a temporary folder, and opens its pages in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export function setting(name) {
  assert.ok(process.env[name], `Set ${name}, as .ci/checks/web.sh does.`);
  return process.env[name];
}

export const SCRIPT = "</script><script>window.hacked=1</script><img src=x onerror=window.hacked=1>";
export const TOWN_DAY = "--network town --requests requests.csv --vehicles vehicles.csv";
export const PHONE = { width: 375, height: 740 };
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), "jitney-web-"));

const browser = await chromium.launch({ executablePath: setting("CHROMIUM") });
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

export const inFolder = (name) => path.join(folder, name);
export const read = (name) => fs.readFileSync(inFolder(name), "utf8");

export function write(name, lines) {
  fs.mkdirSync(path.dirname(inFolder(name)), { recursive: true });
  fs.writeFileSync(inFolder(name), `${lines.join("\n")}\n`);
}

/** The first argument is split at its spaces, and the others are not. */
export function jitney(line, ...more) {
  execFileSync(setting("JITNEY"), [...line.split(" "), ...more], { cwd: folder, stdio: "pipe" });
}

/** The rows of a CSV file that has no quoted cells. */
export function rows(name) {
  const [header, ...lines] = read(name)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((column, at) => [column, cells[at]])));
}

/**
 * Opens a file of the folder, or a URL. When the test ends it fails if the page logged an error, ran a user's
 * text, spilled over sideways, or asked for anything but itself and its own service.
 */
export async function open(
  test,
  where,
  { viewport = { width: 1280, height: 800 }, hasTouch, expected } = {},
) {
  const url = where.startsWith("http") ? where : pathToFileURL(inFolder(where)).href;
  const page = await browser.newPage({ viewport, hasTouch });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    if (message.type() === "error" && !expected?.test(message.text())) faults.push(message.text());
  });
  page.on("request", (request) => {
    const own = url.startsWith("http") ? new URL("/", url).href : url;
    if (!request.url().startsWith(own) && !request.url().startsWith("data:")) faults.push(request.url());
  });
  test.after(async () => {
    const state = await page.evaluate(() => [
      window.hacked,
      document.documentElement.scrollWidth - innerWidth,
    ]);
    await page.close();
    assert.deepEqual(faults, []);
    assert.deepEqual(state, [undefined, 0]);
  });
  await page.goto(url);
  return page;
}

/** With ordinary spaces for the no-break ones. */
export async function text(page, selector) {
  return (await page.locator(selector).innerText()).replaceAll("\u00a0", " ");
}

export const clock = (time) => new Date(Math.round(time) * 1000).toISOString().slice(11, 19);

/**
 * Reads a plot as a person would. `series` has the pixels of its bars and markers, and `x` and `y` turn pixels
 * into values by the labels on the axes.
 */
export async function readPlot(card) {
  await card.locator(".series").first().waitFor({ state: "attached" });
  const drawn = await card.evaluate((card) => {
    const all = (parent, selector, read) => Array.from(parent.querySelectorAll(selector), read);
    const number = (element, name) => Number(element.getAttribute(name));
    const ticks = (axis) =>
      all(card, `.${axis}-tick`, (tick) => ({
        pixel: number(tick, axis),
        value: parseFloat(tick.textContent.replaceAll(",", "")),
      })).filter(({ value }) => Number.isFinite(value));
    const series = all(card, ".series", (group) => ({
      bars: all(group, "rect", (bar) => ({ top: number(bar, "y"), height: number(bar, "height") })),
      markers: all(group, ".marker", (marker) => {
        const [left, top] = marker
          .getAttribute("transform")
          .match(/[\d.]+/g)
          .map(Number);
        return { left, top };
      }),
    }));
    return { x: ticks("x"), y: ticks("y"), series, log: card.textContent.includes("Logarithmic scale") };
  });
  const axis =
    ([a, b], log) =>
    (pixel) => {
      const share = (pixel - a.pixel) / (b.pixel - a.pixel);
      return log ? a.value * (b.value / a.value) ** share : a.value + (b.value - a.value) * share;
    };
  return { x: axis(drawn.x, false), y: axis(drawn.y, drawn.log), series: drawn.series };
}

/** Clicks a node on the map. `view` is a handle of the page's MapView. */
export async function clickNode(page, view, name) {
  const position = await view.evaluate(({ viewport, roads }, name) => {
    const [x, y] = viewport.pixel(roads.point(roads.names.indexOf(name)));
    return { x, y };
  }, name);
  await page.locator("#map").click({ position });
}

/**
 * A town of 8 by 8 junctions 500 m apart, with a rush hour on its first street, and a day in it with 60
 * requests from 08:00 on. The 21st has a script for an id, and the last is too large for any vehicle.
 */
function writeTown() {
  const nodes = Array.from({ length: 64 }, (_, node) => node);
  const neighbours = (node) => [...(node % 8 < 7 ? [node + 1] : []), ...(node < 56 ? [node + 8] : [])];
  const pairs = nodes.flatMap((node) =>
    neighbours(node).flatMap((next) => [`n${node},n${next}`, `n${next},n${node}`]),
  );
  write("town/nodes.csv", [
    "id,x,y",
    ...nodes.map((node) => `n${node},${(node % 8) * 500},${(node >> 3) * 500}`),
  ]);
  write("town/edges.csv", ["from,to,length_m,travel_time_s", ...pairs.map((pair) => `${pair},500,60`)]);
  write("town/traffic.csv", [
    "from,to,time,travel_time_s",
    "n0,n1,28800,60",
    "n0,n1,32400,400",
    "n0,n1,36000,60",
  ]);
  write("vehicles.csv", [
    "id,node,capacity",
    "van-1,n0,4",
    "van-2,n63,4",
    "<b>van-3</b>,n27,4",
    "van-4,n36,4",
  ]);
  const request = (at) => [
    at === 20 ? SCRIPT : `r${at}`,
    28800 + at * 90,
    `n${(at * 13 + 2) % 64}`,
    `n${(at * 29 + 7) % 64}`,
    at === 59 ? 9 : 1,
  ];
  write("requests.csv", [
    "id,time,origin,destination,passengers",
    ...nodes.slice(0, 60).map((at) => request(at).join()),
  ]);
}

writeTown();
