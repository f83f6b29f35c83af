/** @jsxImportSource preact */

/** The kit: a draft as a table of files, or the user's own kit file. */

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { KitPlan, PlannedFile, Role } from "../../studies/draft/plan.js";
import type { DroppedFile, KitInPage, PageFault, SettingsText } from "../messages.js";
import { Faults, Field, ValueInput } from "./controls.js";

type DraftedKit = Exclude<KitInPage, SettingsText>;

const ROLES: Record<Role, string> = {
  line: "Line",
  short: "Short",
  open: "Open",
  "switch-terms": "Switch terms",
  device: "Device to correct",
  unused: "Not used",
};

/** The keys of a kit file that a draft offers, each with its label and an example. */
const KEYS = {
  referenceSigma: ["Sigma of the reference impedance", "0.25 ohm"],
  ereff: ["Rough effective permittivity", "4"],
  at: ["Frequencies to quote", "4 GHz, 8 GHz"],
  "tdr.length": ["TDR: length of the line", "6 in"],
  "tdr.riseTime": ["TDR: rise time", "100 ps"],
  "spec.zo.min": ["Least impedance that passes", "45 ohm"],
  "spec.zo.max": ["Greatest impedance that passes", "55 ohm"],
};

/** A fault of a whole block, or of an entry of a list, is shown at the first field that it concerns. */
const fieldOf = ({ key }: PageFault): string | undefined =>
  Object.keys(KEYS).find((one) => `${one}.`.startsWith(`${key}.`) || key?.startsWith(`${one}.`));

/** Whether the editor shows this fault. */
export function isShownInKit(kit: KitInPage, fault: PageFault): boolean {
  if (!("plan" in kit)) return fault.file !== undefined;
  return fault.file ? kit.plan.files.some(({ name }) => name === fault.file) : fieldOf(fault) !== undefined;
}

function FileRow({
  file,
  faults,
  onChange,
}: {
  file: PlannedFile;
  faults: PageFault[];
  onChange(file: PlannedFile): void;
}): JSX.Element {
  const { name, block, role, length = "", guess, remark, problem } = file;
  const [title, faultId] = [block ? `${name} (${block})` : name, useId()];
  const shown = problem ? [{ text: `This file cannot be read: ${problem}` }] : faults;
  // What the user has set is no guess.
  const change = (more: Partial<PlannedFile>): void =>
    onChange({ ...file, guess: undefined, remark: undefined, ...more });
  const roleOf = (label: string): Role => (Object.keys(ROLES) as Role[]).find((one) => ROLES[one] === label) as Role;
  return (
    <tr class={guess ? "guessed" : undefined}>
      <th scope="row">{title}</th>
      <td>
        {!problem && (
          <ValueInput
            name={`Role of ${title}`}
            value={ROLES[role]}
            choices={Object.values(ROLES)}
            onCommit={(label) => change({ role: roleOf(label) })}
          />
        )}
      </td>
      <td>
        {role === "line" && (
          <ValueInput
            name={`Length of ${title}`}
            value={length}
            placeholder="as in 450 um"
            faultId={shown.length > 0 ? faultId : undefined}
            onCommit={(typed) => change({ length: typed.trim() })}
          />
        )}
      </td>
      <td>
        {guess && (
          <span>
            <mark>Guessed</mark> {guess}
          </span>
        )}
        {remark && `A file ${remark}.`}
        <Faults faults={shown} id={faultId} />
      </td>
    </tr>
  );
}

function DraftEditor({
  kit,
  faults,
  onChange,
}: {
  kit: DraftedKit;
  faults: PageFault[];
  onChange(kit: DraftedKit): void;
}): JSX.Element {
  const { plan, keys } = kit;
  const { corrected, mode } = plan.settings;
  const setPlan = (more: Partial<KitPlan>): void => onChange({ keys, plan: { ...plan, ...more } });
  const setting = (key: keyof KitPlan["settings"], value: string): void =>
    setPlan({ settings: { ...plan.settings, [key]: { value } } });
  const ofKeys = faults.filter((fault) => !fault.file && fieldOf(fault));
  return (
    <>
      <p>
        These files have no kit file, so this is a draft. Check what is marked. Lengths run from probe tip to probe tip.
      </p>
      <div class="scroll">
        <table class="kit">
          <thead>
            <tr>
              {["File", "Role", "Length", "Notes"].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {plan.files.map((file, at) => (
              <FileRow
                key={`${file.name} ${file.block}`}
                file={file}
                faults={faults.filter((fault) => fault.file === file.name)}
                onChange={(changed) => setPlan({ files: plan.files.with(at, changed) })}
              />
            ))}
          </tbody>
        </table>
      </div>
      <div class="row">
        <Field
          label="The data are"
          value={corrected?.value === "false" ? "raw" : "calibrated"}
          choices={["calibrated", "raw"]}
          help={corrected?.guess && `Guessed. ${corrected.guess}`}
          faults={[]}
          onCommit={(value) => setting("corrected", String(value !== "raw"))}
        />
        {mode && (
          <Field
            label="Mode"
            value={mode.value}
            choices={["differential", "common"]}
            help={mode.guess && `Guessed. ${mode.guess}`}
            faults={[]}
            onCommit={(value) => setting("mode", value)}
          />
        )}
      </div>
      <details open={Object.keys(keys).length > 0 || undefined}>
        <summary>More settings, all optional</summary>
        <div class="row">
          {Object.entries(KEYS).map(([key, [label, example]]) => (
            <Field
              key={key}
              label={label}
              value={keys[key] ?? ""}
              placeholder={`as in ${example}`}
              faults={ofKeys.filter((fault) => fieldOf(fault) === key)}
              onCommit={(typed) => onChange({ plan, keys: { ...keys, [key]: typed } })}
            />
          ))}
        </div>
      </details>
    </>
  );
}

interface KitEditorProps {
  kit: KitInPage;
  files: DroppedFile[];
  faults: PageFault[];
  onChange(kit: KitInPage): void;
}

export function KitEditor({ kit, files, faults, onChange }: KitEditorProps): JSX.Element {
  if ("plan" in kit) return <DraftEditor kit={kit} faults={faults} onChange={onChange} />;
  const atFault = files.filter(({ path }) => faults.some(({ file }) => file === path));
  return (
    <>
      <details open={atFault.some(({ path }) => path === kit.path) || undefined}>
        <summary>The kit file, {kit.path}. Only the files that it names are measured.</summary>
        <textarea
          key={kit.text}
          aria-label={`Text of ${kit.path}`}
          rows={14}
          spellcheck={false}
          defaultValue={kit.text}
          onChange={({ currentTarget }) => onChange({ path: kit.path, text: currentTarget.value })}
        />
        <small>A change takes effect when you leave the text. Your file on the disk stays as it is.</small>
      </details>
      {atFault.map(({ path }) => (
        <div key={path}>
          <strong>{path}</strong>
          <Faults faults={faults.filter(({ file }) => file === path)} />
        </div>
      ))}
    </>
  );
}
