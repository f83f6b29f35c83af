/** The workbench's main screen: the values, a chart, a readout and the keys. */

import { basename } from "node:path";
import { Box, Text } from "ink";
import type { ReactElement } from "react";
import { capitalized, grouped, oneLine } from "../../base/text.js";
import { studyNamed } from "../../catalogue/index.js";
import { chartLines, flowed, type ScreenLine } from "../braille.js";
import { Lines } from "../lines.js";
import { wrapped } from "../plain.js";
import { ProgressLine } from "../progress.js";
import type { Controller } from "./controller.js";
import { digestOf, fieldLines, plotOf, readoutLines } from "./panels.js";
import { ACCENT, type Screen, WARNING } from "./screen.js";
import type { Workspace } from "./workspace.js";

type BenchProps = Screen & { controller: Controller; workspace: Workspace };

function keyLines({ controller: { typing, question }, workspace, width }: BenchProps): string[] {
  const usual = [
    "↑↓ choose",
    "←→ nudge",
    "Enter type",
    "+ add",
    "[ ] cursor",
    "Tab study",
    "v chart",
    ...(workspace.tab === "design" ? ["a apply"] : []),
    "p pin",
    "u undo",
    "r report",
    "s save",
    "o list",
    "? help",
    "q quit",
  ];
  const lines = (keys: string[]): string[] =>
    flowed(
      keys.map((text) => [{ text }]),
      width,
    ).map((line) => line.map(({ text }) => text).join(""));
  const now = lines(question ? ["y yes", "n no"] : typing ? ["Enter accept", "Esc cancel"] : usual);
  return lines(usual).map((_, at) => now[at] ?? " ");
}

function Header({ workspace, width }: BenchProps): ReactElement {
  const tabs = workspace.tabs.map((tab) => (tab === workspace.tab ? `[${tab}]` : ` ${tab} `));
  const { file, settings } = workspace.draft;
  return (
    <Box width={width} flexShrink={0} columnGap={1}>
      <Box flexGrow={1}>
        <Text wrap="truncate">
          <Text bold>{`${oneLine(basename(file))}${workspace.unsaved ? " (edited)" : ""}`}</Text>
          <Text dimColor>{settings.title ? `  ${oneLine(settings.title)}` : ""}</Text>
        </Text>
      </Box>
      <Box flexShrink={0}>
        <Lines lines={[tabs.map((text) => ({ text, color: text.startsWith("[") ? ACCENT : undefined }))]} />
      </Box>
    </Box>
  );
}

function Status({ controller: { question, typing }, workspace, width }: BenchProps): ReactElement {
  const { progress, notice, stale } = workspace;
  const result = workspace.outcomes[workspace.tab]?.result;
  if (question) return <Text wrap="truncate" bold color={WARNING}>{`${oneLine(question.text)} (y/n)`}</Text>;
  if (typing?.label) return <Text wrap="truncate-start">{`${typing.label}: ${typing.text}▏`}</Text>;
  if (notice)
    return (
      <Text wrap="truncate" color={ACCENT}>
        {oneLine(notice)}
      </Text>
    );
  const trials = result && "trials" in result && !stale ? `${grouped(result.trials)} trials` : "";
  if (progress)
    return (
      <ProgressLine
        {...progress}
        stage={trials ? `Refining from ${trials}` : progress.stage}
        elapsedSeconds={(performance.now() - progress.began) / 1000}
        width={width}
      />
    );
  return (
    <Text dimColor>
      {stale ? (result ? "The chart is the last good result." : " ") : `Done${trials && `, ${trials}`}.`}
    </Text>
  );
}

/**
 * The error message, wrapped. Folder names are removed from its paths, because they would push the reason off the
 * screen.
 */
const faultLines = ({ fault }: Workspace, width: number): string[] =>
  fault
    ? wrapped(`! ${oneLine(fault.text).replace(/(?<![^\s"(])(?:[A-Z]:)?[/\\](?:[^/\\:"]+[/\\])+/g, "")}`, width)
    : [];

/** Under the chart: a fault, or else the warnings and findings, as far as they fit whole. */
function noteLines(workspace: Workspace, width: number, room: number): ScreenLine[] {
  const { fault, outcomes, tab } = workspace;
  if (fault)
    return faultLines(workspace, width)
      .slice(0, room)
      .map((text) => [{ text, color: WARNING }]);
  const result = outcomes[tab]?.result;
  const warnings = (result?.warnings ?? []).map((text) => ({ text: `! ${text}`, color: WARNING }));
  const findings = (result ? digestOf(result).findings : []).map((text) => ({ text, color: undefined }));
  const lines: ScreenLine[] = [];
  for (const { text, color } of [...findings.slice(0, 1), ...warnings, ...findings.slice(1)]) {
    const parts = wrapped(oneLine(text), width);
    if (lines.length > 0 && lines.length + parts.length > room) break;
    lines.push(...parts.slice(0, room).map((part) => [{ text: part, color }]));
  }
  return lines;
}

/** What stands in the chart's place until a tab has its first result. */
function Waiting({ workspace: { tab, progress } }: BenchProps): ReactElement {
  return (
    <Box flexDirection="column" paddingTop={2} rowGap={1}>
      <Text bold>{`${capitalized(studyNamed(tab).summary)}.`.replace("Γ", "γ")}</Text>
      <Text dimColor>
        {progress
          ? `${progress.stage || "Computing"}: ${Math.floor(100 * progress.fraction)} %. The chart comes when it is done.`
          : "There is no result. The reason is below."}
      </Text>
    </Box>
  );
}

export function Bench(props: BenchProps): ReactElement {
  const { controller, workspace, width, height, colored } = props;
  const result = workspace.outcomes[workspace.tab]?.result;
  const plot = result && plotOf(result, workspace.pinned[workspace.tab], controller.view);
  const positions = plot?.series[0]?.x ?? [];
  const cursor = positions.length > 0 ? positions[controller.cursorAt(positions.length)] : undefined;
  const readout =
    result && plot && cursor !== undefined ? readoutLines(result, plot, cursor, width, colored).slice(0, 4) : [];
  const keys = keyLines(props);
  const usual = Math.max(3, Math.min(8, Math.floor((height - 12) / 4)));
  // The chart shrinks to make room for a long error message.
  const notes = Math.max(usual, Math.min(faultLines(workspace, width).length, height - 13));
  // The readout keeps its rows from one value to the next, so that the chart does not jump.
  const readoutRows = Math.max(readout.length, width < 150 ? 2 : 1);
  const body = height - 2 - readoutRows - notes - keys.length;
  const side = Math.min(40, Math.floor(width * 0.36));
  return (
    <Box flexDirection="column" width={width} height={height}>
      <Header {...props} />
      <Box height={body} flexShrink={0} columnGap={2}>
        <Box width={side} flexShrink={0} flexDirection="column" paddingTop={1}>
          <Lines lines={fieldLines(controller, workspace, side, body - 2)} />
        </Box>
        <Box flexDirection="column" width={width - side - 2}>
          {plot && <Lines lines={chartLines(plot, { width: width - side - 2, height: body, colored, cursor })} />}
          {!plot && <Waiting {...props} />}
        </Box>
      </Box>
      <Box height={readoutRows} flexShrink={0} flexDirection="column">
        <Lines lines={readout} />
      </Box>
      <Box height={notes} flexShrink={0} flexDirection="column">
        <Lines lines={noteLines(workspace, width, notes)} />
      </Box>
      <Status {...props} />
      <Text dimColor>{keys.join("\n")}</Text>
    </Box>
  );
}
