import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { packagePath } from "../src/node/paths.js";

/** The web page with its example measured, as a PNG. */
export async function capturePage(): Promise<Uint8Array> {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-background-networking"],
  });
  try {
    const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 1090 } });
    await page.goto(pathToFileURL(packagePath("dist", "zolab.html")).href);
    await page.getByRole("button", { name: "Load a simulated example" }).click();
    await page.locator(".chart svg.marks").first().waitFor();
    return await page.screenshot();
  } finally {
    await browser.close();
  }
}
