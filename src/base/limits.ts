/** Sizes past which input is refused before any work starts. docs/commands.md lists them for users. */
export const LIMITS = {
  settingsBytes: 4e6,
  dataBytes: 64e6,
  resultBytes: 2e9,
  /** The lines of a table file, with any title and blank ones. */
  tableRows: 500_000,
  /** The sweeps in one file of S-parameters. */
  blocks: 1000,
  textLength: 4096,
  nesting: 20,
  aliases: 100,
  frequencies: 100_001,
  /** A larger frequency is a slip of units. */
  hertz: 1e18,
  trials: 100_000_000,
  devices: 1000,
  lines: 32,
  sweeps: 8,
  /** The measurements of all of a kit's lines, counting each time that a line is probed. */
  lineMeasurements: 64,
  ladderElements: 32,
  sweepCells: 10_000,
  /** Cells × frequencies: the rows that a sweep keeps. */
  sweepRows: 1_000_000,
  /** Frequencies × estimates × inputs: the entries of a sensitivity budget. */
  budgetEntries: 2_000_000,
  /** The points of all files of a kit. */
  measuredPoints: 2_000_000,
  /** The points of all devices of a correction. */
  correctedPoints: 1_000_000,
  /** The same, if each is written once more for every mechanism of its uncertainty. */
  perturbedPoints: 20_002,
  rehearsedKits: 10_000,
  /** Kits × frequencies: the errors that a rehearsal keeps. */
  rehearsedPoints: 2_000_000,
  gridSteps: 20_000,
  /** Candidate lengths × frequencies: the table that a design searches. */
  designTable: 10_000_000,
  /** Trials × frequencies × simulated measurements, summed over a study. */
  work: 1e12,
  workers: 64,
} as const;
