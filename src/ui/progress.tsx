import { Text } from "ink";
import type { ReactElement } from "react";
import type { Progress } from "../execution/task.js";

function timeLeft(fraction: number, elapsedSeconds: number): string {
  if (fraction < 0.02 || fraction >= 1 || elapsedSeconds < 0.2) return "";
  const seconds = Math.ceil((elapsedSeconds * (1 - fraction)) / fraction);
  return seconds < 90 ? `${seconds} s left` : `${Math.round(seconds / 60)} min left`;
}

export interface ProgressProps extends Progress {
  elapsedSeconds: number;
  width: number;
}

export function ProgressLine({ stage, fraction, elapsedSeconds, width }: ProgressProps): ReactElement {
  const cells = Math.max(8, Math.min(40, width - 50));
  const done = Math.round(cells * Math.min(1, Math.max(0, fraction)));
  return (
    <Text wrap="truncate">
      <Text color="#0072b2">{"█".repeat(done)}</Text>
      <Text dimColor>{"░".repeat(cells - done)}</Text>
      {` ${String(Math.floor(100 * fraction)).padStart(3)} %  ${[stage, timeLeft(fraction, elapsedSeconds)].filter(Boolean).join(", ")}`}
    </Text>
  );
}
