/** The sources that a device's own reading adds, after those of the kit's correction terms. */

import { recordOf, remembered } from "../../base/lists.js";
import type { Deviations, Side, SParameters } from "../../network/two-port.js";
import { ELEMENTS, S_KEYS, SIDES } from "../../network/two-port.js";
import { type SourceHandle, SourceList } from "../../uncertainty/sources.js";
import type { CorrectionTerms, Mechanism } from "./correction-terms.js";
import { numbered } from "./correction-terms.js";

export interface DeviceSources {
  noise: SParameters<SourceHandle>;
  crosstalk: SourceHandle;
  /** The errors of interpolating the kit's terms to a frequency that the kit does not have. */
  interpolation: Record<"gamma" | "zo", SourceHandle> & Record<Side, Deviations<SourceHandle>>;
  /** One for each source. */
  mechanisms: Mechanism[];
}

function allocated(first: number): DeviceSources {
  const list = new SourceList<Mechanism>(first);
  const ofNoise = { name: "noise", isOwn: true };
  const ofInterpolation = { name: "interpolation", isOwn: false };
  return {
    noise: recordOf(S_KEYS, () => list.complex(ofNoise)),
    crosstalk: list.complex({ name: "crosstalk", isOwn: true }),
    interpolation: {
      gamma: list.complex(ofInterpolation),
      zo: list.complex(ofInterpolation),
      ...recordOf(SIDES, () => recordOf(ELEMENTS, () => list.complex(ofInterpolation))),
    },
    mechanisms: [...new Set(list.names)].flatMap((kind) =>
      numbered(kind.name, list.names.filter((other) => other === kind).length, kind.isOwn),
    ),
  };
}

/** Every point of every device asks for these, and nearly always with the same count. */
const BY_SOURCE_COUNT = new Map<number, DeviceSources>();

export const deviceSourcesAfter = ({ sourceCount }: CorrectionTerms): DeviceSources =>
  remembered(BY_SOURCE_COUNT, sourceCount, () => allocated(sourceCount));
