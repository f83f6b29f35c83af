/** The page as a user meets it: one file from the disk, in Chromium, with no network. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { BROWSER, folderWith, zolab } from "../support/files.js";
import { measureKit, touchstone } from "../support/lab.js";
import { expectSame, spaced } from "../support/numbers.js";

const lab = measureKit({ frequencies: spaced(2e9, 40e9, 20), lengths: [2e-4, 9e-4, 25e-4, 4e-3], noise: 1e-3 });
const [thru, first, second, third] = lab.lines.map((rows) => touchstone(rows));
const HOSTILE = `<img src=x onerror="document.title='hit'">`;
/** The name of the last line is 100 µm off. */
const LINES = {
  "thru_200um.s2p": thru,
  "a_900um.s2p": first,
  "b_2500um.s2p": second,
  [`${HOSTILE} 4100um.s2p`]: third,
};
const MEASURED = { ...LINES, "short.s2p": touchstone(lab.reflect) };
const BROKEN = "# GHz S RI R 50\n1 0 0 1 0 1 0 0 0\n2 0 0 oops 0 1 0 0 0\n";

test("zolab page writes the page, and replaces no other file", () => {
  const folder = folderWith({ "notes.html": "mine" });
  const statusOf = (name) => zolab(folder, ["page", "--to", name]).status;
  expect(["zolab.html", "zolab.html", "notes.html", "zolab.txt"].map(statusOf)).toEqual([0, 0, 2, 2]);
  expect(readFileSync(join(folder, "notes.html"), "utf8")).toBe("mine");
  const notices = /<pre>(.*?)<\/pre>/s.exec(readFileSync(join(folder, "zolab.html"), "utf8"))[1];
  for (const name of ["preact", "fflate", "zod", "yaml", "seedrandom", "vega-lite", "d3-scale"])
    expect(notices).toMatch(new RegExp(`\\b${name} \\d`));
});

