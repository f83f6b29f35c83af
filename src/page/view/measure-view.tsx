/** @jsxImportSource preact */

/** From dropped files to a measured line and corrected devices. */

import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { DroppedFile, JobInput, KitInPage, PageFault } from "../messages.js";
import { Faults, Field, FileButton, Status, Tabs } from "./controls.js";
import { SCENARIOS } from "./embedded.js";
import { droppedFiles, outOfTheirFolder, together } from "./intake.js";
import { askOnce, useJob } from "./jobs.js";
import { isShownInKit, KitEditor } from "./kit-editor.js";
import { ReportView } from "./report-view.js";

const EXAMPLE = "probe-station.yaml";
/** Devices are kept under this folder, so that one may have the name of a standard. */
const DEVICES = "devices/";
const DEVICE_KEYS = {
  "correct.reference": ["Refer the devices to", "50 ohm, or line"],
  "correct.shift": ["Move the planes into the line by", "0 um"],
};

/**
 * Keeps the user's changes when more files are added. `before` is the kit as it was first opened, `edited` is that with
 * the changes, and `fresh` is what all the files give now. A row was changed if it is no longer the object of `before`.
 */
function withEdits(fresh: KitInPage, edited?: KitInPage, before?: KitInPage): KitInPage {
  if (!edited || !before || edited === before) return fresh;
  if (!("plan" in fresh)) return "text" in before && before.text === fresh.text ? edited : fresh;
  if (!("plan" in edited && "plan" in before)) return fresh;
  const changed = edited.plan.files.filter((file) => !before.plan.files.includes(file));
  const files = fresh.plan.files.map(
    (file) => changed.find(({ name, block }) => name === file.name && block === file.block && !file.problem) ?? file,
  );
  const settings = Object.fromEntries(Object.entries(edited.plan.settings).filter(([, { guess }]) => !guess));
  return { plan: { ...fresh.plan, files, settings: { ...fresh.plan.settings, ...settings } }, keys: edited.keys };
}

function useDropping(isActive: boolean, onFiles: (files: DroppedFile[]) => void, onFailure: () => void): void {
  useEffect(() => {
    const over = (event: DragEvent): void => event.preventDefault();
    // Left to itself, a browser would leave the page for the file.
    const drop = (event: DragEvent): void => {
      event.preventDefault();
      if (isActive && event.dataTransfer) void droppedFiles(event.dataTransfer).then(onFiles, onFailure);
    };
    addEventListener("dragover", over);
    addEventListener("drop", drop);
    return () => {
      removeEventListener("dragover", over);
      removeEventListener("drop", drop);
    };
  });
}

