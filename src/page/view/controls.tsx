/** @jsxImportSource preact */

/** Inputs that show their faults, and a job's progress. */

import type { JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import type { DroppedFile, JobName, PageFault } from "../messages.js";
import { chosenFiles } from "./intake.js";
import type { PageJob } from "./jobs.js";

export function Faults({ faults, id }: { faults: PageFault[]; id?: string }): JSX.Element | null {
  if (faults.length === 0) return null;
  return (
    <div class="fault" role="alert" id={id}>
      {faults.map(({ text }) => (
        <p key={text}>{text}</p>
      ))}
    </div>
  );
}

interface InputProps {
  /** For a screen reader, where no visible label names it. */
  name?: string;
  id?: string;
  value: string;
  choices?: readonly string[];
  placeholder?: string;
  faultId?: string;
  /** Called when the user has finished typing. */
  onCommit(value: string): void;
}

export function ValueInput({ name, id, value, choices, placeholder, faultId, onCommit }: InputProps): JSX.Element {
  const [typed, setTyped] = useState(value);
  useEffect(() => setTyped(value), [value]);
  const common = {
    id,
    "aria-label": name,
    "aria-invalid": faultId !== undefined,
    "aria-describedby": faultId,
    value: typed,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => setTyped(currentTarget.value),
    onChange: ({ currentTarget }: { currentTarget: { value: string } }) => onCommit(currentTarget.value),
  };
  if (!choices) return <input type="text" spellcheck={false} placeholder={placeholder} {...common} />;
  return (
    <select {...common}>
      {choices.map((choice) => (
        <option key={choice}>{choice}</option>
      ))}
    </select>
  );
}

export function Field({
  label,
  help,
  faults,
  ...input
}: InputProps & { label: string; help?: string; faults: PageFault[] }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <ValueInput {...input} id={id} faultId={faults.length > 0 ? `${id}-fault` : undefined} />
      {help && <small>{help}</small>}
      <Faults faults={faults} id={`${id}-fault`} />
    </div>
  );
}

export function FileButton(props: {
  label: string;
  isFolder?: boolean;
  onFiles(files: DroppedFile[]): void;
}): JSX.Element {
  return (
    <label class="button">
      {props.label}
      <input
        type="file"
        multiple
        {...(props.isFolder ? { webkitdirectory: true } : {})}
        onChange={({ currentTarget }) => {
          props.onFiles(chosenFiles(currentTarget.files));
          // Otherwise the same files could not be chosen again.
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

export function Tabs<Key extends string>(props: {
  name: string;
  labels: Record<Key, string>;
  chosen: Key;
  onChoose(key: Key): void;
}): JSX.Element {
  return (
    <nav class="tabs" aria-label={props.name}>
      {(Object.keys(props.labels) as Key[]).map((key) => (
        <button type="button" key={key} aria-pressed={key === props.chosen} onClick={() => props.onChoose(key)}>
          {props.labels[key]}
        </button>
      ))}
    </nav>
  );
}

/** `unplaced` are the faults that no file or field shows. */
export function Status<Name extends JobName>({
  job,
  unplaced,
}: {
  job: PageJob<Name>;
  unplaced: PageFault[];
}): JSX.Element {
  const { status, progress } = job;
  const words = {
    idle: "",
    working: `${progress?.stage || "Working"}…`,
    cancelled: "Cancelled.",
    failed: unplaced.length > 0 ? "" : "There is no result. What to mend is marked in red.",
    done: "",
  };
  return (
    <div class="status">
      <span role="status">{words[status]}</span>
      {status === "working" && <progress aria-label="Progress" value={progress?.fraction ?? 0} />}
      {(status === "working" || status === "cancelled") && (
        <button type="button" onClick={status === "working" ? job.cancel : job.restart}>
          {status === "working" ? "Cancel" : "Start again"}
        </button>
      )}
      <Faults faults={unplaced} />
    </div>
  );
}
