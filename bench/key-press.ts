import { setTimeout as pause } from "node:timers/promises";
import { Terminal } from "../scripts/tmux.js";

/** Milliseconds from each of some arrow keys to a changed chart, as seen from outside the terminal. */
export async function keyPressDelays(folder: string): Promise<number[]> {
  const terminal = new Terminal(folder, 80, 24);
  const chart = (): string => terminal.screen().replace(/[^⠁-⣿]/g, "");
  const delays: number[] = [];
  try {
    terminal.keys("zolab ui quartz", "Enter");
    for (let press = 0; press < 21; press++) {
      await terminal.shows(/Done, 10,000 trials/);
      await pause(100);
      const [before, began] = [chart(), performance.now()];
      terminal.keys("Right");
      while (chart() === before && performance.now() - began < 5000) await pause(2);
      delays.push(performance.now() - began);
    }
  } finally {
    terminal.close();
  }
  return delays;
}
