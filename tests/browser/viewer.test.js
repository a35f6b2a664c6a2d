// Drives the viewer's controls, and measures what it draws. Start it with `./run`.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { PORTAL, folder, gusset, ink, labels, picture, placing, texts, withReport } from "./harness.js";

/**
 * @typedef {import("./harness.js").Page} Page
 * @typedef {import("./harness.js").Pixel} Pixel
 */

const [BLACK, WHITE, LOAD, DIAGRAM, AMBER, MEMBER] = ["#1a1a1a", "#ffffff", "#00805c", "#9c3d86", "#c98500", "#5a5a5a"];

/**
 * The pixels within `reach` of a place, as offsets from it.
 * @param {Pixel[]} pixels
 * @param {Pixel} place
 * @param {number} reach
 */
function near(pixels, place, reach) {
  return pixels.map(({ x, y }) => ({ x: x - place.x, y: y - place.y })).filter(({ x, y }) => Math.hypot(x, y) <= reach);
}

/**
 * How far above a place each pixel straight above or below it lies.
 * @param {Pixel[]} pixels
 * @param {Pixel} place
 */
function heights(pixels, place) {
  return pixels.filter(({ x }) => Math.abs(x - place.x) <= 1).map(({ y }) => place.y - y);
}

/** @param {number[]} values */
function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * @param {number} actual
 * @param {number} expected
 * @param {number} tolerance
 */
