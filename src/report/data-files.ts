import { csvPieces } from "../formats/csv-writer.js";
import { jsonPieces } from "../formats/json-writer.js";
import type { AnyResult } from "../studies/result.js";
import type { Exports, Presenter } from "./presenter.js";

/** A report's files other than its page and its figures. */
export const dataFilesOf = <R extends AnyResult>(result: R, presenter: Presenter<R>): Exports => ({
  "result.json": jsonPieces(result),
  "result.csv": csvPieces(presenter.rows(result)),
  ...presenter.exports?.(result),
});
