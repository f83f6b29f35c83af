/** The Ink view of one command on a terminal. */
import { type Instance, render, renderToString } from "ink";
import type { Result } from "../catalogue/index.js";
import type { Progress } from "../execution/task.js";
import { ProgressLine } from "./progress.js";
import { Summary } from "./summary.js";

export interface ProgressView {
  update(progress: Progress): void;
  /** Makes room for a line of other text. The next update draws it again. */
  clear(): void;
  close(): void;
}

const widthOf = (stream: NodeJS.WriteStream): number => Math.min(110, Math.max(40, stream.columns || 80));

/** `began` is when the work started, by `performance.now()`. */
export function showProgress(stdout: NodeJS.WriteStream, began: number): ProgressView {
  let view: Instance | undefined;
  let [start, last, isClosed] = [began, 0, false];
  const clear = (): void => {
    process.off("exit", clear);
    view?.rerender(null);
    view?.clear();
    view?.unmount();
    view = undefined;
  };
  return {
    update(progress) {
      if (isClosed) return;
      if (!view) {
        view = render(null, { stdout, exitOnCtrlC: false, patchConsole: false });
        // Ink's own exit handler runs last, and would draw over a parting message.
        process.prependListener("exit", clear);
      }
      // The report starts from 0 again, and so does the clock.
      if (progress.fraction < last - 0.05) start = performance.now();
      last = progress.fraction;
      view.rerender(
        <ProgressLine {...progress} elapsedSeconds={(performance.now() - start) / 1000} width={widthOf(stdout)} />,
      );
    },
    clear,
    close() {
      isClosed = true;
      clear();
    },
  };
}

export function summaryText(result: Result, stdout: NodeJS.WriteStream, colored: boolean): string {
  const width = widthOf(stdout);
  return renderToString(<Summary result={result} width={width} colored={colored} />, { columns: width });
}
