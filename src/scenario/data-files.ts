import { remembered } from "../base/lists.js";
import type { Network } from "../formats/touchstone/network.js";
import { readTouchstone } from "../formats/touchstone/read.js";
import type { TableFile } from "../lines/model.js";
import { readLineTable } from "./line-table.js";

/** The files that one study reads, each once, however many cells of a sweep name it. Callers must not change what they get. */
export class DataFiles {
  private readonly tables = new Map<string, ReturnType<typeof readLineTable>>();
  private readonly networks = new Map<string, Network>();

  table(spec: TableFile, place: string): ReturnType<typeof readLineTable> {
    return remembered(this.tables, JSON.stringify([spec.file, spec.columns]), () => readLineTable(spec, place));
  }

  network(file: string, place: string): Network {
    return remembered(this.networks, file, () => readTouchstone(file, place));
  }
}
