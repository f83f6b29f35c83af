/** A result as the page shows it, and the files that can be downloaded of it. */

import { strToU8, zipSync } from "fflate";
import { lineExport } from "../../catalogue/export.js";
import type { Result } from "../../catalogue/index.js";
import { presenterOf } from "../../catalogue/index.js";
import { loadersOn } from "../../catalogue/load.js";
import { fileName, NO_FILES } from "../../formats/file-system.js";
import { adjustedFigures } from "../../report/adjust.js";
import { dataFilesOf } from "../../report/data-files.js";
import type { ReportBody } from "../../report/html.js";
import { bodyOf, htmlOf } from "../../report/html.js";
import type { Exports } from "../../report/presenter.js";
import type { JobInput, JobOutput, Report, SettingsText } from "../messages.js";
import { requireUnit } from "./kits.js";

const blobOf = (text: Exports[string]): Blob => new Blob(typeof text === "string" ? [text] : [...text]);

/** It holds one result for as long as its worker lives. */
export class KeptResult {
  constructor(
    private readonly result: Result,
    /** Left out if it is not all that the result was made from. */
    private readonly input?: SettingsText,
  ) {}

  shown(): Report {
    return { ...this.body([]), files: this.fileNames() };
  }

  file({ name }: JobInput<"file">): Blob {
    return blobOf(this.files()[name]);
  }

  model({ format, length }: JobInput<"model">): JobOutput<"model"> {
    requireUnit("The length", "length", length);
    const { text, warnings } = lineExport(this.result, { format, length }, loadersOn(NO_FILES).checkScenario);
    return { file: blobOf(text), warnings };
  }

  /** One page, or an archive of that page and all its data files. */
  async report({ isArchive, vegaScripts }: JobInput<"report">): Promise<Blob> {
    const page = htmlOf(this.body(isArchive ? this.fileNames() : []), vegaScripts);
    if (!isArchive) return blobOf(page);
    const entries: Record<string, Uint8Array> = { "index.html": strToU8(page) };
    for (const [name, text] of Object.entries(this.files()))
      entries[name] = new Uint8Array(await blobOf(text).arrayBuffer());
    return new Blob([zipSync(entries, { level: 1 }) as Uint8Array<ArrayBuffer>]);
  }

  /** A text that comes in pieces can be read only once, so each call makes them anew. */
  private files(): Exports {
    const { input, result } = this;
    return { ...(input && { [fileName(input.path)]: input.text }), ...dataFilesOf(result, presenterOf(result)) };
  }

  private fileNames(): string[] {
    return Object.keys(this.files()).filter((name) => !name.includes("/"));
  }

  private body(files: string[]): ReportBody {
    const [{ result }, presenter] = [this, presenterOf(this.result)];
    const figures = adjustedFigures(presenter.figures(result), result.scenario.figures);
    return bodyOf(result, presenter, figures, { files, figureFiles: [] });
  }
}
