/** @jsxImportSource preact */

/** A report as the command writes it, and its downloads. */

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { PageFault, Report } from "../messages.js";
import { Faults, Field } from "./controls.js";
import { vegaScripts } from "./embedded.js";
import type { Helper, JobOutcome } from "./jobs.js";

/** A browser needs the file's address for a while after the click. */
const KEEP_ADDRESS_MS = 60_000;

function save(name: string, file: Blob): void {
  const href = URL.createObjectURL(new Blob([file], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS_MS);
}

const MODELS = [
  { label: "SPICE model", format: "spice", name: "line.cir" },
  { label: "W-element", format: "w-element", name: "line.sp" },
] as const;

/** It is kept outside the report, which every new result replaces. */
interface ModelLength {
  length: string;
  setLength(length: string): void;
}

function ModelDownloads({ helper, length, setLength }: ModelLength & { helper: Helper }): JSX.Element {
  const [{ faults, warnings }, setSaid] = useState<{ faults: PageFault[]; warnings: string[] }>({
    faults: [],
    warnings: [],
  });
  async function download({ format, name }: (typeof MODELS)[number]): Promise<void> {
    const outcome = await helper.ask("model", { format, length });
    if ("faults" in outcome) return setSaid({ faults: outcome.faults, warnings: [] });
    setSaid({ faults: [], warnings: outcome.output.warnings });
    save(name, outcome.output.file);
  }
  return (
    <div class="row">
      <Field label="Length of the model" value={length} faults={faults} onCommit={setLength} />
      {MODELS.map((model) => (
        <button type="button" key={model.name} onClick={() => download(model)}>
          {model.label}
        </button>
      ))}
      {warnings.length > 0 && (
        <p class="warnings" role="status">
          {warnings.join(" ")}
        </p>
      )}
    </div>
  );
}

interface ReportViewProps {
  report: Report;
  helper: Helper;
  /** Left out for a result that holds no line to export. */
  model?: ModelLength;
}

function Downloads({ report, helper, model }: ReportViewProps): JSX.Element {
  const [faults, setFaults] = useState<PageFault[]>([]);
  async function download(name: string, asked: Promise<JobOutcome<"file">>): Promise<void> {
    const outcome = await asked;
    setFaults("faults" in outcome ? outcome.faults : []);
    if ("output" in outcome) save(name, outcome.output);
  }
  const whole = (isArchive: boolean): Promise<JobOutcome<"report">> =>
    helper.ask("report", { isArchive, vegaScripts: vegaScripts() });
  return (
    <fieldset class="downloads">
      <legend>Download</legend>
      <div class="row">
        <button type="button" onClick={() => download("report.html", whole(false))}>
          The report
        </button>
        <button type="button" onClick={() => download("report.zip", whole(true))}>
          Everything, as a zip
        </button>
        {report.files.map((name) => (
          <button type="button" class="file" key={name} onClick={() => download(name, helper.ask("file", { name }))}>
            {name}
          </button>
        ))}
      </div>
      {model && <ModelDownloads helper={helper} {...model} />}
      <Faults faults={faults} />
    </fieldset>
  );
}

/** Each chart can be saved as an image, and offers nothing that would leave the page. */
const CHART_MENU = { export: true, source: false, compiled: false, editor: false };

export function ReportView(props: ReportViewProps): JSX.Element {
  const { report } = props;
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const root = body.current as HTMLDivElement;
    // The presenters have escaped all of the user's text in it.
    root.innerHTML = report.html;
    const drawn = drawCharts(root, report.specs, CHART_MENU);
    return () => void drawn.then((views) => views.map((view) => view.finalize()));
  }, [report]);
  return (
    <>
      <Downloads {...props} />
      <div class="report" ref={body} />
    </>
  );
}
