import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { writeReport } from "../../src/index.js";
import { BROWSER, folderWith } from "../support/files.js";
import { isDrawn, QUICK_STUDIES, WITHOUT_IMAGES } from "../support/results.js";

if (!BROWSER) console.warn("The browser tests are skipped: no Chromium is on the PATH or in CHROMIUM.");

describe.skipIf(!BROWSER)("in Chromium with no network", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: BROWSER,
      args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
    });
  });
  afterAll(() => browser?.close());

  async function open(result) {
    const folder = folderWith();
    const { page: file } = await writeReport(result, folder, WITHOUT_IMAGES);
    const page = await (await browser.newContext({ offline: true, viewport: { width: 1366, height: 768 } })).newPage();
    onTestFinished(() => page.context().close());
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => /^(file|data):/.test(request.url()) || faults.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    const count = readdirSync(join(folder, "figures")).length;
    await page.waitForFunction(
      (wanted) =>
        [...document.querySelectorAll(".chart")].filter((chart) => chart.querySelector(".role-mark > *")).length ===
        wanted,
      count,
    );
    return { page, faults };
  }

  test.each(Object.entries(QUICK_STUDIES).filter(([kind]) => isDrawn(kind)))(
    "a %s has its answer and chart on the first screen, and fits a phone",
    async (_, study) => {
      const { page, faults } = await open(await study());
      const [answer, chart] = await Promise.all(
        [".answer", ".chart svg"].map((part) => page.locator(part).first().boundingBox()),
      );
      expect(answer.y + answer.height).toBeLessThan(chart.y);
      expect(chart.y + 200).toBeLessThan(768);
      expect(await page.locator(".findings li").count()).toBeLessThan(5);

      const count = await page.locator(".chart svg").count();
      await page.setViewportSize({ width: 390, height: 800 });
      await page.reload();
      await page.waitForFunction((wanted) => document.querySelectorAll(".chart svg").length === wanted, count);
      const sideways = await page.evaluate(() =>
        [document.documentElement, ...document.querySelectorAll("figure, .chart")]
          .filter((box) => box.scrollWidth > box.clientWidth)
          .map((box) => box.id || box.tagName),
      );
      expect([sideways, faults]).toEqual([[], []]);
    },
  );

  test("a chart has tooltips, and zooms", async () => {
    const { page } = await open(await QUICK_STUDIES.run());
    const chart = page.locator("#error-size .chart");
    await chart.locator(".mark-symbol.role-mark path").nth(5).hover({ force: true });
    await expect.poll(() => page.locator("#vg-tooltip-element").innerText()).toMatch(/Frequency \(GHz\)/);
    const labels = () => chart.locator(".role-axis-label").first().textContent();
    const before = await labels();
    await page.mouse.wheel(0, -600);
    await expect.poll(labels).not.toBe(before);
  });

  test("a hostile title and hostile labels stay text", async () => {
    const hostile = `</script><img src=x onerror="document.title='hit'">'+warn(1)+"\\`;
    const result = await QUICK_STUDIES["sweep of cases"]([`title=${hostile}`, `cases.1=${JSON.stringify(hostile)}`]);
    const { page, faults } = await open(result);
    expect([
      await page.title(),
      await page.locator("h1").textContent(),
      await page.locator("img").count(),
      faults,
    ]).toEqual([hostile, hostile, 0, []]);
    expect(await page.locator("#capacitance .chart").textContent()).toContain("</script><img");
  });
});
