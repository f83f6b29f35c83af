/**
 * `Kit` and `Scenario` as a caller writes them. Inside zolab every default is filled in, but a program cannot name a key
 * that was added after it was written. So such keys are optional here, and the check of the input fills them in.
 */

import type { Kit } from "../scenario/kit-schema.js";
import type { Scenario } from "../scenario/schema.js";

/** The keys with a default that joined a block after its release, by their paths. A key of one line model follows that model's name. */
type LaterLineKey = "cpw.backMetal" | "cpw.roughness";
type LaterScenarioKey = "kit.crosstalk" | "kit.placement" | `line.${LaterLineKey}`;
type SweepKeyWithDefault =
  | Exclude<keyof NonNullable<Kit["sweeps"]>[number], "lines" | "resistor">
  | `resistor.${"inductanceSigma" | "resistanceSigma"}`;
type LaterKitKey =
  | "crosstalk"
  | "dcResistance.sigma"
  | "fitContacts"
  | "placement"
  | "referenceSigma"
  | "resistor.inductanceSigma"
  | "resistor.resistanceSigma"
  | "trustCorrected"
  | `sweeps.${SweepKeyWithDefault}`
  | `fit.line.${LaterLineKey}`;

/** The rest of each path that starts with `Key`. */
type PathsBelow<Paths, Key> = Paths extends `${Key & string}.${infer Rest}` ? Rest : never;

/** The paths that apply to a block, which for a line include those under its model's name. */
type PathsIn<Block, Paths> = Paths | (Block extends { model: infer Name } ? PathsBelow<Paths, Name> : never);

type BlockWithOptional<Block, Paths> = {
  [Key in keyof Block as Exclude<Key, Paths>]: WithOptional<Block[Key], PathsBelow<Paths, Key>>;
} & { [Key in keyof Block as Extract<Key, Paths>]?: WithOptional<Block[Key], PathsBelow<Paths, Key>> };

/** `Value` with the keys at these dotted paths made optional. A path through a list applies to each entry. */
type WithOptional<Value, Paths> = [Paths] extends [never]
  ? Value
  : Value extends (infer Entry)[]
    ? WithOptional<Entry, Paths>[]
    : Value extends object
      ? BlockWithOptional<Value, PathsIn<Value, Paths>>
      : Value;

/**
 * A set of measured standards and how to treat them: the input of `extract`, `fit` and `correct`. Every number is in SI
 * units. `loadKit` makes one from a file or from an object, which may leave out every key that has a default.
 */
export type KitInput = WithOptional<Kit, LaterKitKey>;

/**
 * A line, its transitions and perhaps a calibration to simulate: the input of `run` and of the other simulations. Every
 * number is in SI units. `loadScenario` makes one from a file or from an object, which may leave out every key that has
 * a default.
 */
export type ScenarioInput = WithOptional<Scenario, LaterScenarioKey>;

// A program that exports what a loader returns compiles its declarations only if it can name that type.

/** A `Kit` with every default filled in, as `loadKit` returns it and as a result holds it. */
export type LoadedKit = Kit;

/** A `Scenario` with every default filled in, as `loadScenario` returns it and as a result holds it. */
export type LoadedScenario = Scenario;
