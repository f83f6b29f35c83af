/** γ and each estimate of Zo at one frequency, with their slopes along every source of the measurement. */

import { indices, recordOf, remembered } from "../../base/lists.js";
import { correctReflection } from "../../calibration/multiline.js";
import type { Observation } from "../../estimators/estimator.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimateZo, estimatorOf, priorsIn } from "../../estimators/index.js";
import type { TransitionModel } from "../../estimators/transition-models.js";
import { impedanceRatio } from "../../estimators/transition-models.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { abs, add, complex, div, isFiniteComplex, log, mul, ONE, scale, ZERO } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import { product } from "../../math/matrix.js";
import type { Side } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { dependingOn, slopeOf, UNCERTAIN, zeroSlopes } from "../../uncertainty/uncertain.js";
import type { Bench, BenchPoint } from "../bench/bench.js";
import { MIN_PORT_DIFFERENCE } from "../bench/box-evidence.js";
import { newContact } from "../bench/new-contact.js";
import { responseOf } from "../bench/response.js";
import { GAMMA_UNKNOWN, MAX_UNKNOWNS, SPLIT_DIRECTION, stepped, unknownCount } from "../calibrating/unknowns.js";
import type { KitSettings, MeasuredPoint } from "../reading/read-kit.js";
import type { MeasurementSources } from "./source-list.js";
import type { Suspects } from "./suspects.js";
import { SIGMA_OVER_SIZE } from "./suspects.js";

/**
 * A pad moves ln Zo by s·ln(Z_shunt-series/Z_symmetric), and for positive L and C, s lies within ±1. These are the RMS
 * distances of such an s from each model's own, and an allowance for the imaginary part that a lossy pad gives it.
 */
const PAD_SIGMAS: Record<TransitionModel, number> = {
  symmetric: Math.sqrt(1 / 3),
  "shunt-series": Math.sqrt(4 / 3),
  "series-shunt": Math.sqrt(4 / 3),
};
const LOSSY_PAD_SIGMA = 0.1;

/**
 * The variance of ln Zo from the first calibration, in units of the variance of the boxes' difference. Each side's own
 * error is what that difference shows. An error that both ports share cannot show, so the mean of the sides is given
 * twice the variance that is seen: 1.5 + 1/2.
 */
const FIRST_CALIBRATION_VARIANCES = { shared: 1.5, eachSide: 1 };

/** ln(Z_shunt-series/Z_symmetric) of the mean of the sides: how far the transition models part. */
function padEffectOf(boxes: Record<Side, Matrix>): Complex {
  const ratio = (model: TransitionModel): Complex =>
    add(impedanceRatio(SCALAR, boxes.a, model), impedanceRatio(SCALAR, boxes.b, model));
  return log(div(ratio("shunt-series"), ratio("symmetric")));
}

/**
 * The formulas first run on local slopes: one complex derivative for each unknown of the calibration, and then the
 * direct sources. Only their results are taken on to the many sources behind the unknowns.
 */
export class UncertainPoint {
  readonly gamma: Uncertain;
  /** Each unknown's departure from its solution, on the local slopes. */
  readonly steps: Uncertain[];
  private readonly estimates = new Map<EstimatorId, Uncertain | null>();
  private observation?: Observation<Uncertain>;

  constructor(
    private readonly kit: KitSettings,
    private readonly measured: MeasuredPoint,
    readonly bench: Bench,
    readonly sources: MeasurementSources,
    private readonly suspects: Suspects,
    readonly point: BenchPoint,
  ) {
    this.steps = sources.local.unknowns.map((unknown) => unknown.error([ONE]));
    const split = sources.local.split?.complexError(point.splitSigma);
    if (split) {
      for (const [unknown, slope] of SPLIT_DIRECTION.entries())
        if (slope) this.steps[unknown] = dependingOn(ZERO, [ONE, complex(slope)], [this.steps[unknown], split]);
    }
    this.gamma = this.onAllSources(sources.local.unknowns[GAMMA_UNKNOWN].error([point.model.gamma], point.model.gamma));
  }

  /** Null if the data do not give that estimate, or give no uncertainty for it. */
  estimate(id: EstimatorId): Uncertain | null {
    return remembered(this.estimates, id, () => {
      this.observation ??= this.observe();
      const prior = priorsIn(this.kit)[id];
      // A tolerance is uniform, and a fraction of the value.
      const sigma = prior?.sigma ?? ((prior?.tolerance ?? 0) * (prior?.value ?? 0)) / Math.sqrt(3);
      const value = prior && this.sources.local.givenValues[id]?.error([complex(sigma)], complex(prior.value));
      const given = value && { ...prior, value };
      const zo = estimateZo(UNCERTAIN, estimatorOf(id), this.observation, given);
      return zo && isFiniteComplex(zo.value) ? this.onAllSources(zo) : null;
    });
  }

