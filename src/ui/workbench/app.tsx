import { render, Text, useInput, useStdout } from "ink";
import { type ReactElement, useCallback, useSyncExternalStore } from "react";
import { AddMenu } from "./add-menu.js";
import { Bench } from "./bench.js";
import { Controller } from "./controller.js";
import { Help } from "./help.js";
import { Picker } from "./picker.js";
import type { Surroundings } from "./workspace.js";

const SMALLEST = { columns: 60, rows: 20 };

export function Workbench({ controller, colored }: { controller: Controller; colored: boolean }): ReactElement {
  const { stdout } = useStdout();
  const onResize = useCallback(
    (listener: () => void) => {
      stdout.on("resize", listener);
      return () => stdout.off("resize", listener);
    },
    [stdout],
  );
  const columns = useSyncExternalStore(onResize, () => stdout.columns || 80);
  const rows = useSyncExternalStore(onResize, () => stdout.rows || 24);
  useSyncExternalStore(controller.subscribe, controller.snapshot);
  useInput((input, key) => controller.press(input, key));

  // Ink redraws the whole terminal, with flicker, once its output is as tall as it.
  const screen = { width: columns, height: rows - 1, colored };
  const { workspace, help, question } = controller;
  if (columns < SMALLEST.columns || rows < SMALLEST.rows) {
    return (
      <Text>
        {question
          ? `${question.text} (y/n)`
          : `The workbench needs ${SMALLEST.columns}×${SMALLEST.rows}. Enlarge the terminal, or press q to quit.`}
      </Text>
    );
  }
  if (help && !question) return <Help {...screen} />;
  if (controller.menu && !question) return <AddMenu {...screen} menu={controller.menu} />;
  return workspace ? (
    <Bench {...screen} controller={controller} workspace={workspace} />
  ) : (
    <Picker {...screen} controller={controller} />
  );
}

const ALTERNATE_SCREEN = "\x1b[?1049h\x1b[H";
const USUAL_SCREEN = "\x1b[?25h\x1b[?1049l";

/** Runs the workbench on this process's terminal, and resolves to the exit code. */
export function runWorkbench(surroundings: Surroundings, colored: boolean, file?: string): Promise<number> {
  return new Promise((resolve, reject) => {
    const controller = new Controller(surroundings, (code) => finish(() => resolve(code)), file);
    process.stdout.write(ALTERNATE_SCREEN);
    const view = render(<Workbench controller={controller} colored={colored} />, {
      exitOnCtrlC: false,
      patchConsole: false,
      maxFps: 120,
    });
    const restore = (): void => {
      view.unmount();
      process.stdout.write(USUAL_SCREEN);
    };
    const finish = (settle: () => void): void => {
      process.off("exit", restore);
      controller.workspace?.close();
      restore();
      settle();
    };
    process.prependOnceListener("exit", restore);
    view.waitUntilExit().catch((error: unknown) => finish(() => reject(error)));
  });
}
