import { Box, Text } from "ink";
import type { ReactElement } from "react";
import type { ScreenLine } from "./braille.js";

/** Rows of coloured text, each cut off at the edge. */
export function Lines({ lines }: { lines: ScreenLine[] }): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0}>
      {[...lines.entries()].map(([row, line]) => (
        <Text key={row} wrap="truncate">
          {[...line.entries()].map(([at, { text, color }]) =>
            color ? (
              <Text key={at} color={color}>
                {text}
              </Text>
            ) : (
              text
            ),
          )}
        </Text>
      ))}
    </Box>
  );
}
