/** Does `extract` know when it is right? It is not told the truth, or the flaws, of these kits. */

import { median } from "simple-statistics";
import { expect, test } from "vitest";
import { FAMILY_NAMES, imperfectKit } from "../support/imperfect-kits.js";
import { extractKit } from "../support/lab.js";
import { distance, range, size, z } from "../support/numbers.js";

const KITS = 24;
/** A kit's flaws hold across its band, so each kit counts as one draw. This is 95 % less two standard errors. */
const LEAST_HELD = 0.95 - 2 * Math.sqrt((0.95 * 0.05) / KITS);

/** The largest median half-widths, as fractions. */
const WIDEST = { gamma: 0.007, comparison: 0.01, zo: 0.007 };
const WIDEST_OF = {
  // Four probes that each land 2 µm off leave 1.96·4 µm of a difference of 0.6 to 2.2 mm, which is 0.35 to 1.3 %.
  "chip pads": { gamma: 0.01 },
  // Without low frequencies, only the priors say in which order a pad's parts lie.
  "one band": { comparison: 0.035, zo: 0.017 },
};

const READINGS = {
  gamma: (point, lab) => [point.gammaTrusted, point.gamma, point.gammaInterval, lab.gamma(point.frequency)],
  comparison: ({ frequency, estimators: { comparison } }, lab) => [
    comparison.trusted,
    comparison.zo,
    comparison.interval,
    lab.zo(frequency),
  ],
  zo: (point, lab) => [point.zoTrusted, point.zo, point.zoInterval, lab.zo(point.frequency)],
};

test.each(FAMILY_NAMES)(
  "on imperfect %s kits, trusted intervals are narrow and hold the truth",
  { tags: "thorough" },
  async (family) => {
    const kits = range(KITS).map((seed) => imperfectKit(family, seed));
    const results = await Promise.all(kits.map(({ lab, kit }) => extractKit(lab, kit)));
    for (const [name, read] of Object.entries(READINGS)) {
      const all = results.flatMap(({ points }, at) => points.map((point) => read(point, kits[at].lab)));
      const trusted = all.filter(([isTrusted]) => isTrusted);
      const share = (isSo) => trusted.filter(isSo).length / trusted.length;
      const halves = ({ re, im }) => z((re[1] - re[0]) / 2, (im[1] - im[0]) / 2);
      const found = {
        trusted: trusted.length / all.length,
        held: Math.min(
          ...["re", "im"].map((part) =>
            share(([, , band, truth]) => band[part][0] <= truth[part] && truth[part] <= band[part][1]),
          ),
        ),
        gross: share(
          ([, value, band, truth]) => distance(value, truth) > Math.max(3 * size(halves(band)), 0.02 * size(truth)),
        ),
        error: median(trusted.map(([, value, , truth]) => distance(value, truth) / size(truth))),
        width: median(trusted.map(([, , band, truth]) => Math.max(halves(band).re, halves(band).im) / size(truth))),
      };
      if (process.env.ZOLAB_TRIAL) console.log(family, name, JSON.stringify(found));
      // Behind a launch the comparison is right only at the low end of the band.
      const lowEndOnly = ["board", "necks"].includes(family) && name === "comparison";
      expect(found.trusted, name).toBeGreaterThan(lowEndOnly ? 0.02 : 0.85);
      expect(found.held, name).toBeGreaterThan(LEAST_HELD);
      expect(found.gross, name).toBeLessThan(0.003);
      expect(found.width, name).toBeLessThan({ ...WIDEST, ...WIDEST_OF[family] }[name]);
    }
  },
);
