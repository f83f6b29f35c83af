import { Box, Text } from "ink";
import type { ReactElement } from "react";
import { largest, windowAround } from "../../base/lists.js";
import { oneLine } from "../../base/text.js";
import { wrapped } from "../plain.js";
import type { Controller } from "./controller.js";
import { ACCENT, type Screen, WARNING } from "./screen.js";

/** The list of scenarios and kit files to open. */
export function Picker({ controller, width, height }: Screen & { controller: Controller }): ReactElement {
  const { entries, entry, fault } = controller;
  const nameWidth = Math.min(30, largest(entries.map(({ name }) => name.length)));
  const rows = entries.flatMap(({ name, title, bundled, path }, at) => [
    ...(bundled === entries[at - 1]?.bundled
      ? []
      : [{ key: String(bundled), text: bundled ? "Bundled" : "In this folder", heading: true, chosen: false }]),
    {
      key: `${bundled}${path}`,
      text: `${at === entry ? "›" : " "} ${name.padEnd(nameWidth)}  ${title}`,
      heading: false,
      chosen: at === entry,
    },
  ]);
  const faults = wrapped(oneLine(fault), width).slice(0, 4);
  const shown = windowAround(
    rows,
    rows.findIndex(({ chosen }) => chosen),
    height - 3 - faults.length,
  );
  return (
    <Box flexDirection="column" width={width} height={height}>
      <Text wrap="truncate">
        <Text bold>zolab</Text> Choose a scenario or a kit file
      </Text>
      <Box flexDirection="column" flexGrow={1} marginTop={1}>
        {shown.map(({ key, text, heading, chosen }) => (
          <Text key={key} wrap="truncate" dimColor={heading} bold={chosen} color={chosen ? ACCENT : undefined}>
            {text}
          </Text>
        ))}
      </Box>
      {faults.length > 0 && <Text color={WARNING}>{faults.join("\n")}</Text>}
      <Text dimColor>{"↑↓ choose  Enter open  ? help  q quit"}</Text>
    </Box>
  );
}
