/** @jsxImportSource preact */

/** The Monte Carlo workbench: a bundled scenario as a form, and its result. */

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { BundledScenario, JobOutput, SettingsText, Simulation } from "../messages.js";
import { Field, Status, Tabs } from "./controls.js";
import { SCENARIOS } from "./embedded.js";
import { Helper, useJob } from "./jobs.js";
import { ReportView } from "./report-view.js";

const FIRST = "quartz.yaml";
const STUDIES: Record<Simulation, string> = { run: "run: the errors of Zo", design: "design: line lengths" };

const nameOf = ({ path, title }: BundledScenario): string => `${path.replace(/\.yaml$/, "")}: ${title}`;
const blockOf = (path: string): string => (path.includes(".") ? path.split(".")[0] : "other");

/** `pending` are the edits that were refused. They stay in their fields, and are tried again with each later edit. */
type WorkbenchForm = JobOutput<"form"> & { study: Simulation; pending: Record<string, string> };

export function WorkbenchView({ isActive }: { isActive: boolean }): JSX.Element {
  const [chosen, setChosen] = useState(SCENARIOS.filter(({ path }) => path === FIRST)[0]);
  const [form, setForm] = useState<WorkbenchForm>();
  const refused = form?.refused ?? [];
  const helper = useMemo(() => new Helper(), []);
  // Each change builds on the one before, so they wait for one another.
  const latest = useRef<Promise<WorkbenchForm | undefined>>(Promise.resolve(undefined));

  function change(study?: Simulation, edit?: Record<string, string>, scenario?: SettingsText): void {
    latest.current = latest.current.then(async (before) => {
      const earlier = Object.entries(before?.pending ?? {}).filter(([key]) => edit && !(key in edit));
      const edits = { ...Object.fromEntries(earlier), ...edit };
      const input = { scenario: scenario ?? before?.scenario ?? chosen, study: study ?? before?.study ?? "run", edits };
      const outcome = await helper.ask("form", input);
      const output = "output" in outcome ? outcome.output : { ...input, fields: [], refused: outcome.faults };
      const pending = Object.entries(edits).filter(([key]) => output.refused.some((fault) => fault.key === key));
      const next = { ...output, study: input.study, pending: Object.fromEntries(pending) };
      setForm(next);
      return next;
    });
  }
  function choose(scenario: BundledScenario): void {
    setChosen(scenario);
    change(scenario.commands.includes("run") ? "run" : "design", undefined, scenario);
  }
  useEffect(() => choose(chosen), []);

  // A refused value leaves the form unlike any result, so none is shown until it is mended.
  const job = useJob(
    "simulate",
    useMemo(() => (form?.refused.length === 0 ? { scenario: form.scenario, study: form.study } : undefined), [form]),
  );
  const [fields, faults] = [form?.fields ?? [], [...refused, ...job.faults]];
  return (
    <section hidden={!isActive} aria-label="Simulate">
      <div class="row">
        <Field
          label="Scenario"
          value={nameOf(chosen)}
          choices={SCENARIOS.map(nameOf)}
          faults={[]}
          onCommit={(name) => choose(SCENARIOS.filter((one) => nameOf(one) === name)[0])}
        />
        <Tabs name="Study" labels={STUDIES} chosen={form?.study ?? "run"} onChoose={(study) => change(study)} />
      </div>
      <div class="bench">
        <div class="form" key={`${form?.scenario.path} ${form?.study}`}>
          {[...new Set(fields.map(({ path }) => blockOf(path)))].map((block) => (
            <fieldset key={block}>
              <legend>{block}</legend>
              {fields
                .filter(({ path }) => blockOf(path) === block)
                .map(({ path, text, help, choices }) => (
                  <Field
                    key={path}
                    label={path.replace(`${block}.`, "")}
                    value={text}
                    help={help}
                    choices={choices}
                    faults={faults.filter(({ key }) => key === path)}
                    onCommit={(typed) => change(undefined, { [path]: typed })}
                  />
                ))}
            </fieldset>
          ))}
        </div>
        <div>
          <Status
            job={refused.length > 0 ? { ...job, status: "failed" } : job}
            unplaced={faults.filter(({ key }) => !fields.some(({ path }) => path === key))}
          />
          {isActive && job.output && job.helper && <ReportView report={job.output} helper={job.helper} />}
        </div>
      </div>
    </section>
  );
}
