/** γ and each estimate of Zo at one frequency, with their slopes along every source of the measurement. */

import { indices, recordOf, remembered } from "../../base/lists.js";
import { correctReflection } from "../../calibration/multiline.js";
import type { Observation } from "../../estimators/estimator.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimateZo, estimatorOf, priorsIn } from "../../estimators/index.js";
import type { Complex } from "../../math/complex.js";
import { add, complex, div, isFiniteComplex, mul, ONE, polar, scale, sub, ZERO } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import { determinant, matrixOf, product } from "../../math/matrix.js";
import { transformer } from "../../network/line-section.js";
import type { Side } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import { assumesNoConductance } from "../../scenario/kit-schema.js";
import { COVERAGE_FACTOR } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { dependingOn, slopeOf, UNCERTAIN, zeroSlopes } from "../../uncertainty/uncertain.js";
import type { Bench, BenchPoint } from "../bench/bench.js";
import { delayOf } from "../bench/box-evidence.js";
import { newContact } from "../bench/new-contact.js";
import { responseOf } from "../bench/response.js";
import { GAMMA_UNKNOWN, MAX_UNKNOWNS, SPLIT_DIRECTION, stepped, unknownCount } from "../calibrating/unknowns.js";
import { ANALYZER_FLOOR } from "../judgements.js";
import type { KitSettings, MeasuredPoint } from "../reading/read-kit.js";
import type { MeasurementSources } from "./source-list.js";

/**
 * The variance of ln Zo from the first calibration, in units of the variance of the boxes' difference. Each side's own
 * error is what that difference shows. An error that both ports share cannot show, so the mean of the sides is given
 * twice the variance that is seen: 1.5 + 1/2.
 */
const FIRST_CALIBRATION_VARIANCES = { shared: 1.5, eachSide: 1 };

/** A step of reflection x/2, in front of a box or behind it, multiplies the Zo that the box gives by 1 + x. */
function stepOf(errors: Uncertain[]): Matrix<Uncertain | Complex> {
  const reflection = dependingOn(
    ZERO,
    errors.map(() => complex(1 / 2)),
    errors,
  );
  return { a: ONE, b: reflection, c: reflection, d: ONE };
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

  /** Null if the data do not give that estimate, or give no uncertainty for it. The transition's error is not in it. */
  estimate(id: EstimatorId): Uncertain | null {
    return remembered(this.estimates, id, () => {
      this.observation ??= this.observe();
      const prior = priorsIn(this.kit)[id];
      // A tolerance is uniform, and a fraction of the value.
      const sigma = prior?.sigma ?? ((prior?.tolerance ?? 0) * (prior?.value ?? 0)) / Math.sqrt(3);
      const value = prior && this.sources.local.givenValues[id]?.error([complex(sigma)], complex(prior.value));
      const given = value && { ...prior, value };
      const zo = estimateZo(UNCERTAIN, estimatorOf(id), this.observation, given);
      if (!zo || !isFiniteComplex(zo.value)) return null;
      return this.onAllSources(
        id === "capacitance" && assumesNoConductance(this.kit) ? this.withAnyConductance(zo) : zo,
      );
    });
  }

  /** G may be anything from 0 to where it explains all of the loss. The interval of Zo reaches as far as that. */
  private withAnyConductance(zo: Uncertain): Uncertain {
    const { gamma } = this.point.model;
    // With R = 0, Zo lies at the angle δ = atan(α/β) above the real axis, where it lay as far below with G = 0.
    const twice = 2 * Math.atan2(Math.max(0, gamma.re), gamma.im);
    const reach = sub(mul(zo.value, polar(Math.cos(twice), twice)), zo.value);
    return UNCERTAIN.add(zo, this.sources.local.assumedConductance.error([scale(reach, 1 / COVERAGE_FACTOR)]));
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
    this.bench.toSources(re, im, slopes, 2 * sources.benchErrors.first);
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

  /** The variance of the first calibration's errors. A declared asymmetry shows in them too, and must count once. */
  get firstCalibrationVariance(): number {
    const { firstCalibration } = this.point;
    return Math.max(Math.min(firstCalibration, ANALYZER_FLOOR ** 2), firstCalibration - 2 * this.kit.asymmetry ** 2);
  }

  /**
   * The box that lies halfway between the two, on the local slopes, with its outer port referred to `reference`. The sum
   * of two matrices of equal determinant keeps what they share, such as having no loss. The mean of their S-parameters
   * would not. It has the errors that the kit file declares, but not those of the first calibration.
   */
  meanBox(reference: Complex): Matrix<Uncertain> {
    const { add, mul, div, sqrt } = UNCERTAIN;
    const { boxes } = stepped(UNCERTAIN, this.point.model, this.steps);
    const b = product(UNCERTAIN, delayOf(-this.point.data.skew), boxes.b);
    const root = sqrt(div(determinant(UNCERTAIN, boxes.a), determinant(UNCERTAIN, b)));
    const sign = div(mul(root, b.d), boxes.a.d).value.re < 0 ? -1 : 1;
    const sum = matrixOf((key) => add(boxes.a[key], mul(mul(root, complex(sign)), b[key])));
    const { asymmetry } = this.sources.local;
    return [
      transformer(this.measured.reference, reference),
      stepOf(this.referenceErrors()),
      sum,
      stepOf(SIDES.map((side) => asymmetry[side].complexError(this.kit.asymmetry / 2))),
    ].reduce((whole, next) => product(UNCERTAIN, whole, next)) as Matrix<Uncertain>;
  }

  /** The declared errors of ln Zr. */
  private referenceErrors(): Uncertain[] {
    const { referenceSigma, referenceInductanceSigma = 0 } = this.kit;
    const { reference } = this.measured;
    const { local } = this.sources;
    return [
      local.reference.error([div(complex(referenceSigma), reference)]),
      local.referenceInductance.error([div(complex(0, this.point.data.omega * referenceInductanceSigma), reference)]),
    ];
  }

  /** The errors of one side's ln Zo that a perfect TRL calibration would still have. */
  private errorsOfComparison(side: Side): Uncertain[] {
    const { firstCalibration, asymmetry } = this.sources.local;
    const sigmaOf = (share: number): number => Math.sqrt((share * this.firstCalibrationVariance) / 2);
    return [
      firstCalibration.shared.complexError(sigmaOf(FIRST_CALIBRATION_VARIANCES.shared)),
      firstCalibration[side].complexError(sigmaOf(FIRST_CALIBRATION_VARIANCES.eachSide)),
      ...this.referenceErrors(),
      asymmetry[side].complexError(this.kit.asymmetry),
    ];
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
    const compared = (side: Side): Matrix<Uncertain> =>
      product(UNCERTAIN, boxes[side], stepOf(this.errorsOfComparison(side)));
    return {
      frequency,
      transition: this.kit.transition,
      gamma,
      ...(hasReference ? { reference, boxes: recordOf(SIDES, compared) } : {}),
      load: this.loadReflection(boxes),
    };
  }
}
