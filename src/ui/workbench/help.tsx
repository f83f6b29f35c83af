import { Box, Text } from "ink";
import type { ReactElement } from "react";
import type { Screen } from "./screen.js";

const KEYS = [
  ["↑ ↓", "Choose a value. PgUp and PgDn jump by ten."],
  ["← →", "Nudge it. With Shift, by a tenth as much."],
  ["Enter, digits", "Type it. A bare number keeps the unit shown. Esc cancels."],
  ["+", "Add a kit, a pad element, a tolerance or another line model."],
  ["=", "Set any key, as in kit.noise=0.001. null removes it."],
  ["[ ]  { }", "Move the cursor by one point, or by ten."],
  ["Tab", "Next study. Shift-Tab goes back."],
  ["v", "Next chart of this study."],
  ["p", "Pin the curves, to compare with the next edit. Again to unpin."],
  ["u", "Undo."],
  ["a", "Apply the designed lengths to the scenario."],
  ["r", "Write the full report and open it."],
  ["s  S", "Save, or save under another name. Comments and units are kept."],
  ["o, Esc", "Back to the list."],
  ["q", "Quit."],
];

export function Help({ width, height }: Screen): ReactElement {
  return (
    <Box flexDirection="column" width={width} height={height} overflow="hidden">
      <Text bold>Keys</Text>
      <Box flexDirection="column" flexGrow={1} marginTop={1}>
        {KEYS.map(([keys, meaning]) => (
          <Text key={keys} wrap="truncate">{`  ${keys.padEnd(15)}${meaning}`}</Text>
        ))}
      </Box>
      <Text dimColor>{"Any key goes back  q quit"}</Text>
    </Box>
  );
}