function assertClose(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/**
 * Leaves plain members, and only these things over them.
 * @param {Page} page
 * @param {...string} names
 */
async function showOnly(page, ...names) {
  await page.selectOption("#colour", "Nothing");
  for (const box of await page.locator("input[id^=show-]:visible:enabled").all()) {
    await box.setChecked(names.includes((await box.getAttribute("id"))?.slice("show-".length) ?? ""));
  }
}

/** @param {Page} page */
async function key(page) {
  await picture(page);
  return page.innerText("#key");
}

/** @param {Page} page */
function checked(page) {
  return page.locator("input[id^=show-]:visible:checked").evaluateAll((boxes) => boxes.map(({ id }) => id.slice("show-".length)));
}

test("each support in the plane has its own symbol", () =>
  withReport("models/held.toml", async (page) => {
    await showOnly(page, "supports");
    const at = await placing(page, 24, 4);
    const [black, white, amber] = [await ink(page, BLACK), await ink(page, WHITE), await ink(page, AMBER)];
    const wall = near(black, at(0, 0), 30);
    assert.ok(wall.every(({ x }) => x < 3) && wall.some(({ y }) => y < -15) && wall.some(({ y }) => y > 15));
    // Wheels are white inside: under the roller, beside the guide, and nowhere about the pin.
    const wheels = [4, 8, 24].map((x) => near(white, at(x, 0), 21));
    assert.ok(mean(wheels[0].map(({ y }) => y)) > 12 && !wheels[1].length && mean(wheels[2].map(({ x }) => x)) > 3);
    assert.ok(near(black, at(8, 0), 30).some(({ y }) => y > 16));
    assert.ok(near(black, at(12, 0), 50).some(({ y }) => y > 39));
    const skew = near(white, at(16, 0), 21);
    assertClose(Math.atan2(mean(skew.map(({ x }) => x)), mean(skew.map(({ y }) => y))), Math.PI / 6, 0.1);
    assert.ok(amber.length > 0 && near(amber, at(20, 0), 10).length === amber.length);
    assert.deepEqual(await labels(page), ["axes turned 30°", "fy ≥ 0", "uy spring 1000 kN/m; rz spring 200 kN·m/rad"]);

    await page.selectOption("#view", "Case up");
    assert.ok((await labels(page)).includes("fy ≥ 0; lifts off"));
    await page.uncheck("#show-supports");
    assert.deepEqual([await labels(page), near(await ink(page, BLACK), at(4, 0), 30)], [[], []]);
  }));

test("an elastic foundation is drawn all along its member", () =>
  withReport("../../examples/ground-beam.toml", async (page) => {
    await showOnly(page, "supports");
    const at = await placing(page, 1, 0);
    const under = async () => (await ink(page, "#555555")).filter(({ y }) => y - at(0, 0).y > 8 && y - at(0, 0).y < 20).map(({ x }) => x);
    const places = await under();
    assertClose(Math.min(...places), at(0, 0).x, 3);
    assertClose(Math.max(...places), at(1, 0).x, 3);
    await page.uncheck("#show-supports");
    assert.deepEqual(await under(), []);
  }));

test("releases are drawn at their own ends, and are named for the picked member", () =>
  withReport("models/held.toml", async (page) => {
    await showOnly(page, "hinges");
    const at = await placing(page, 24, 4);
    const white = await ink(page, WHITE);
    for (const x of [4, 12, 16]) assert.ok(mean(near(white, at(x, 0), 25).map((pixel) => pixel.x)) < -5);
    assert.deepEqual(near(white, at(20, 0), 25), []);
    assert.match(await key(page), /hinge[^]*semi-rigid[^]*slide/);
    await page.uncheck("#show-hinges");
    assert.deepEqual(near(await ink(page, WHITE), at(4, 0), 25), []);

    await page.fill("#find", "ab");
    assert.deepEqual(await texts(page, "#member .hint"), ["Support at a: holds ux uy rz", "End at b: released in rz", "Support at b: holds uy"]);
  }));

test("in space, it shows held directions, partial hinges and ties", () =>
  withReport("models/tied.toml", async (page) => {
    assert.deepEqual(await checked(page), ["supports", "hinges", "ties", "loads"]);
    assert.deepEqual(await labels(page), ["2 kN·m", "5 kN", "8 kN/m", "holds ux uz rz", "uy spring 500 kN/m"]);
    const notes = await key(page);
    for (const words of ["one axis only", "free to twist", "diaphragm", "rigid tie", "ties ux"]) assert.ok(notes.includes(words), words);

    await showOnly(page, "ties", "supports");
    await page.selectOption("#slice", "y");
    await page.click("#along-y");
    const at = await placing(page, 6, 7);
    assert.ok(near(await ink(page, AMBER), at(3, 7), 3).length > 0);
    // The links of b0 go down, and along x.
    const links = near(await ink(page, BLACK), at(6, 0), 35);
    assert.ok(links.some(({ y }) => y > 22) && links.some(({ x }) => x < -22) && !links.some(({ x }) => x > 15));
    await page.uncheck("#show-ties");
    assert.deepEqual(await ink(page, AMBER), []);
  }));

test("loads are summed, and drawn to one scale", () =>
  withReport("models/span.toml", async (page) => {
    await showOnly(page, "loads");
    const at = await placing(page, 8, 0);
    // 1.5 × 3 on the left half, and 4.5 more on the right. A block starts 3 pixels from its member.
    await page.selectOption("#view", "Combination both");
    assert.deepEqual(await labels(page), ["4.5 kN/m", "9 kN/m"]);
    const blocks = await ink(page, LOAD);
    const [left, right] = [1, 7].map((x) => Math.max(...heights(blocks, at(x, 0))) - 3);
    assertClose(left / right, 0.5, 0.03);

    await page.selectOption("#view", "Case points");
    assert.deepEqual(await labels(page), ["10 kN", "20 kN"]);
    const arrows = await ink(page, LOAD);
    const lengths = [2, 6].map((x) => {
      const shaft = new Set(heights(arrows, at(x, 0)).map(Math.floor));
      let length = 0;
      while (shaft.has(5 + length)) length++;
      return length;
    });
    assertClose(lengths[0] / lengths[1], 0.5, 0.03);

    await page.uncheck("#show-loads");
    assert.deepEqual(await ink(page, LOAD), []);
    await page.selectOption("#view", await page.locator("#view option[data-sort=envelope]").first().innerText());
    assert.ok(await page.isDisabled("#show-loads"));
  }));

test("couples, ramps, settlements and temperatures have their values", () =>
  withReport("models/held.toml", async (page) => {
    await showOnly(page, "loads");
    assert.deepEqual(await labels(page), ["10 kN", "2 kN/m", "3 kN·m", "5 mm", "6 kN/m", "ΔT = 30 °"]);
  }));

test("ids are toggled", () =>
  withReport(PORTAL, async (page) => {
    await showOnly(page);
    assert.deepEqual(await labels(page), []);
    await showOnly(page, "node-ids");
    assert.deepEqual(await labels(page), ["A", "B", "C", "D"]);
    await showOnly(page, "member-ids");
    assert.deepEqual(await labels(page), ["beam", "left", "right"]);
  }));

// M = wx(L − x)/2 is wL²/8 = 24 in the middle, and three quarters of that at the quarter point.
for (const [flags, side, sign] of /** @type {const} */ ([[[], "tension", -1], [["--flip"], "compression", 1]])) {
  test(`a moment is drawn to scale on the ${side} side`, () =>
    withReport("models/span.toml", async (page) => {
      await page.selectOption("#view", "Case even");
      await showOnly(page);
      const at = await placing(page, 8, 0);
      const ordinate = async (/** @type {number} */ x) => mean(heights(await ink(page, DIAGRAM), at(x, 0)));
      assert.deepEqual(await ink(page, DIAGRAM), []);
      await page.selectOption("#diagram", "Mz [kN·m]");
      assert.deepEqual(await labels(page), ["24"]);
      assert.match(await key(page), new RegExp(`0 to 24, drawn on the ${side} side`));
      const [quarter, eighth] = [await ordinate(2), await ordinate(1)];
      assert.ok(sign * quarter > 20);
      assertClose(eighth / quarter, 7 / 12, 0.03);
      await page.fill("#diagram-size", "1");
      assertClose((await ordinate(2)) / quarter, 2, 0.05);

      // Shear is above the member where it is positive, however moments are drawn.
      await page.selectOption("#diagram", "Vy [kN]");
      assert.deepEqual(await labels(page), ["12", "−12"]);
      assert.ok((await ordinate(2)) > 20 && (await ordinate(6)) < -20);
    }, { flags: [...flags] }));
}

test("a truss has one label on each bar that carries force", () =>
  withReport("models/braced.toml", async (page) => {
    await showOnly(page);
    await page.selectOption("#diagram", "N");
    assert.deepEqual(await labels(page), ["10 (T)", "6 (C)", "8 (C)"]);
  }));

// A load of 8 stands at each of 399 places on a span of 8, so the envelope is M = 8x(8 − x)/8.
test("an envelope has its outline though the page leaves out its combinations", () => {
  const model = join(folder, "moving.json");
  const places = Array.from({ length: 399 }, (_, at) => at + 1);
  writeFileSync(model, JSON.stringify({
    nodes: { a: [0], b: [8] },
    elements: { span: { kind: "beam", nodes: ["a", "b"], EI: 1e4 } },
    supports: { a: "roller", b: "roller" },
    loads: places.map((at) => ({ case: `p${at}`, element: "span", type: "point", at: at / 50, fy: -8 })),
    combinations: Object.fromEntries(places.map((at) => [`c${at}`, { [`p${at}`]: 1 }])),
    envelopes: { moving: ["c*"] },
  }));
  return withReport(model, async (page) => {
    assert.equal(await page.locator("#view option").count(), 1);
    await showOnly(page);
    await page.selectOption("#diagram", "Mz");
    const [at, outline] = [await placing(page, 8, 0), await ink(page, DIAGRAM)];
    const [eighth, quarter] = [1, 2].map((x) => Math.min(...heights(outline, at(x, 0))));
    assertClose(eighth / quarter, 7 / 12, 0.03);
    assert.deepEqual(await labels(page), ["16"]);
    await page.fill("#find", "span");
    assert.ok((await texts(page, "#member text")).includes("16 at 4, c200"));
  }, { flags: ["--case", "moving"] });
});

// 5wL⁴/384EI = 16 mm in the middle, and 57/80 of that at the quarter point. Neither node moves.
test("a member bends between still nodes, in the model's units, and is labelled in those shown", () =>
  withReport("models/span.toml", async (page) => {
    await page.selectOption("#view", "Case even");
    await showOnly(page);
    await page.check("#deflect");
    assert.match(await page.innerText("#legend"), /displacements × 30$/);
    assert.deepEqual(await labels(page), ["16 mm"]);
    const [at, member] = [await placing(page, 8, 0), await ink(page, MEMBER)];
    assertClose(mean(heights(member, at(2, -30 * 0.016 * (57 / 80)))), 0, 1);

    await page.click("#viewer", { position: at(3, -30 * 0.015) });
    const captions = await texts(page, "#member text");
    assert.ok(captions.includes("dy [mm]") && captions.includes("−16 at 4 m"), captions.join());
    await page.selectOption("#colour", "dy [mm]");
    assert.equal(await page.innerText("#legend-low"), "dy [mm]: −16");
    assert.ok((await texts(page, "#sheets td")).includes("−16"));
  }));

test("a plugin's curved member stays curved, and its diagram follows it", () =>
  withReport("models/arch.toml", async (page) => {
    await showOnly(page);
    const at = await placing(page, 10, 5);
    const onArc = at(5 - 5 * Math.SQRT1_2, 5 * Math.SQRT1_2);
    assert.ok(near(await ink(page, MEMBER), onArc, 2).length > 0);
    // M = 5x, which is 25 at the crown and stretches the inside.
    await page.selectOption("#diagram", "Mz");
    assert.deepEqual(await labels(page), ["25"]);
    const crest = near(await ink(page, DIAGRAM), onArc, 25);
    assert.ok(crest.length > 0 && crest.every(({ x, y }) => x + y > 0));

    await page.check("#deflect");
    const moved = await ink(page, MEMBER);
    assert.deepEqual([near(moved, onArc, 2).length, near(moved, at(2.5, 2.5), 40).length], [0, 0]);
    assert.ok(near(moved, onArc, 40).length > 0);
  }, { binary: join(dirname(process.env.GUSSET ?? ""), "gusset-plugin-demo") }));

test("a slice is a storey or a frame line, and only its members can be picked", () =>
  withReport("models/tied.toml", async (page) => {
    await showOnly(page, "member-ids");
    assert.equal(await page.innerText("#count"), "12 of 12 members shown");
    await page.selectOption("#slice", "z");
    assert.equal(await page.inputValue("#slice-at"), "3");
    await page.click("#along-z");
    assert.deepEqual(await labels(page), ["ab", "bc", "cd", "da"]);
    await page.click("#viewer", { position: (await placing(page, 6, 5))(6, 1) });
    assert.deepEqual(await texts(page, "#member h3"), ["Member bc"]);
    await page.fill("#slice-thickness", "6");
    assert.equal(await page.innerText("#count"), "8 of 12 members shown");
    await page.fill("#slice-at", "5");
    await page.fill("#slice-thickness", "4");
    await page.click("#reset");
    assert.deepEqual(await labels(page), ["a12", "ab", "b12", "bc", "c12", "cd", "d12", "da"]);

    // Seen along x, the line x = 6 stands in front of the line x = 0.
    await page.selectOption("#slice", "x");
    await page.click("#along-x");
    const position = (await placing(page, 5, 7))(1, 3);
    await page.click("#viewer", { position });
    assert.deepEqual(await texts(page, "#member h3"), ["Member da"]);
    await page.press("#slice-level", "ArrowRight");
    assert.equal(await page.inputValue("#slice-at"), "6");
    assert.deepEqual(await labels(page), ["b01", "b12", "bc", "c01", "c12"]);
    await page.selectOption("#slice", "None");
    assert.equal(await page.innerText("#count"), "12 of 12 members shown");
  }));

// The bars carry 10, 8, 6, and nothing.
test("a threshold hides the members below a fraction of the largest value", () =>
  withReport("models/braced.toml", async (page) => {
    await page.uncheck("#show-loads");
    await page.check("#show-member-ids");
    for (const [percent, ids] of /** @type {const} */ ([["60", "right top up"], ["61", "top up"], ["100", "up"]])) {
      await page.fill("#threshold", percent);
      assert.equal((await labels(page)).join(" "), ids);
    }
    assert.deepEqual(await texts(page, ".controls output"), ["100%: |axial| ≥ 10", "1 of 5 members shown"]);
    const position = (await placing(page, 4, 3))(2, 3);
    await page.click("#viewer", { position });
    assert.deepEqual(await texts(page, "#member h3"), []);
    await page.fill("#threshold", "0");
    await picture(page);
    await page.click("#viewer", { position });
    assert.deepEqual(await texts(page, "#member h3"), ["Member top"]);
  }));

// An octet of n³ cells has 24n³ + 12n² bars. A plane of nodes holds 4n² of them, and 8n² + 4n join it to the next.
test("a lattice opens without clutter, and is sliced", () => {
  const model = join(folder, "octet.json");
  gusset(["generate", "octet", "--cells", "6", "-o", model]);
  return withReport(model, async (page) => {
    assert.deepEqual([await checked(page), await labels(page)], [["supports"], []]);
    assert.equal(await page.innerText("#count"), "5,616 of 5,616 members shown");
    await page.check("#show-member-ids");
    assert.deepEqual(await labels(page), []);
    assert.match(await key(page), /no room/);
    await page.selectOption("#slice", "y");
    assert.equal(await page.innerText("#count"), "144 of 5,616 members shown");
    assert.ok((await labels(page)).length > 20);
    await page.fill("#slice-thickness", "1");
    assert.equal(await page.innerText("#count"), `${(3 * 144 + 2 * 312).toLocaleString("en")} of 5,616 members shown`);
  });
});

test("every control has a name of its own, and the keyboard reaches it", () =>
  withReport("models/tied.toml", async (page) => {
    await page.selectOption("#diagram", "N [kN]");
    await page.selectOption("#slice", "z");
    const controls = await page.locator(".controls :is(input, select, button):visible").evaluateAll((all) => all.map(({ id }) => id));
    await page.focus("#colour");
    for (const id of [...controls, "viewer"]) {
      assert.equal(await page.evaluate(() => document.activeElement?.id), id);
      await page.keyboard.press("Tab");
    }
    const tree = await page.locator(".controls").ariaSnapshot();
    const names = Array.from(tree.matchAll(/- (?:combobox|checkbox|slider|spinbutton|button|searchbox) "([^"]+)"/g), (match) => match[1]);
    assert.equal(new Set(names).size, controls.length, tree);
  }));
