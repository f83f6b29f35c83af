import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Shows a page in the browser that BROWSER names, or the system's. No shell sees the path. Resolves to whether it started. */
export function openInBrowser(page: string): Promise<boolean> {
  const [command, ...options] = process.env.BROWSER
    ? [process.env.BROWSER]
    : (OPENERS[process.platform] ?? ["xdg-open"]);
  return new Promise((done) => {
    const child = spawn(command, [...options, pathToFileURL(resolve(page)).href], { stdio: "ignore", detached: true });
    // An opener that finds no browser fails at once. A browser itself may run for hours.
    const timer = setTimeout(() => done(true), 400);
    const finish = (started: boolean): void => {
      clearTimeout(timer);
      done(started);
    };
    child.on("error", () => finish(false)).on("exit", (code) => finish(code === 0));
    child.unref();
  });
}
