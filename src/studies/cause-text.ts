/** The causes that a measurement returns, as the sentences of a result's warnings. */

import { bandsText } from "../base/bands.js";
import { counted, hertz, listed, metres, percent, quoted, significant, withUnit } from "../base/text.js";
import { withInterval } from "../base/uncertain-text.js";
import { fileName } from "../formats/file-system.js";
import type { ErrorKindName } from "../measurement/bench/error-kinds.js";
import { ERROR_KINDS } from "../measurement/bench/error-kinds.js";
import type { Cause, Improvement, KitGap, SignOfRawData, StandoutError } from "../measurement/causes.js";
import { MAX_TURNS } from "../measurement/devices/between-points.js";
import { aboutValue } from "../measurement/line/transition/summary.js";
import type { PairPorts } from "../network/modes.js";

const ERROR_UNITS = {
  capacitance: ["fF", 1e-15],
  inductance: ["pH", 1e-12],
  resistance: ["Ω", 1],
  length: ["µm", 1e-6],
  time: ["ps", 1e-12],
  fraction: ["%", 0.01],
} as const;

export const portsText = ([near, far]: PairPorts): string =>
  `ports ${near.join(" and ")} at the near end, and ${far.join(" and ")} at the far end`;

/** A size of one kind of the bench's errors, with its unit. */
export function errorSizeText(kind: ErrorKindName, size: number): string {
  const { dimension } = ERROR_KINDS[kind];
  const [unit, factor] = ERROR_UNITS[dimension];
  return `${significant(size / factor, 2).replace("-", "−")} ${unit}`;
}

export function standoutText({ files, kind, port, value, others }: StandoutError, isRemoved: boolean): string {
  const { label, belongsTo } = ERROR_KINDS[kind];
  const subject = `${files ? listed(files.map(fileName)) : "The reflect"} stands out${port ? ` at port ${port}` : ""}`;
  const advice =
    belongsTo === "contact" ? "Probe it again" : "Check that it is the same kind of line, and of its stated length";
  return `${subject}, by ${errorSizeText(kind, value)} in “${label}”, where the sigma of the others is ${errorSizeText(kind, others)}. ${isRemoved ? "The fit allows" : "The intervals allow"} for that. ${advice}.`;
}

const decibelText = (magnitude: number): string => significant(20 * Math.log10(magnitude), 2).replace("-", "−");

const fromTo = ({ before, after }: Improvement): string =>
  `${Number.isFinite(before) ? `from ${significant(before, 2)} ` : ""}to ${significant(after, 2)}`;

const SWITCH_TERM_FAULTS = {
  exchanged: "The forward and reverse switchTerms seem to be exchanged. Exchanging them",
  "not-needed": "The data seem to be free of switch terms already. Removing switchTerms",
  unsuitable: "The switchTerms do not suit the data, so check that file. Terms fitted to the lines",
  missing: "The data seem to hold switch terms: measure them, and add switchTerms. Fitting them to the lines",
};

function signText(cause: SignOfRawData): string {
  if (cause.sign === "comment") return `${fileName(cause.name)} says ${quoted(cause.comment)}`;
  if (cause.sign === "unequal-paths")
    return `S12 and S21 of ${fileName(cause.name)} differ by ${percent(cause.difference)}`;
  return `sides A and B differ by ${percent(cause.difference)}, and are no short transitions`;
}

const KIT_GAPS: Record<KitGap, string> = {
  raw: "The data are raw, so their reference impedance is unknown, and neither the comparison nor the conventional method can give Zo.",
  "resistor-without-reflect": "The resistor estimate needs a reflect. Add a short or an open, measured at both ports.",
  "relative-lengths":
    "A length is below 0, so the lengths are relative, and the transitions are taken to hold part of the line. That widens the interval of Zo. Give the lengths from tip to tip to narrow it.",
  "standards-of-one-line": "One line makes no calibration, so the reflect and the resistor are not used. Add a thru.",
  "one-raw-line": "One raw line cannot give γ either: what is shown includes the instrument. Add a thru.",
  "corrected-with-switch-terms":
    "The kit has switchTerms, which belong to raw data, but is taken as corrected. If the data are raw, Zo is meaningless: set corrected: false.",
};

const eitherOf = (values: number[], most: number): string =>
  listed(
    values.map((value) => significant(value)),
    "or",
    most,
  );