export function MeasureView({ isActive }: { isActive: boolean }): JSX.Element {
  const [added, setAdded] = useState<JobInput<"open">>();
  const opening = useJob("open", added);
  /** The kit with the user's changes, and what was opened before them. */
  const [edits, setEdits] = useState<{ kit: KitInPage; before: KitInPage }>();
  const [isAsked, setAsked] = useState(false);
  const [devices, setDevices] = useState<DroppedFile[]>([]);
  const [keys, setKeys] = useState<Record<string, string>>({});
  const [tab, setTab] = useState<"extract" | "correct">("extract");
  const [intakeFaults, setIntakeFaults] = useState<PageFault[]>([]);

  const [modelLength, setModelLength] = useState("1 mm");

  const opened = opening.output;
  const kit = useMemo(
    () => opened && (edits?.before === opened ? edits.kit : withEdits(opened, edits?.kit, edits?.before)),
    [opened, edits],
  );
  const toExtract = useMemo(
    () => (added && kit && (isAsked || "text" in kit) ? { files: added.files, kit } : undefined),
    [added, kit, isAsked],
  );
  const toCorrect = useMemo(() => {
    if (!toExtract) return undefined;
    const planned = "plan" in toExtract.kit ? toExtract.kit.plan.files.filter(({ role }) => role === "device") : [];
    const paths = [...planned.map(({ name }) => name), ...devices.map(({ path }) => path)];
    const namesDevices = "text" in toExtract.kit && /^\W*correct\W*:/m.test(toExtract.kit.text);
    return paths.length > 0 || namesDevices
      ? { kit: toExtract.kit, files: [...toExtract.files, ...devices], devices: paths, keys }
      : undefined;
  }, [toExtract, devices, keys]);
  const [extraction, correction] = [useJob("extract", toExtract), useJob("correct", toCorrect)];
  const job = tab === "correct" && toCorrect ? correction : extraction;

  function startOver(next?: JobInput<"open">): void {
    setAdded(next);
    setEdits(undefined);
    setAsked(false);
    setDevices([]);
    setKeys({});
    setTab("extract");
  }
  /** A folder or a kit file starts a new kit. Loose measurements join the files that are there. */
  function add(dropped: DroppedFile[]): void {
    setIntakeFaults(dropped.length === 0 ? [{ text: "That holds no files, so nothing has changed." }] : []);
    if (dropped.length === 0) return;
    // More files change a draft, which must be checked again before it is measured.
    setAsked(false);
    const { title, files } = outOfTheirFolder(dropped);
    const isWholeKit = files.length > 1 && files.some(({ path }) => /\.(ya?ml|json)$/i.test(path));
    if (!added || title || isWholeKit) startOver({ title: title ?? "Kit", files });
    else setAdded({ title: added.title, files: together(added.files, files) });
  }
  async function loadExample(): Promise<void> {
    const outcome = await askOnce("example", { scenario: SCENARIOS.filter(({ path }) => path === EXAMPLE)[0] });
    setIntakeFaults("faults" in outcome ? outcome.faults : []);
    if ("output" in outcome)
      startOver({
        title: "Example",
        files: Object.entries(outcome.output).map(([path, text]) => ({ path, file: new Blob([text]) })),
      });
  }
  function addDevices(files: DroppedFile[]): void {
    setDevices(
      together(
        devices,
        files.map(({ path, file }) => ({ path: DEVICES + path, file })),
      ),
    );
    setAsked(true);
    setTab("correct");
  }
  useDropping(isActive, add, () => {
    startOver();
    setIntakeFaults([{ text: 'This browser did not hand over what you dropped. Use "Choose a folder".' }]);
  });

  const isOfDevices = ({ file, key }: PageFault): boolean =>
    devices.some(({ path }) => path === file) || (key ?? "") in DEVICE_KEYS;
  const ofKit = job.faults.filter((fault) => kit && !isOfDevices(fault) && isShownInKit(kit, fault));
  return (
    <section hidden={!isActive} aria-label="Measure a line">
      <div class={added ? "drop small" : "drop"}>
        <p>
          {added
            ? `${added.files.length} ${added.files.length === 1 ? "file" : "files"}. Drop more, or another folder.`
            : "Drop your measured lines here: Touchstone files of two or more lengths, or their folder."}
        </p>
        <div class="row">
          <FileButton label="Choose files" onFiles={add} />
          <FileButton label="Choose a folder" isFolder onFiles={add} />
          <button type="button" onClick={loadExample}>
            Load a simulated example
          </button>
          {added && (
            <button type="button" onClick={() => startOver()}>
              Start over
            </button>
          )}
        </div>
        <Faults faults={intakeFaults} />
      </div>
      {!kit && (
        <Status
          job={opening}
          unplaced={opening.faults.map(({ file, text }) => ({ text: file ? `${file}: ${text}` : text }))}
        />
      )}
      {kit && added && opened && (
        <>
          <KitEditor
            kit={kit}
            files={added.files}
            faults={ofKit}
            onChange={(changed) => setEdits({ kit: changed, before: opened })}
          />
          <div class="row">
            {"plan" in kit && (
              <button type="button" class="main" onClick={() => (isAsked ? job.restart() : setAsked(true))}>
                Measure the line
              </button>
            )}
            <FileButton label="Add devices to correct" onFiles={addDevices} />
            {toCorrect &&
              Object.entries(DEVICE_KEYS).map(([key, [label, placeholder]]) => (
                <Field
                  key={key}
                  label={label}
                  placeholder={placeholder}
                  value={keys[key] ?? ""}
                  faults={correction.faults.filter((fault) => fault.key === key)}
                  onCommit={(typed) => setKeys({ ...keys, [key]: typed })}
                />
              ))}
          </div>
          <ul class="devices" aria-label="Devices">
            {devices.map(({ path }) => (
              <li key={path}>
                {path.slice(DEVICES.length)}{" "}
                <button
                  type="button"
                  aria-label={`Remove ${path.slice(DEVICES.length)}`}
                  onClick={() => setDevices(devices.filter((one) => one.path !== path))}
                >
                  Remove
                </button>
                <Faults faults={correction.faults.filter(({ file }) => file === path)} />
              </li>
            ))}
          </ul>
          {toCorrect && (
            <Tabs
              name="Results"
              labels={{ extract: "The line", correct: "Corrected devices" }}
              chosen={tab}
              onChoose={(chosen: typeof tab) => setTab(chosen)}
            />
          )}
          <Status job={job} unplaced={job.faults.filter((fault) => !ofKit.includes(fault) && !isOfDevices(fault))} />
          {isActive && job.output && job.helper && (
            <ReportView
              report={job.output}
              helper={job.helper}
              model={job === extraction ? { length: modelLength, setLength: setModelLength } : undefined}
            />
          )}
        </>
      )}
    </section>
  );
}
