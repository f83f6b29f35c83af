/** Turns a scenario into an experiment: works out which deviations share a draw, and lists the random sources. */

import { recordOf } from "../base/lists.js";
import { quoted, sentences } from "../base/text.js";
import { lacksZo, MISSING_ZO } from "../lines/index.js";
import { dimensionOfKey } from "../lines/keys.js";
import { SCALAR } from "../math/arithmetic.js";
import { add, scale, ZERO } from "../math/complex.js";
import { bracket, interpolate } from "../math/grid.js";
import { renormalize } from "../network/conversion.js";
import { LADDER_KINDS } from "../network/ladder.js";
import {
  type Deviations,
  deviationsOf,
  ELEMENTS,
  type Element,
  S_KEYS,
  SIDES,
  type Side,
} from "../network/two-port.js";
import { DataFiles } from "../scenario/data-files.js";
import { lineOf, requireCoverage, type ScenarioLine } from "../scenario/line-model.js";
import type { Scenario } from "../scenario/schema.js";
import { placeOf, refuseAt } from "../scenario/settings.js";
import type { SideSpec } from "../scenario/transition-schema.js";
import type { Dimension } from "../schema/units.js";
import { CONTACT_SOURCES } from "../sources/contact.js";
import { KIT_SOURCES } from "../sources/index.js";
import type { Experiment, SideModel } from "./experiment.js";
import { mismatchSources } from "./experiment.js";
import { slopesOfKey } from "./line-slopes.js";
import { inputName, kitSourceName, NO_SOURCE, RandomSources, RELATIVE_STEP, WAVE_STEP } from "./random-sources.js";

function tiedTo(element: Element, { reciprocal, symmetric }: SideSpec): Element {
  if (element === "e21" && reciprocal) return "e12";
  return element === "e22" && symmetric ? "e11" : element;
}

/** The model of one transition. `drawnSide` is the side whose random draws it uses, which is A for `b: same`. */
function sideModel(spec: SideSpec, side: Side, drawnSide: Side, sources: RandomSources): SideModel {
  const deviations = recordOf(ELEMENTS, (element) => {
    const drawnElement = tiedTo(element, spec);
    const deviation = spec[drawnElement] ?? spec.all ?? ZERO;
    if (!("distribution" in deviation)) return { mean: deviation, source: NO_SOURCE };
    const size = "sigma" in deviation ? deviation.sigma : deviation.radius;
    const source = sources.add(
      {
        name: inputName(drawnSide, drawnElement),
        shape: deviation.distribution,
        size,
        step: WAVE_STEP,
        ofTransition: true,
      },
      inputName(side, element),
    );
    return { mean: deviation.mean, source };
  });
  const ladder = (spec.ladder ?? []).flatMap((element, index) =>
    LADDER_KINDS.filter((kind) => element[kind] !== undefined).map((kind) => ({
      kind,
      ...sources.addPhysical(
        `${drawnSide}.ladder.${index}`,
        element[kind] as number,
        element,
        `${side}.ladder.${index}`,
      ),
    })),
  );
  return { deviations, ladder };
}

/** A measured transition's ε at any frequency of the scenario. */
function measuredTransition(
  scenario: Scenario,
  side: Side,
  file: string,
  files: DataFiles,
  warnings: string[],
): (frequency: number) => Deviations {
  const path = ["discontinuities", side, "file"];
  const network = files.network(file, placeOf(scenario, path));
  if (network.ports !== 2) refuseAt(scenario, path, "is a one-port. A transition needs an .s2p file.");
  const points = network.points.filter(({ references }) => references.every(({ re }) => re > 0));
  const knots = points.map(({ frequency }) => frequency);
  requireCoverage(scenario, path, knots);
  if (!network.statesReference)
    refuseAt(
      scenario,
      path,
      "is not renormalized, and does not say what it is referred to. Export it renormalized, or with its port impedances.",
    );
  warnings.push(
    ...network.warnings,
    ...sentences(network.rawComment && `${file} looks raw: it says ${quoted(network.rawComment)}.`),
  );
  return (frequency) => {
    const { low, high, part } = bracket(knots, frequency);
    const [below, above] = [low, high].map((at) =>
      renormalize(points[at].s, points[at].references, [scenario.reference, scenario.reference]),
    );
    return deviationsOf(
      SCALAR,
      recordOf(S_KEYS, (key) => add(scale(below[key], 1 - part), scale(above[key], part))),
    );
  };
}

