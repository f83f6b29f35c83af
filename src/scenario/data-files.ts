import { remembered } from "../base/lists.js";
import type { FileSystem } from "../formats/file-system.js";
import { parseNetwork } from "../formats/networks.js";
import type { Network } from "../formats/touchstone/network.js";
import type { TableFile } from "../lines/model.js";
import { parseLineTable } from "./line-table.js";
import { fileSystemOf } from "./settings.js";

/** The files that one study reads, each once, however many cells of a sweep name it. Callers must not change what they get. */
export class DataFiles {
  private readonly tables = new Map<string, ReturnType<typeof parseLineTable>>();
  private readonly networks = new Map<string, Network>();
  private readonly fileSystem: FileSystem;

  /** `settings` are the checked ones that name the files. */
  constructor(settings: object) {
    this.fileSystem = fileSystemOf(settings);
  }

  table(spec: TableFile, place: string): ReturnType<typeof parseLineTable> {
    return remembered(this.tables, JSON.stringify([spec.file, spec.columns]), () =>
      parseLineTable(spec, this.fileSystem.readText(spec.file, place)),
    );
  }

  network(file: string, place: string): Network {
    return remembered(this.networks, file, () => parseNetwork(this.fileSystem.readText(file, place), file));
  }
}
