import { kitSource } from "./source.js";

export const noise = kitSource({
  key: "noise",
  label: "instrument noise",
  help: "The standard deviation of the noise on the real and on the imaginary part of each measured S-parameter.",
  example: 0.001,
  dimension: "fraction",
  shape: "normal",
  scope: "frequency",
  onReading: ({ math, draw }, value, reading) => math.add(value, draw(reading)),
});
