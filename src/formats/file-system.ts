import { refuse } from "../base/errors.js";

/** Where the data files that a scenario or a kit names come from. The calculations themselves open no file. */
export interface FileSystem {
  /** A path that is written in `settingsFile`, in a form that holds wherever the settings are saved later. */
  resolve(path: string, settingsFile: string): string;
  /** `place` is where the user named the file, for messages. */
  readText(path: string, place: string): string;
}

/** For zolab/core, which has no files. */
export const NO_FILES: FileSystem = {
  resolve: (path) => path,
  readText: (path, place) =>
    refuse(
      place,
      `zolab/core reads no files, so it cannot open ${path}. In a kit, give the arrays under data. To read files, import "zolab".`,
    ),
};

/** The last part of a path, with either kind of slash. */
export const fileName = (path: string): string => path.split(/[/\\]/).at(-1) ?? path;

export const isTouchstonePath = (path: string): boolean => /.\.([syzhg]\d+p|ts)$/i.test(fileName(path));
