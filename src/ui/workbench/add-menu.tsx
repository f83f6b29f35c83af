import { Box, Text } from "ink";
import type { ReactElement } from "react";
import { windowAround } from "../../base/lists.js";
import { oneLine } from "../../base/text.js";
import { wrapped } from "../plain.js";
import type { Controller } from "./controller.js";
import type { Screen } from "./screen.js";
import { ACCENT } from "./screen.js";

/** What can be added to the open file, with the help of the one that is chosen. */
export function AddMenu({
  menu: { additions, chosen },
  width,
  height,
}: Screen & { menu: NonNullable<Controller["menu"]> }): ReactElement {
  const about = [additions[chosen].help, additions[chosen].label].flatMap((text) =>
    wrapped(oneLine(text), width).slice(0, 3),
  );
  return (
    <Box flexDirection="column" width={width} height={height}>
      <Text bold>Add to this file</Text>
      <Box flexDirection="column" flexGrow={1} marginTop={1}>
        {windowAround(additions, chosen, height - 10).map((addition) => (
          <Text key={addition.label} wrap="truncate" color={addition === additions[chosen] ? ACCENT : undefined}>
            {`${addition === additions[chosen] ? "›" : " "} ${oneLine(addition.label)}`}
          </Text>
        ))}
      </Box>
      <Box height={6} flexShrink={0}>
        <Text>{about.join("\n")}</Text>
      </Box>
      <Text dimColor>{"↑↓ choose  Enter add  Esc back"}</Text>
    </Box>
  );
}
