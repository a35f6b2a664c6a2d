// Drives the page that `gusset report` writes. Start it with `./run`.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { PORTAL, folder, gusset, inkDown, labels, picture, placing, texts, withReport } from "./harness.js";

// The portal's beam has wL²/8 = 54 under dead load, and wind gives Hh = 60 at its left end.
test("choosing another case changes the figures, tables and working", () =>
  withReport(PORTAL, async (page) => {
    const captions = () => texts(page, "#figures text");
    await page.selectOption("#view", "Case dead");
    assert.ok((await captions()).includes("54 at 3 m"));
    assert.ok((await texts(page, "#sheets td")).includes("36"));
    assert.ok((await texts(page, "#worked h4")).includes("Case dead"));

    await page.selectOption("#view", "Case wind");
    assert.ok((await captions()).includes("60"));
    assert.ok(!(await captions()).includes("54 at 3 m"));
    assert.ok((await texts(page, "#sheets td")).includes("−15"));
    assert.ok(!(await texts(page, "#worked h4")).includes("Case dead"));

    // In the storm M = 60 + 26x − 6x², which peaks at x = 13/6.
    await page.selectOption("#view", "Envelope of 2 combinations");
    assert.deepEqual(await captions(), []);
    assert.ok(await page.locator("#figures a", { hasText: "among the results above" }).isVisible());
    assert.ok((await texts(page, "figure text")).includes("88.17 at 2.167 m"));
    assert.ok((await texts(page, "#sheets td")).includes("54gravity"));
  }, { flags: ["--worked"] }));

test("picking a member shows its diagrams under the chosen case", () =>
  withReport(PORTAL, async (page) => {
    await page.selectOption("#view", "Case dead");
    await page.click("#viewer", { position: (await placing(page, 6, 4))(3, 4) });
    assert.deepEqual(await texts(page, "#member h3"), ["Member beam"]);
    assert.ok((await texts(page, "#member text")).includes("54 at 3 m"));
    await page.selectOption("#view", "Combination gravity");
    assert.ok((await texts(page, "#member text")).includes("81 at 3 m"));
    await page.fill("#find", "right");
    assert.ok((await texts(page, "#member text")).includes("−54"));
    await page.locator("#sheets td button", { hasText: "left" }).first().click();
    assert.deepEqual(await texts(page, "#member h3"), ["Member left"]);
  }));

test("a table sorts both ways", () =>
  withReport(PORTAL, async (page) => {
    await page.selectOption("#view", "Case wind");
    const reactions = page.locator(".sheet", { hasText: "Reactions" });
    for (const order of [["D", "A"], ["A", "D"]]) {
      await reactions.getByRole("button", { name: "fy" }).click();
      assert.deepEqual(await reactions.locator("td.key").allTextContents(), order);
    }
  }));

// The larger lattice is painted pixel by pixel, and has no figures.
for (const cells of ["2", "6"]) {
  test(`a lattice of ${cells} cells turns, zooms, deflects and picks`, () => {
    const model = join(folder, "octet.json");
    gusset(["generate", "octet", "--cells", cells, "-o", model]);
    return withReport(model, async (page) => {
      await page.locator("#viewer").hover();
      const seen = [await picture(page)];
      await page.mouse.down();
      await page.mouse.move(300, 300);
      await page.mouse.up();
      seen.push(await picture(page));
      await page.click("#zoom-in");
      seen.push(await picture(page));
      await page.check("#deflect");
      seen.push(await picture(page));
      assert.equal(new Set(seen).size, 4);

      await page.uncheck("#deflect");
      await page.click("#reset");
      assert.equal(await picture(page), seen[0]);
      await page.click("#viewer");
      assert.ok((await texts(page, "#member td")).some((text) => text.startsWith("axial")));

      const elements = page.locator(".sheet", { hasText: "Element results" });
      await elements.getByRole("button", { name: "Next" }).click();
      assert.match(await elements.locator(".pager").innerText(), /Rows 26 to 50 of/);
    });
  });
}

test("a shape swings until it is paused, and bends its member between still nodes", () =>
  withReport("models/clamped.toml", async (page) => {
    const straight = await picture(page);
    const [level] = await inkDown(page, 0.5);
    assert.equal(await page.isVisible("#pause"), false);
    // 4π²EI/L² = 39.478.
    await page.selectOption("#shape", "Buckled shape 1, factor 39.48");
    const first = await picture(page);
    await page.waitForFunction((seen) => document.querySelector("canvas")?.toDataURL() !== seen, first);

    await page.getByRole("button", { name: "Pause" }).click();
    assert.equal(await picture(page), await picture(page));
    // The strut spans 76% of the viewer, and 1 − cos(2πx/L) is half as high at its quarter point.
    const [[crest], [quarter]] = [await inkDown(page, 0.5), await inkDown(page, 0.309)];
    assert.ok(Math.abs(crest - level) > 30 && Math.abs((quarter - level) / (crest - level) - 0.5) < 0.05);

    await page.selectOption("#shape", "None");
    assert.equal(await picture(page), straight);
  }));