function kitModel(scenario: Scenario, kit: NonNullable<Scenario["kit"]>, sources: RandomSources): Experiment["kit"] {
  const sigmas = Object.entries(kit.mismatch ?? {}).filter(([, sigma]) => sigma > 0);
  const mismatch = Object.fromEntries(sigmas.map(([key]) => [key, dimensionOfKey(scenario.line, key) as Dimension]));
  sources.addKit(kit);
  for (const source of CONTACT_SOURCES) sources.addKitSource(source, kit.contact?.[source.dimension] ?? 0);
  for (const [at, source] of mismatchSources(mismatch).entries())
    sources.addKitSource(source, sigmas[at][1], RELATIVE_STEP * sigmas[at][1]);
  const fixed = KIT_SOURCES.filter(({ shape, key }) => shape === "fixed" && kit[key] > 0);
  return {
    lengths:
      kit.lengths ??
      refuseAt(
        scenario,
        ["kit", "lengths"],
        "is missing. List them with the thru first, as in [200 um, 450 um, 900 um].",
      ),
    reflect: kit.reflect,
    mismatch,
    fixed: Object.fromEntries(fixed.map((source) => [kitSourceName(source), kit[source.key]])),
  };
}

export interface Compiled {
  experiment: Experiment;
  line: ScenarioLine;
  warnings: string[];
}

export function compile(scenario: Scenario, files = new DataFiles(scenario)): Compiled {
  const { discontinuities, kit, resistor, reference } = scenario;
  const length =
    scenario.line.length ?? refuseAt(scenario, ["line", "length"], "is missing. Give it, such as 7.115 mm.");
  if (lacksZo(scenario.line)) refuseAt(scenario, ["line", "zo"], MISSING_ZO);
  const line = lineOf(scenario, files);
  const warnings = [...line.warnings];
  const sources = new RandomSources();
  const specs = {
    a: discontinuities.a,
    b: typeof discontinuities.b === "object" ? discontinuities.b : discontinuities.a,
  };
  const sides = recordOf(SIDES, (side) =>
    sideModel(specs[side], side, discontinuities.b === "same" ? "a" : side, sources),
  );
  const measuredOn = (side: Side): ((frequency: number) => Deviations) | undefined =>
    specs[side].file === undefined ? undefined : measuredTransition(scenario, side, specs[side].file, files, warnings);
  const onA = measuredOn("a");
  const onB = specs.b === specs.a ? onA : measuredOn("b");

  const calibration = kit && kitModel(scenario, kit, sources);
  const varied = Object.keys(calibration?.mismatch ?? {});
  const slopes = varied.map((key) => slopesOfKey(scenario, key, line, files));
  const load = resistor && { ...sources.addLoad(resistor), side: "a" as const };
  const priors = sources.addPriors(scenario);

  const [knots, factors] = (["frequency", "factor"] as const).map(
    (key) => kit?.noiseProfile?.map((knot) => knot[key]) ?? [],
  );
  const experiment: Experiment = {
    points: line.points.map((point, index) => ({
      ...point,
      index,
      reference,
      ...(kit?.noiseProfile ? { noise: kit.noise * interpolate(knots, factors, point.frequency) } : {}),
      ...(varied.length > 0 ? { lineSlopes: recordOf(varied, (_, key) => slopes[key][index]) } : {}),
      ...(onA || onB ? { measured: { a: onA?.(point.frequency), b: onB?.(point.frequency) } } : {}),
    })),
    uniformZo: line.points.every(({ zo }) => zo.re === line.points[0].zo.re && zo.im === 0),
    length,
    sides,
    transition: scenario.transition,
    kit: calibration,
    load,
    priors,
    sources: sources.byName,
    seed: scenario.seed,
    spread: 1,
    transitionScale: 1,
  };
  return { experiment, line, warnings };
}
