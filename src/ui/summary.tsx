import { Box, Text } from "ink";
import type { ReactElement } from "react";
import { oneLine } from "../base/text.js";
import type { Result } from "../catalogue/index.js";
import { presenterOf } from "../catalogue/index.js";
import { briefOf } from "../report/brief.js";
import { titleOf } from "../report/presenter.js";
import { chartLines, flowed, legendEntries } from "./braille.js";
import { Lines } from "./lines.js";
import { keyLines, tableLines, wrapped } from "./plain.js";

export interface SummaryProps {
  result: Result;
  width: number;
  colored: boolean;
}

/** What a command leaves on the terminal: its findings, its main chart and its first table. */
export function Summary({ result, width, colored }: SummaryProps): ReactElement {
  const presenter = presenterOf(result);
  const [[plot], [table]] = [presenter.plots(result), presenter.tables(result)];
  const { answer, keyFigures, findings } = briefOf(result, presenter);
  const [header, ...rows] = tableLines(table);
  return (
    <Box flexDirection="column" width={width} rowGap={1} marginBottom={1}>
      <Box flexDirection="column">
        <Text bold>{titleOf(result, presenter)}</Text>
        <Text dimColor>{oneLine(presenter.basis(result))}</Text>
      </Box>
      <Box flexDirection="column">
        <Text bold>{wrapped(oneLine(answer), width).join("\n")}</Text>
        <Text>{keyLines(keyFigures).join("\n")}</Text>
      </Box>
      <Box flexDirection="column">
        {findings.map((finding) => (
          <Box key={finding}>
            <Box flexShrink={0} width={2}>
              <Text>•</Text>
            </Box>
            <Text>{wrapped(oneLine(finding), width - 2).join("\n")}</Text>
          </Box>
        ))}
      </Box>
      <Lines
        lines={[...chartLines(plot, { width, height: 14, colored }), ...flowed(legendEntries(plot, colored), width)]}
      />
      <Box flexDirection="column">
        <Text bold>{table.title}</Text>
        <Text dimColor>{header}</Text>
        <Text>{rows.join("\n")}</Text>
      </Box>
    </Box>
  );
}
