import { expect, test } from "vitest";
import { SourceList } from "../../src/uncertainty/sources.js";
import { budgetOf, standardUncertainty } from "../../src/uncertainty/summary.js";
import { UNCERTAIN } from "../../src/uncertainty/uncertain.js";
import { z } from "../support/numbers.js";

test("errors of different handles add in quadrature, and those of one handle cancel", () => {
  const list = new SourceList();
  const length = list.real("length");
  const noise = list.complex("noise");
  const sum = UNCERTAIN.add(length.error([z(3)]), noise.complexError(4));
  expect(standardUncertainty(sum)).toEqual(z(5, 4));
  expect(budgetOf(sum, list.names)).toEqual({ length: z(3), noise: z(4, 4) });
  expect(standardUncertainty(UNCERTAIN.sub(sum, noise.complexError(4)))).toEqual(z(3));
});

test("a list that continues another shares no source with it", () => {
  const first = new SourceList().complex("kit");
  const second = new SourceList(2).real("device");
  expect(first.slopesOf(second.error([z(1)]))).toEqual([z(0), z(0)]);
});

test("more slopes than a handle has sources would reach into the next handle, and are refused", () => {
  expect(() => new SourceList().real("length").complexError(1)).toThrow(RangeError);
});
