/** Sweeps as each instrument's software would save them. A sweep is { bias, rows }, and a row { f, s }. */

const ri = ({ re, im }) => [re, im];
const degrees = ({ re, im }) => (Math.atan2(im, re) * 180) / Math.PI;
const ma = (value) => [Math.hypot(value.re, value.im), degrees(value)];
const db = (value) => [20 * Math.log10(ma(value)[0]), degrees(value)];
const BY_ROWS = ["11", "12", "21", "22"];
const row = ({ f, s }, form, order = BY_ROWS) => [f, ...order.flatMap((entry) => form(s[`s${entry}`]))];
const indexed = (entry) => [...entry].join(",");
const text = (...lines) => `${lines.flat(Infinity).join("\n")}\n`;
const SCRAMBLED = ["21", "11", "22", "12"];

export const INSTRUMENT_FILES = {
  "keysight.csv": (sweeps) =>
    text(
      "!CSV A.01.01",
      sweeps.map(({ rows }, at) => [
        `BEGIN CH${at + 1}_DATA`,
        `Freq(Hz),${BY_ROWS.map((entry) => `S${entry}(DB),S${entry}(DEG)`)}`,
        rows.map((one) => row(one, db).join(",")),
        "END",
      ]),
    ),
  "rohde-schwarz.csv": ([{ rows }]) =>
    text(
      "# Version 1.00",
      "#",
      `freq[GHz];${SCRAMBLED.map((entry, at) => `re:Trc${at}_S${entry};im:Trc${at}_S${entry};`).join("")}`,
      rows.map(({ f, s }) => `${row({ f: f / 1e9, s }, ri, SCRAMBLED).join(";")};`),
    ),
  "segments.cti": (sweeps) =>
    text(
      sweeps.map(({ rows }, at) => [
        "CITIFILE A.01.00",
        `NAME DATA${at}`,
        `VAR FREQ MAG ${rows.length}`,
        SCRAMBLED.map((entry) => `DATA S[${indexed(entry)}] RI`),
        ["SEG_LIST_BEGIN", `SEG ${rows[0].f} ${rows.at(-1).f} ${rows.length}`, "SEG_LIST_END"],
        SCRAMBLED.map((entry) => ["BEGIN", rows.map(({ s }) => ri(s[`s${entry}`]).join(",")), "END"]),
      ]),
    ),
  "swept.citi": (sweeps) =>
    text(
      "CITIFILE A.01.01",
      `VAR vg MAG ${sweeps.length}`,
      `VAR freq MAG ${sweeps[0].rows.length}`,
      BY_ROWS.map((entry) => `DATA S[${indexed(entry)}] MAGANGLE`),
      ["VAR_LIST_BEGIN", sweeps.map(({ bias }) => bias), "VAR_LIST_END"],
      ["VAR_LIST_BEGIN", sweeps[0].rows.map(({ f }) => f), "VAR_LIST_END"],
      BY_ROWS.map((entry) => [
        "BEGIN",
        sweeps.map(({ rows }) => rows.map(({ s }) => ma(s[`s${entry}`]).join(", "))),
        "END",
      ]),
    ),
  "biases.mdm": (sweeps) =>
    text(
      ["BEGIN_HEADER", " ICCAP_OUTPUTS", "  id I D GROUND SMU2 M", "  Spar S G D GROUND NWA M", "END_HEADER"],
      sweeps.map(({ bias, rows }) => [
        ["BEGIN_DB", " ICCAP_VAR vd 1", ` ICCAP_VAR vg ${bias}`],
        ` #freq id ${BY_ROWS.map((entry) => `R:Spar(${indexed(entry)}) I:Spar(${indexed(entry)})`).join(" ")}`,
        rows.map((one) => row(one, ri).toSpliced(1, 0, 0.003).join(" ")),
        "END_DB",
      ]),
    ),
  "generic.mdf": (sweeps) =>
    text(
      sweeps.map(({ bias, rows }) => [
        [`VAR vg(real) = ${bias}`, "BEGIN Sweep.SP", "% freq(real) S[1,1](complex) S[1,2](complex)"],
        "% S[2,1](complex) S[2,2](complex)",
        rows.map((one) => [row(one, ri).slice(0, 5).join(" "), row(one, ri).slice(5).join(" ")]),
        "END",
      ]),
    ),
  "acdata.mdif": (sweeps) =>
    text(
      sweeps.map(({ bias, rows }) => [
        [`VAR vg = ${bias}`, "BEGIN ACDATA", "# AC ( MHZ S MA R 50 FC 1 0 )"],
        `% F ${SCRAMBLED.map((entry) => `n${entry}x n${entry}y`).join(" ")}`,
        rows.map(({ f, s }) => row({ f: f / 1e6, s }, ma, SCRAMBLED).join(" ")),
        ["END", "BEGIN NDATA", "% F nfmin n11x n11y rn", "1 2 3 4 5", "END"],
      ]),
    ),
};
