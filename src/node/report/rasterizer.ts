import { type ChildProcess, fork } from "node:child_process";
import { FONT } from "../../report/charts/frame.js";
import { packagePath } from "../paths.js";

/**
 * Turns SVG into PNG, one at a time. resvg ends its whole process on some inputs, where nothing can catch it, so it
 * runs in a process of its own. After a crash the next figure gets a new one.
 */
export class Rasterizer {
  private child?: ChildProcess;
  private last: Promise<unknown> = Promise.resolve();
  private closed = false;

  /** `width` is in pixels. Default: twice the SVG's own. */
  png(svg: string, width?: number): Promise<Uint8Array> {
    const image = this.last.then(() => this.convert(svg, width));
    this.last = image.catch(() => {});
    return image;
  }

  close(): void {
    this.closed = true;
    this.child?.kill();
  }

  private convert(svg: string, width?: number): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new Error("the drawing was stopped");
      this.child ??= fork(packagePath("dist", "rasterizer.js"), {
        execArgv: [],
        // Reading extra certificates would double its start-up, and it uses no network.
        env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
        serialization: "advanced",
        stdio: ["ignore", "ignore", "ignore", "ipc"],
      });
      const { child } = this;
      const failed = (): void => {
        if (this.child === child) this.child = undefined;
        reject(new Error("the rasterizer stopped"));
      };
      child.removeAllListeners("exit").removeAllListeners("error").on("exit", failed).on("error", failed);
      child.once("message", (png) => resolve(png as Uint8Array)).send({ svg, font: FONT, width });
    });
  }
}