  /** From the local slopes to those along the whole list of sources. */
  onAllSources(local: Uncertain): Uncertain {
    const { solver, model, noise, leftover } = this.point;
    const { re, im, ofNoise } = responseOf(
      solver,
      indices(unknownCount(model)).map((unknown) => slopeOf(local, unknown)),
    );
    const { sources } = this;
    const directParts = Math.max(0, local.slopes.length - 2 * MAX_UNKNOWNS);
    // This runs several times at every point, so it writes the slopes itself.
    const slopes = zeroSlopes(2 * sources.direct.first + directParts);
    this.bench.toSources(re, im, slopes);
    for (const [{ first }, variance] of [
      [sources.noise, noise],
      [sources.leftover, leftover],
    ] as const) {
      const sigma = Math.sqrt(variance / 2);
      // A complex noise is two sources, and the second has j times the slope of the first.
      for (let part = 0, at = 2 * first; part < ofNoise.length; part += 2, at += 4) {
        slopes[at] = slopes[at + 3] = sigma * ofNoise[part];
        slopes[at + 1] = sigma * ofNoise[part + 1];
        slopes[at + 2] = -sigma * ofNoise[part + 1];
      }
    }
    for (let part = 0; part < directParts; part++)
      slopes[2 * sources.direct.first + part] = local.slopes[2 * MAX_UNKNOWNS + part];
    return { value: local.value, slopes };
  }

  /** The error of one side's ln Zo that a perfect calibration would still have. */
  private errorOfComparison(side: Side): Uncertain {
    const { transition, referenceSigma, referenceInductanceSigma = 0, asymmetry } = this.kit;
    const { model, firstCalibration, data } = this.point;
    const { unbracketedPad = 0, loadTimeConstant = 0 } = this.suspects;
    const { reference } = this.measured;
    const { local } = this.sources;
    const loadInductance = Math.max(
      referenceInductanceSigma,
      SIGMA_OVER_SIZE * Math.abs(loadTimeConstant) * abs(reference),
    );
    const pad = padEffectOf(model.boxes);
    // A declared asymmetry shows in the boxes' difference too, and must count once.
    const unexplained = Math.max(
      Math.min(firstCalibration, MIN_PORT_DIFFERENCE ** 2),
      firstCalibration - 2 * asymmetry ** 2,
    );
    const terms = [
      local.firstCalibration.shared.complexError(Math.sqrt((FIRST_CALIBRATION_VARIANCES.shared * unexplained) / 2)),
      local.firstCalibration[side].complexError(Math.sqrt((FIRST_CALIBRATION_VARIANCES.eachSide * unexplained) / 2)),
      local.transition.error([scale(pad, PAD_SIGMAS[transition]), mul(pad, complex(0, LOSSY_PAD_SIGMA))]),
      local.unbracketedPad.error([complex(SIGMA_OVER_SIZE * unbracketedPad * data.omega ** 2)]),
      local.reference.error([div(complex(referenceSigma), reference)]),
      local.referenceInductance.error([div(complex(0, data.omega * loadInductance), reference)]),
      local.asymmetry[side].complexError(asymmetry),
    ];
    return dependingOn(
      ZERO,
      terms.map(() => ONE),
      terms,
    );
  }

  /** The load's corrected reflection, with its noise, its contact, and how well its impedance is known. */
  private loadReflection(boxes: Record<Side, Matrix<Uncertain>>): Observation<Uncertain>["load"] {
    const { resistor, reflect } = this.kit;
    const { load } = this.measured;
    const { noise, leftover, data } = this.point;
    const { local } = this.sources;
    if (!resistor || !reflect || !load || !local.load) return undefined;
    const { resistance, resistanceSigma, inductanceSigma, port } = resistor;
    const side = SIDES[port - 1];
    const reading = local.load.noise.complexError(Math.sqrt((noise + leftover) / 2), load);
    const seen = correctReflection(UNCERTAIN, boxes[side], reading);
    const { e11, e12, e21, e22 } = newContact(this.bench, this.point, side, local.load.contact);
    const impedanceError = local.loadImpedance.error([
      complex(resistanceSigma),
      complex(0, data.omega * inductanceSigma),
    ]);
    const { value } = seen;
    const squared = mul(value, value);
    // With Γ = (Z − Zo)/(Z + Zo), dΓ = (1 − Γ²)·dZ/2Z.
    const perOhm = scale(add(ONE, scale(squared, -1)), 1 / (2 * resistance));
    const reflection = dependingOn(
      value,
      [ONE, ONE, value, value, squared, perOhm],
      [seen, e11, e12, e21, e22, impedanceError],
    );
    return { reflection, resistance };
  }

  private observe(): Observation<Uncertain> {
    const { frequency, reference, hasReference } = this.measured;
    const { boxes, gamma } = stepped(UNCERTAIN, this.point.model, this.steps);
    // A step of reflection x/2 behind a box multiplies the Zo that it gives by 1 + x.
    const compared = (side: Side): Matrix<Uncertain> => {
      const step = UNCERTAIN.mul(complex(0.5), this.errorOfComparison(side));
      return product(UNCERTAIN, boxes[side], { a: ONE, b: step, c: step, d: ONE });
    };
    return {
      frequency,
      transition: this.kit.transition,
      gamma,
      ...(hasReference ? { reference, boxes: recordOf(SIDES, compared) } : {}),
      load: this.loadReflection(boxes),
    };
  }
}