test("for a reader who prefers less motion, a shape stands still until it is played", () =>
  withReport("models/clamped.toml", async (page) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.reload();
    const straight = await picture(page);
    await page.selectOption("#shape", { index: 2 });
    const still = await picture(page);
    assert.notEqual(still, straight);
    assert.equal(await picture(page), still);
    await page.getByRole("button", { name: "Play" }).click();
    await page.waitForFunction((seen) => document.querySelector("canvas")?.toDataURL() !== seen, still);
  }));

test("the viewer dashes the brace that each case slackens", () =>
  withReport("models/braced.toml", async (page) => {
    // Left of the middle, the brace that falls to the right is the upper one.
    const hasGaps = async (/** @type {number} */ side) => {
      const columns = [];
      for (let step = 0; step < 12; step++) columns.push(await inkDown(page, 0.4 + step / 900));
      return columns.some((runs) => !runs.some((height) => side * height > 20 && side * height < 150));
    };
    assert.deepEqual([await hasGaps(1), await hasGaps(-1)], [true, false]);
    await page.selectOption("#view", "Case west");
    assert.deepEqual([await hasGaps(1), await hasGaps(-1)], [false, true]);
    assert.match(await page.innerText("#legend"), /dashed members are slack/);
  }));

test("a spectrum has peaks but no deflected shape, and widens the envelope", () =>
  withReport("models/shaken.toml", async (page) => {
    await page.selectOption("#view", "Peaks of spectrum quake");
    assert.ok(await page.isDisabled("#deflect"));
    assert.ok((await texts(page, "#figures text")).includes("±30"));
    await page.selectOption("#diagram", "Mz");
    assert.deepEqual(await labels(page), ["±30"]);
    // The reaction is −4 ± 10 in one combination, and −20 in the other.
    await page.selectOption("#view", "Envelope of 2 combinations");
    const cells = await texts(page, "#sheets td");
    assert.ok(cells.includes("6both") && cells.includes("−20storm"), cells.join());
    // At the foot M is 3 times the reaction, and each side of the outline comes from another combination.
    assert.deepEqual(await labels(page), ["18", "−60"]);
  }));

test("a named envelope has the outline of its own combinations, or of a pattern", () =>
  withReport("models/patterned.toml", async (page) => {
    await page.selectOption("#view", "Envelope steady");
    await page.fill("#find", "ab");
    assert.ok((await texts(page, "#sheets td")).includes("9heavy"));
    assert.ok((await texts(page, "#member text")).includes("6.75 at 1.5, heavy"));

    await page.selectOption("#view", "Envelope moving");
    assert.ok((await texts(page, "#sheets td")).includes("7busy"));
    // With the first span loaded, M = 7x − 2x² peaks at x = 7/4. With both, it is −wL²/8 over the middle.
    const captions = await texts(page, "#member text");
    assert.ok(captions.includes("6.125 at 1.75, busy") && captions.includes("−8 at 4, busy"), captions.join());
    await page.selectOption("#diagram", "Mz");
    assert.deepEqual(await labels(page), ["6.125", "6.125", "−8"]);
  }));

test("a hostile title and hostile ids stay text", () =>
  withReport("models/hostile.toml", async (page) => {
    const title = "</title></script><script>window.pwned = 1</script><!-- & $x^2$ \\end{document}";
    const member = "<img src=x onerror='pwned=1'>";
    assert.equal(await page.title(), title);
    assert.deepEqual(await texts(page, "h1"), [title]);
    assert.ok((await texts(page, "figure text")).includes(member));
    await page.selectOption("#view", { index: 2 });
    await page.fill("#find", member);
    assert.deepEqual(await texts(page, "#member h3"), [`Member ${member}`]);
    await page.check("#show-member-ids");
    assert.ok((await labels(page)).includes(member));
    assert.equal(await page.locator("img, b").count(), 0);
    assert.equal(await page.evaluate(() => "pwned" in window), false);
  }));

test("an unstable model's page draws the mechanism", () =>
  withReport("models/mechanism.toml", async (page) => {
    assert.match(await page.innerText("#faults"), /unstable: nodes 3 and 4/);
    assert.ok((await texts(page, "figure text")).includes("Mechanism"));
  }, { status: 3 }));

test("in print, nothing is wider than the paper", () =>
  withReport(PORTAL, async (page) => {
    await page.setViewportSize({ width: 680, height: 1000 });
    await page.emulateMedia({ media: "print" });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 680);
    assert.equal(await page.locator(".controls").isVisible(), false);
    assert.equal(await page.locator("#sheets").isVisible(), false);
  }));

test("a frame in space prints in under 20 pages", () =>
  withReport("../../examples/office.toml", async (page) => {
    const paper = await page.pdf({ format: "Letter" });
    const pages = paper.toString("latin1").match(/\/Type \/Page\b/g)?.length ?? 0;
    assert.ok(pages > 5 && pages < 20, `${pages} pages`);
  }));