export function causeText(cause: Cause): string {
  switch (cause.kind) {
    case "reader-warning":
      return cause.text;
    case "different-grids":
      return `The files are on different frequency grids. Only their ${counted(cause.commonPoints, "common point")} are used, which leaves out some of ${listed(cause.trimmed, "and", 3)}.`;
    case "dc-row":
      return "The 0 Hz row is left out, since a line has no phase there.";
    case "duplicates":
      return `${listed(cause.names.map(fileName))} ${cause.names.length > 1 ? "are each" : "is"} listed twice, or a copy of another measurement. The same data add nothing, so they count once.`;
    case "no-reference":
      return `${cause.name} is not renormalized, and does not say what it is referred to. It gives γ but no Zo. Export it renormalized, or with its port impedances.`;
    case "mode-assumed":
      return `The files are four-ports, so this is the differential mode, with ${portsText(cause.ports)}. For the other, give mode: common or --mode common.`;
    case "port-order":
      return `The data do not show which port lies beside port 1, and the result depends on that, so it is not trusted. Give ports: ${JSON.stringify(cause.ports)} or ports: ${JSON.stringify(cause.other)}, with the near pair first.`;
    case "looks-mixed-mode":
      return `The two lines of ${fileName(cause.name)} differ and do not couple. Mixed-mode data look like that, but no comment names their 16 terms, so the file is read as single-ended. If it is mixed-mode, the result is wrong: export it single-ended.`;
    case "mode-conversion":
      return `${cause.name} has a mode conversion of up to ${decibelText(cause.largest)} dB, too much at ${bandsText(cause.bands)} for the modes to be separate. Do not rely on the result there, and check ports.`;
    case "raw-data":
      return `The data look raw: ${signText(cause)}. Raw data have no known reference impedance, so no Zo that rests on it is trusted. Set corrected: false or, if they were corrected after all, trustCorrected: true.`;
    case "switch-terms":
      return `${SWITCH_TERM_FAULTS[cause.fault]} brings the scatter of S12/S21 between the lines ${fromTo(cause)}.`;
    case "wrong-length":
      return `${fileName(cause.name)} does not fit the other lines. Its phase suits a length of ${metres(cause.apparent)}, not ${metres(cause.stated)}. That takes the residual ${fromTo(cause)}.`;
    case "line-misfit":
      return `${fileName(cause.name)} does not fit the other lines. Leaving it out takes the residual ${fromTo(cause)}. Check that it is the right file and was well contacted.`;
    case "lengths-exchanged":
      return `The lengths of ${listed(cause.names.map(fileName))} seem to be exchanged. Exchanging them takes the residual ${fromTo(cause)}.`;
    case "unexplained-misfit":
      return `The lines do not fit one another: the residual is ${significant(cause.misfit, 2)} of the signal. No single file, length or switch term that was tried explains it.`;
    case "reflect-phase":
      return `The reflect is near or past 90° from the expected ${cause.type} at ${bandsText(cause.bands)}. Its sign was kept continuous with lower frequencies, and a wrong sign would spoil Zo. Check reflect.type and reflect.offset.`;
    case "reflect-type":
      return `The reflect looks like ${cause.type === "open" ? "a short" : "an open"}, but reflect.type is ${cause.type}. If the type is wrong, so is Zo.`;
    case "reflect-magnitude":
      return `The reflect's corrected magnitude is ${significant(cause.magnitude)}, far from 1. Check its file and offset, since Zo depends on it.`;
    case "crosstalk":
      return `The reflect's S21 shows crosstalk between the probes, of up to ${decibelText(cause.largest)} dB. The intervals allow for as much on the lines, which makes it the largest source of the loss's uncertainty at some frequencies. More lines, or probes further apart, would narrow that.`;
    case "drift":
      return `S11 and S22 of ${fileName(cause.name)} differ in phase as if one cable's delay had drifted by ${withUnit(cause.delay, "s", 2)}. The intervals allow for such drift on every measurement. Measure again, with the cables still and warmed up.`;
    case "possible-drift":
      return `S11 and S22 of ${fileName(cause.name)} differ, which the intervals put down to a contact. A drift of ${withUnit(cause.delay, "s", 2)} in one cable would look the same, and could put β outside its interval. Two lines cannot tell which: add a third, or measure that one again.`;
    case "skew":
      return `The lines' S11 and S22 show that the transition at port ${cause.delay > 0 ? 2 : 1} is ${withUnit(Math.abs(cause.delay), "s", 2)} longer than the other. The kit has no reflect, so that delay is taken to be a matched line on the analyzer's side. A reflect would measure it.`;
    case "not-one-line": {
      const [first, second] = cause.values.map(
        (value, at) =>
          `${significant(value, 4)}${cause.quantity === "zo" ? " Ω" : ""} at ${hertz(cause.frequencies[at])} in sweep ${cause.sweeps[at]}`,
      );
      return `Sweeps ${listed(cause.sweeps.map(String))} cannot be one line: ${cause.quantity === "zo" ? "|Zo|" : "ε_eff"} is ${first}, but ${second}. So each sweep was fitted by itself, without any dcResistance, and one circuit model will not follow them all. Check the files and the lengths of each sweep, and the referenceSigma of its calibration.`;
    }
    case "dc-resistance":
      return `dcResistance is ${significant(cause.given, 4)} Ω/m, but the sweep points to ${withInterval(cause.expected, aboutValue(cause.expected, cause.sigma).interval)} Ω/m at DC. So dcResistance was not used. Check its unit, and that it includes the return path but not the contacts.`;
    case "load-inductance":
      return `Im Zo changes with frequency as if the first calibration's load had ${withUnit(Math.abs(cause.inductance), "H", 2)} ${cause.inductance > 0 ? "more" : "less"} inductance than was assumed. The intervals allow for that. If you know that load, give referenceInductanceSigma.`;
    case "standout":
      return standoutText(cause.standout, cause.isRemoved);
    case "kit-gap":
      return KIT_GAPS[cause.gap];
    case "wraps-open":
      return `The data cannot decide how often the phase has wrapped: ε_eff could be ${eitherOf(cause.options, 6)}. Give a rough guess, such as ${cause.isSingleLine ? "--ereff 5" : "ereff: 5 in the kit file"}, and check the lengths.`;
    case "wraps-guessed":
      return `${cause.guess === undefined ? "The file's Gamma comments" : `The guess of ${significant(cause.guess)}`} chose the phase wraps that give ε_eff ${significant(cause.ereff)} in the middle of the band. The data would also fit ${eitherOf(cause.others, 5)}.`;
    case "wraps-usual":
      return "Several counts of phase wraps fit the data. The only one with ε_eff between 0.8 and 25 was taken. Give ereff to choose another.";
    case "many-wraps":
      return `The band starts ${Math.round(cause.wraps)} phase wraps above DC. Their count is right if the line's phase and group velocities agree within ${percent(0.5 / cause.wraps, 1)} there, as β's own bend suggests. If they do not, add a line of another length, or give an exact ereff with trustEreff: true.`;
    case "swing":
      return "Zo swings with the line's phase, so the file holds connectors or pads. γ then includes their delay and loss too. Measure a second length to remove them.";
    case "too-few-for-swings":
      return "So few frequencies cannot show for sure whether connectors or pads spoil the Zo of one line. Measure more, or a second length.";
    case "gain":
      return `The line has gain at ${bandsText(cause.bands)}. Check ${cause.corrected ? "that each file has its right length" : "the lengths and the switch terms"}.`;
    case "beyond-passive":
      return `The data are up to ${percent(cause.gain)} beyond passive, most in ${fileName(cause.name)}. They are used as they are, so expect errors of that size.`;
    case "far-from-guess":
      return `The data give ε_eff near ${significant(cause.ereff)}, far from the guess of ${significant(cause.guess)}. Check the lengths and their units.`;
    case "unusual-ereff":
      return `ε_eff comes out near ${significant(cause.ereff)}, which is unusual for any line but a hollow guide. Check the lengths, and the units of the lengths and the frequencies: a bare number is in metres or hertz.`;
    case "exact-not-passive":
      return "The data are exact, and give R or G below 0. No real line has that, so check the simulation that made them. The values are left as they are.";
    case "extra-frequencies":
      return `${cause.name} has ${counted(cause.count, "frequency", "frequencies")} outside the kit's band, and ${cause.count > 1 ? "they are" : "it is"} left out.`;
    case "interpolated":
      return `${cause.name} has ${counted(cause.count, "frequency", "frequencies")} between the kit's, where the error boxes are interpolated. The intervals include the error of that, provided that the round trip through each box, with any cable that it holds, takes under ${withUnit(MAX_TURNS / cause.step, "s", 2)}.`;
    case "sweep-assumed":
      return `${fileName(cause.name)} lies where sweeps overlap, and was corrected with the probes of sweep ${cause.sweep}. If it was measured with other probes, correct it with the kit file of their sweep alone.`;
    case "one-port-device":
      return `${cause.name} is a one-port, and is taken as measured at port 1.`;
    case "raw-device":
      return `${cause.name} looks raw, unlike the kit: it says ${quoted(cause.comment)}.`;
  }
}
