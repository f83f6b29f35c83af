/** The commands and their flags. What they do is loaded only when one runs, so that --help is quick. */

import { readFileSync } from "node:fs";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { LIMITS } from "../base/limits.js";
import { printable } from "../base/text.js";
import type { CommandEntry } from "../catalogue/generated.js";
import type { InputKind, StudyFlag } from "../catalogue/study.js";
import { packagePath } from "../node/paths.js";
import { FIGURE_SIZES } from "../report/figure-sizes.js";
import type { Flags } from "./flags.js";
import { COMMON_FLAGS } from "./flags.js";

function workerCount(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > LIMITS.workers)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${LIMITS.workers}.`);
  return Number(text);
}

function folder(text: string): string {
  if (text === "") throw new InvalidArgumentError("Name a folder.");
  return text;
}

const withWorkers = (command: Command): Command =>
  command.option("--workers <N>", "threads to use (default: one for each core, up to 8)", workerCount);

const withOutput = (command: Command, where = "reports/<name>-<command>"): Command =>
  command
    .option("--out <DIR>", `where the files go (default: ${where})`, folder)
    .option("--json", "print the result, and leave no files unless --out is given");

const SET_FLAG = [
  "--set <path=value>",
  "override one value, as in line.length=5mm; repeatable",
  (value: string, all: string[] = []): string[] => [...all, value],
] as const;

function withOverrides(command: Command, own: StudyFlag[] = []): Command {
  command.option(...SET_FLAG);
  for (const { usage, help } of [...COMMON_FLAGS, ...own]) command.option(usage, help);
  return command;
}

const withReport = (command: Command, where?: string): Command =>
  withWorkers(withOutput(command, where))
    .option("--open", "show the report in a browser")
    .addOption(new Option("--figures <size>", "page and column are for print, and add PDF").choices(FIGURE_SIZES));

const withExamples = (command: Command, examples: string[]): Command =>
  command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  zolab ${example}`).join("\n")}`);

/** Of the commands that are no study. */
const EXAMPLES: Record<string, string[]> = {
  export: [
    "export microstrip-width --length 10mm --to line.cir",
    "export reports/lab-kit-extract --length 2mm --to line.s2p",
  ],
  synth: ["synth noisy-kit --out demo"],
  report: ["report reports/quartz-run --figures column"],
  init: ["init my-line.yaml", "init --kit lab"],
  page: ["page", "page --to zolab.html"],
  list: ["list"],
  schema: ["schema kit > kit.schema.json"],
  ui: ["ui quartz", "ui lab/kit.yaml"],
};

async function studies(
  command: { name: string; input: InputKind },
  flags: Flags,
): Promise<typeof import("./studies.js")> {
  (await import("./start-threads.js")).startThreads(command, flags);
  return import("./studies.js");
}

const SCENARIO = "a YAML or JSON file, or the name of a bundled scenario";

const INPUTS: Record<InputKind, string> = {
  scenario: SCENARIO,
  kit: "a kit file or its folder",
  result: "a result.json, or its report folder",
};

const readJson = <T>(...path: string[]): T => JSON.parse(readFileSync(packagePath(...path), "utf8"));

function program(): Command {
  const { version, description } = readJson<Record<string, string>>("package.json");
  const zolab = new Command("zolab")
    .description(`${description}.\nWith no command, on a terminal, it opens the interactive workbench.`)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .showHelpAfterError('"zolab --help" lists the commands, and "zolab <command> --help" their flags.')
    .addHelpText("after", '\nStart with "zolab run quartz --open".');

  for (const { name, summary, input, flags: own, files, resumes, examples, checkHelp } of readJson<CommandEntry[]>(
    "dist",
    "commands.json",
  )) {
    const command = zolab
      .command(name)
      .description(summary)
      .argument(`<${input}>`, name === "extract" ? `${INPUTS.kit}, or one .s2p or .s4p with --length` : INPUTS[input]);
    if (files) command.argument(files.usage, files.help);
    if (checkHelp) command.option("--check", checkHelp);
    if (resumes)
      command.option("--slurm [options]", 'run as a Slurm job array, with any sbatch options as --slurm="..."');
    withExamples(
      withReport(input === "result" ? command.option(...SET_FLAG) : withOverrides(command, own)),
      examples,
    ).action(async () => {
      const [[source, ...more], flags] = [command.args, command.opts<Flags>()];
      await (await studies({ name, input }, flags)).studyCommand(name, source, more, flags);
    });
  }
  zolab
    .command("export")
    .description("a line of any length, for a circuit simulator")
    .argument("<source>", "a scenario, or the result.json or report folder of extract or fit")
    .requiredOption("--to <file>", "a SPICE subcircuit (.cir), a W-element (.sp) or S-parameters (.s2p)")
    .option("--length <length>", "as in 10mm (default: a scenario's own)")
    .option("--name <name>", "of the subcircuit (default: zolab_line)")
    .option("--reference <ohms>", "of the S-parameters and of the stated error (default: 50)")
    .option(...SET_FLAG)
    .option("--json", "print the model's band and error as JSON")
    .action(async (source: string, flags: Flags & { to: string }) =>
      (await import("./export.js")).exportCommand(source, flags),
    );
  withWorkers(
    withOutput(
      withOverrides(
        zolab
          .command("synth")
          .description("one simulated trial as Touchstone files and a kit.yaml")
          .argument("<scenario>", SCENARIO),
      ),
    ),
  ).action(async (source: string, flags: Flags) => (await import("./studies.js")).synthCommand(source, flags));
  withReport(
    zolab.command("report").description("render a saved result again").argument("<result>", "a result.json"),
    "the result's own report folder",
  ).action(async (source: string, flags: Flags) =>
    (await studies({ name: "report", input: "result" }, flags)).reportCommand(source, flags),
  );

  zolab
    .command("init")
    .description("write a commented scenario or kit file to start from")
    .argument("[file]", "the scenario's name (default: scenario.yaml)")
    .option("--kit <folder>", "draft the folder's kit.yaml from its Touchstone files", folder)
    .action(async (file: string | undefined, { kit }: { kit?: string }) =>
      (await import("./scenarios.js")).initCommand(file, kit),
    );
  zolab
    .command("page")
    .description("zolab as one web page, which works offline")
    .option("--to <file>", "write the page there (default: open it)")
    .action(async ({ to }: { to?: string }) => (await import("./page.js")).pageCommand(to));
  zolab
    .command("list")
    .description("list the bundled scenarios")
    .option("--json", "print the list as JSON")
    .action(async (flags: Flags) => (await import("./scenarios.js")).listCommand(flags));
  zolab
    .command("schema")
    .description("print a file format's JSON Schema, for editors")
    .addArgument(new Argument("[format]").choices(["scenario", "kit"]).default("scenario"))
    .action((format: string) => void process.stdout.write(readFileSync(packagePath("dist", `${format}.schema.json`))));
  withWorkers(
    zolab.command("ui").description("the interactive workbench").argument("[scenario]", `${SCENARIO}, or a kit file`),
  ).action(async (source: string | undefined, flags: Flags) =>
    (await import("./terminal.js")).uiCommand(source, flags),
  );
  zolab.command("array-task", { hidden: true }).action(async () => {
    (await import("../node/execution/tuning.js")).tuneCompiler();
    await (await import("../node/execution/slurm/array-task.js")).runArrayTask();
  });
  for (const command of zolab.commands) if (EXAMPLES[command.name()]) withExamples(command, EXAMPLES[command.name()]);
  return zolab;
}

export async function runProgram(args: string[]): Promise<void> {
  const zolab = program();
  if (args.length === 0 && !(process.stdin.isTTY && process.stdout.isTTY)) zolab.outputHelp();
  // A bare --slurm must not take the scenario for its options.
  else
    await zolab.parseAsync(args.length > 0 ? args.map((word) => (word === "--slurm" ? "--slurm=" : word)) : ["ui"], {
      from: "user",
    });
}
