import { kitSource } from "./source.js";

export const repeatability = kitSource({
  key: "repeatability",
  label: "contact repeatability",
  help: "The standard deviation of the change in a transition's S11, S22 and S12 = S21 each time that a probe lands.",
  example: 0.001,
  dimension: "fraction",
  shape: "normal",
  scope: "measurement",
  onContact: ({ math: { add }, draw }, { s11, s12, s21, s22 }, contact) => ({
    s11: add(s11, draw(`${contact}.e11`)),
    s12: add(s12, draw(`${contact}.e12`)),
    s21: add(s21, draw(`${contact}.e12`)),
    s22: add(s22, draw(`${contact}.e22`)),
  }),
});