describe.skipIf(!BROWSER)("in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: BROWSER, args: ["--disable-background-networking"] });
  });
  afterAll(() => browser?.close());

  async function open() {
    const page = await (await browser.newContext({ offline: true, viewport: { width: 800, height: 700 } })).newPage();
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()));
    onTestFinished(() => page.context().close());
    const folder = folderWith();
    zolab(folder, ["page", "--to", "zolab.html"]);
    await page.goto(pathToFileURL(join(folder, "zolab.html")).href);
    const button = (name) => page.getByRole("button", { name, exact: true });
    return {
      page,
      faults,
      button,
      drop: (files) =>
        page.evaluate((entries) => {
          const dataTransfer = new DataTransfer();
          for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
          document.querySelector(".drop").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }, Object.entries(files)),
      async type(label, text) {
        await page.getByLabel(label).fill(text);
        await page.keyboard.press("Enter");
      },
      async download(name) {
        const [saved] = await Promise.all([page.waitForEvent("download"), button(name).press("Enter")]);
        return readFileSync(await saved.path());
      },
      isSideways: () => page.evaluate(() => document.documentElement.scrollWidth > innerWidth),
    };
  }

  test("dropped files are drafted, edited, measured and corrected as the command does it", {
    tags: "thorough",
  }, async () => {
    const { page, faults, button, drop, type, download, isSideways } = await open();
    await drop({ ...MEASURED, "broken.s2p": BROKEN });
    const rowOf = (name) => page.getByRole("row").filter({ hasText: name });
    expect(await rowOf("broken.s2p").innerText()).toMatch(/cannot be read: "oops" is not a number.*line 3/);
    expect(await rowOf("short.s2p").innerText()).toMatch(/Guessed The reflect is taken as a short/);

    await type(`Length of ${HOSTILE}`, "4");
    await button("Measure the line").press("Enter");
    expect(await rowOf(HOSTILE).getByRole("alert").innerText()).toMatch(/needs a length with its unit/);
    await type(`Length of ${HOSTILE}`, "4 mm");
    await page.locator(".chart svg.marks").first().waitFor();
    const folder = folderWith({ ...MEASURED, "kit.yaml": await download("kit.yaml"), "dut.s2p": second });
    const [inPage, byCommand] = [
      await download("result.json"),
      zolab(folder, ["extract", "kit.yaml", "--json"]).stdout,
    ].map((text) => JSON.parse(text));
    expect(inPage.scenario.lines.map(({ length }) => length)).toEqual(lab.lengths);
    expectSame(inPage.points, byCommand.points);
    expect(zolab(folder, ["extract", "kit.yaml"]).stdout).toContain(
      (await page.locator(".answer").innerText()).replace("εeff", "ε_eff"),
    );
    await type("Length of the model", "2 mm");
    await button("Monte Carlo workbench").press("Enter");
    await button("Measure a line").press("Enter");
    expect(`${await download("SPICE model")}`).toMatch(/2 mm of the measurement.*\.subckt zolab_line/s);
    const archive = unzipSync(await download("Everything, as a zip"));
    expect(strFromU8(archive["values.csv"])).toBe(`${await download("values.csv")}`);
    expect([await page.locator("img").count(), await page.title(), await isSideways()]).toEqual([
      0,
      expect.stringMatching(/^zolab/),
      false,
    ]);

    const report = join(folder, "report.html");
    writeFileSync(report, await download("The report"));
    const copy = await page.context().newPage();
    await copy.goto(pathToFileURL(report).href);
    await copy.locator(".chart svg").first().waitFor();
    await copy.close();

    const device = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await page
      .getByLabel("Add devices to correct")
      .setInputFiles([device("dut.s2p", second), device("bad.s2p", BROKEN)]);
    expect(await page.getByRole("listitem").filter({ hasText: "bad.s2p" }).getByRole("alert").innerText()).toMatch(
      /^Line 3: "oops"/,
    );
    await button("Remove bad.s2p").press("Enter");
    const corrected = JSON.parse(zolab(folder, ["correct", "kit.yaml", "dut.s2p", "--json"]).stdout);
    expect(`${await download("dut.s2p")}`).toMatch(/By zolab correct. Referred to 50 ohm/);
    expectSame(JSON.parse(await download("result.json")).devices[0].points, corrected.devices[0].points);
    expect(faults).toEqual([]);
  });

  test("a folder with a kit file runs at once, and a fault is shown with its file", { tags: "thorough" }, async () => {
    const { page, faults, drop } = await open();
    const kit = `title: '${HOSTILE.replaceAll("'", "''")}'\nlines:\n  - { file: data/a.s2p, length: 200 um }\n  - { file: 'data\\b.s2p', length: 0.9 mm }\n`;
    await page
      .getByLabel("Choose a folder")
      .setInputFiles(folderWith({ "kit.yaml": kit, "data/a.s2p": thru, "data/b.s2p": first }));
    expect(await page.locator(".report h1").textContent()).toBe(HOSTILE);

    // A real drop of a folder, which a page from the disk must read in another way than a served one.
    const files = [folderWith({ "thru_200um.s2p": thru, "a_900um.s2p": first })];
    const input = await page.context().newCDPSession(page);
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await input.send("Input.dispatchDragEvent", {
        type,
        x: 300,
        y: 200,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    expect(await page.getByLabel("Length of a_900um.s2p").inputValue()).toBe("900 um");

    // Loose files are found by their names, but one file never stands for two.
    await drop({ "kit.yaml": kit, "a.s2p": thru, "B.S2P": BROKEN });
    await expect.poll(() => page.locator("section").innerText(), { timeout: 20_000 }).toMatch(/B.S2P\s+Line 3: "oops"/);
    await drop({ "kit.yaml": kit.replace("'data\\b.s2p'", "old/a.s2p"), "a.s2p": thru });
    await expect.poll(() => page.locator("section").innerText(), { timeout: 20_000 }).toMatch(/cannot stand for both/);
    expect([await page.locator(".report").count(), await page.locator("img").count(), faults]).toEqual([0, 0, []]);
  });

  test("the keyboard alone reaches the example and the workbench, whose result follows the form", {
    tags: "thorough",
  }, async () => {
    const { page, faults, button, type, download, isSideways } = await open();
    for (let step = 0; step < 5; step++) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    expect(await page.locator(".answer").innerText()).toMatch(/Re Zo is 5\d\.\d+ ± /);

    await button("Monte Carlo workbench").press("Enter");
    await type("a.all.sigma", "0.002");
    await type(/^length$/, "soon");
    await type(/^ereff$/, "3");
    await page.getByRole("alert").filter({ hasText: 'line.length is "soon"' }).waitFor();
    expect(await page.locator(".report").count()).toBe(0);
    await type(/^length$/, "5");
    const set = ["line.length=5mm", "line.ereff=3", "discontinuities.a.all.sigma=0.002"].flatMap((one) => [
      "--set",
      one,
    ]);
    const [inPage, byCommand] = [
      await download("result.json"),
      zolab(folderWith(), ["run", "quartz", "--json", ...set]).stdout,
    ].map((text) => JSON.parse(text));
    expectSame(inPage.points, byCommand.points);

    await type(/^start$/, "50");
    await type(/^stop$/, "60");
    await expect.poll(() => page.getByLabel(/^start$/).inputValue(), { timeout: 20_000 }).toBe("50 GHz");

    await type(/^trials$/, "100000000");
    await page.waitForFunction(() => document.querySelector("progress")?.value > 0);
    await button("Cancel").press("Enter");
    await page.getByRole("status").filter({ hasText: "Cancelled" }).waitFor();
    await type(/^trials$/, "200");
    await page.getByRole("button", { name: /^design/ }).press("Enter");
    await page
      .locator(".answer")
      .filter({ hasText: /^Draw \d+ µm/ })
      .waitFor();
    expect([await isSideways(), faults]).toEqual([false, []]);
  });

  test("its policy stops a request before it is made", { tags: "thorough" }, async () => {
    const { page } = await open();
    const stoppedBy = page.evaluate(
      () =>
        new Promise((found) => {
          addEventListener("securitypolicyviolation", ({ effectiveDirective }) => found(effectiveDirective));
          fetch("data:,").then(
            () => found("nothing"),
            () => {},
          );
        }),
    );
    expect(await stoppedBy).toBe("connect-src");
  });
});
