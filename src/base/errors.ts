/** One fault in the user's input. */
export interface Problem {
  /** `file:line:column`, a file, or a flag. */
  place: string;
  /** The cause and the fix. */
  text: string;
}

/**
 * The error for input that the user can mend, such as a misspelt key or a missing file. Each of its `problems` says where
 * the fault is and what to do. The command line prints it without a stack trace and exits with 2.
 */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: Problem[];

  constructor(...problems: Problem[]) {
    super(problems.map(({ place, text }) => (place ? `${place}  ${text}` : text)).join("\n"));
    this.problems = problems;
  }

  /** zolab and zolab/core are bundled apart, each with a copy of this class. Either copy recognizes the errors of both. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    return error instanceof Error && error.name === "InputError" && "problems" in error;
  }
}

export const isInputError = (error: unknown): error is InputError => error instanceof InputError;

export function refuse(place: string, text: string): never {
  throw new InputError({ place, text });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
};

/** A file system error in plain words. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[(error as { code?: string }).code ?? ""] ?? messageOf(error);
}
