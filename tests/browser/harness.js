// Opens the page that `gusset report` writes, and reads what its viewer draws.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/**
 * @typedef {import("playwright-core").Page} Page
 * @typedef {{x: number, y: number}} Pixel
 */

export const PORTAL = "../../examples/portal.toml";
export const folder = mkdtempSync(join(tmpdir(), "gusset-page-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * @param {string[]} args
 * @param {number} status
 */
export function gusset(args, status = 0, binary = process.env.GUSSET ?? "gusset") {
  const done = spawnSync(binary, args, { encoding: "utf8" });
  assert.equal(done.status, status, done.stderr);
}

/** Runs in the page, and keeps the text of the viewer's latest drawing on its canvas. */
function recordLabels() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  const width = Object.getOwnPropertyDescriptor(HTMLCanvasElement.prototype, "width");
  Object.defineProperty(HTMLCanvasElement.prototype, "width", {
    get: width?.get,
    // Setting the width clears a canvas.
    set(pixels) {
      this.labels = [];
      width?.set?.call(this, pixels);
    },
  });
  CanvasRenderingContext2D.prototype.fillText = function (/** @type {string} */ text, /** @type {number} */ x, /** @type {number} */ y) {
    Reflect.get(this.canvas, "labels").push(text);
    fillText.call(this, text, x, y);
  };
}

/**
 * Opens a model's report for `steps`, and fails on any console message or request for another file.
 * @param {string} model
 * @param {(page: Page) => Promise<void>} steps
 * @param {{status?: number, flags?: string[], binary?: string}} options
 */
export async function withReport(model, steps, { status = 0, flags = [], binary } = {}) {
  const file = join(folder, "report.html");
  gusset(["report", model, "-o", file, ...flags], status, binary);
  const page = await browser.newPage({ offline: true, viewport: { width: 1300, height: 900 } });
  const address = pathToFileURL(file).href;
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  await page.addInitScript(recordLabels);
  await page.goto(address);
  await steps(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/**
 * The text of the visible parts that match a selector.
 * @param {Page} page
 * @param {string} selector
 */
export function texts(page, selector) {
  return page.locator(`${selector}:visible`).allTextContents();
}

/**
 * What the viewer shows once it has drawn.
 * @param {Page} page
 */
export function picture(page) {
  return page.evaluate(async () => {
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    return document.querySelector("canvas")?.toDataURL();
  });
}

/**
 * The text that the viewer has drawn, apart from the names of the axes.
 * @param {Page} page
 */
export async function labels(page) {
  await picture(page);
  /** @type {string[]} */
  const all = await page.$eval("canvas", (canvas) => Reflect.get(canvas, "labels"));
  return all.filter((text) => !["x", "y", "z"].includes(text)).sort();
}

/**
 * The pixels of the viewer that are solidly of about one colour.
 * @param {Page} page
 * @param {string} colour As `#rrggbb`.
 * @returns {Promise<Pixel[]>}
 */
export async function ink(page, colour) {
  await picture(page);
  return page.$eval("canvas", (canvas, wanted) => {
    // Chromium warns if the page's own canvas is read often.
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy?.drawImage(canvas, 0, 0);
    const data = copy?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    const pixels = [];
    for (let at = 0; at < data.length / 4; at++) {
      if (data[4 * at + 3] < 100 || wanted.some((part, channel) => Math.abs(data[4 * at + channel] - part) > 12)) continue;
      pixels.push({ x: (at % canvas.width) + 0.5, y: Math.floor(at / canvas.width) + 0.5 });
    }
    return pixels;
  }, [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
}

/**
 * Where the points of a model lie in the viewer, seen square on, given the far corner of its box from the origin.
 * @param {Page} page
 * @param {number} width
 * @param {number} height
 */
export async function placing(page, width, height) {
  await picture(page);
  const canvas = await page.$eval("canvas", (it) => ({ width: it.width, height: it.height }));
  // The viewer leaves 105 pixels to each side, and 75 above and below.
  const scale = Math.min((canvas.width - 210) / width, (canvas.height - 150) / height);
  return (/** @type {number} */ x, /** @type {number} */ y) =>
    ({ x: canvas.width / 2 + scale * (x - width / 2), y: canvas.height / 2 - scale * (y - height / 2) });
}

/**
 * How many pixels above the viewer's middle each line crosses it, at a fraction of its width.
 * @param {Page} page
 * @param {number} across
 */
export async function inkDown(page, across) {
  await picture(page);
  return page.evaluate((fraction) => {
    const canvas = document.querySelector("canvas");
    if (!canvas) return [];
    // Chromium warns if the page's own canvas is read often.
    const copy = new OffscreenCanvas(1, canvas.height).getContext("2d");
    copy?.drawImage(canvas, -Math.round(fraction * canvas.width), 0);
    const column = copy?.getImageData(0, 0, 1, canvas.height).data ?? [];
    const rows = Array.from({ length: column.length / 4 }, (_, row) => row).filter((row) => column[4 * row + 3] > 0);
    return rows.filter((row) => !rows.includes(row - 1)).map((row) => column.length / 8 - row);
  }, across);
}
