/** What the + key offers. */

import { stringify } from "yaml";
import { InputError } from "../../base/errors.js";
import { lengthText } from "../../base/text.js";
import type { Draft } from "../../catalogue/editing/draft.js";
import { isKit, withEdit } from "../../catalogue/editing/draft.js";
import type { LineSettings } from "../../lines/index.js";
import { LINE_MODELS } from "../../lines/index.js";
import { schemaOf } from "../../scenario/settings.js";
import type { Offer } from "../../schema/offers.js";
import { offersIn } from "../../schema/offers.js";
import { pathText, valueAt } from "../../schema/paths.js";

export interface Addition extends Offer {
  /** As the = key would take it. */
  label: string;
}

/** Only what this file accepts. */
export function additionsTo(draft: Draft): Addition[] {
  const { settings } = draft;
  const linePath = isKit(settings) ? ["fit", "line"] : ["line"];
  const line = valueAt(settings, linePath) as LineSettings | undefined;
  const length = line?.length ? { length: lengthText(line.length) } : {};
  const models = LINE_MODELS.filter(({ name, example }) => line && name !== line.model && !("file" in example)).map(
    ({ name, example, help }): Offer => ({ path: linePath, value: { model: name, ...length, ...example }, help }),
  );
  return [...offersIn(schemaOf(settings), settings), ...models].flatMap((offer) => {
    try {
      withEdit(draft, offer.path, offer.value);
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
    return [
      {
        ...offer,
        label: `${pathText(offer.path)}=${stringify(offer.value, { collectionStyle: "flow", lineWidth: 0 }).trim()}`,
      },
    ];
  });
}
