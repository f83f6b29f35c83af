import { oneLine } from "../../base/text.js";
import type { DesignResult } from "../../studies/design/result.js";
import type { ExtractResult } from "../../studies/extract/result.js";
import type { RunResult } from "../../studies/run.js";
import type { SensitivityResult } from "../../studies/sensitivity/sensitivity.js";
import type { SweepResult } from "../../studies/sweep/sweep.js";
import type { ValidateResult } from "../../studies/validate/validate.js";
import type { Presenter } from "../presenter.js";
import { designPresenter } from "./design.js";
import { extractPresenter } from "./extract.js";
import { runPresenter } from "./run.js";
import { sensitivityPresenter } from "./sensitivity.js";
import { sweepPresenter } from "./sweep.js";
import { validatePresenter } from "./validate.js";

/** A result that has a report. */
export type Result = RunResult | ValidateResult | SensitivityResult | SweepResult | DesignResult | ExtractResult;

export const PRESENTERS: { [R in Result as R["command"]]: Presenter<R> } = {
  run: runPresenter,
  validate: validatePresenter,
  sensitivity: sensitivityPresenter,
  sweep: sweepPresenter,
  design: designPresenter,
  extract: extractPresenter,
};

export const presenterOf = (result: Result): Presenter<Result> => PRESENTERS[result.command];
export const titleOf = (result: Result): string =>
  oneLine(String(result.scenario.title ?? presenterOf(result).heading));
