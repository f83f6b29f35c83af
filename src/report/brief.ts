/** A result's statements in the order in which a reader needs them. */

import { sentences } from "../base/text.js";
import type { KeyFigure, Presenter } from "./presenter.js";

export interface Brief {
  /** One sentence. */
  answer: string;
  keyFigures: KeyFigure[];
  /** What not to trust, and what to do. */
  findings: string[];
  /** Method and caveats. */
  notes: string[];
}

/** Any further findings go into the notes, so that a reader meets at most five statements with the answer. */
const MAX_FINDINGS = 4;

export function briefOf<R>(result: R, presenter: Presenter<R>): Brief {
  const [first, ...rest] = [...new Set(presenter.findings(result))];
  const [answer, ...more] = first.split(/(?<=\.) (?=[A-Z])/);
  const findings = sentences(more.join(" "), ...rest);
  return {
    answer,
    keyFigures: presenter.keyFigures(result),
    findings: findings.slice(0, MAX_FINDINGS),
    notes: [...findings.slice(MAX_FINDINGS), ...presenter.notes(result)],
  };
}
