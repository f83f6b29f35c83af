/** Where a kit's networks come from: files, or arrays in the kit itself. */

import type { Block } from "../../formats/networks.js";
import { chosenBlock, parseBlocks } from "../../formats/networks.js";
import type { FourPort } from "../../formats/touchstone/four-port.js";
import { networkOfMatrices } from "../../formats/touchstone/four-port.js";
import type { Network } from "../../formats/touchstone/network.js";
import type { Kit, NetworkKeys } from "../../scenario/kit-schema.js";
import type { NetworkData } from "../../scenario/network-data.js";
import { fileSystemOf, placeOf } from "../../scenario/settings.js";
import type { Path } from "../../schema/fields.js";
import { pathText, valueAt } from "../../schema/paths.js";

export interface NetworkSource {
  /** A file's path, or the name of the arrays. */
  name: string;
  /** Where the kit names it, for messages. */
  place: string;
  /** Equal for two sources that are the same block of the same file, so that it is read once. */
  identity: string | NetworkData;
  /** The one network that a standard must be. */
  open(): Network | FourPort;
  /** Every network that it holds. */
  openAll(): Block[];
}

function networkOf({ frequency, s, reference }: NetworkData, name: string): Network | FourPort {
  const references = Array.isArray(reference) ? reference : s[0].map(() => reference);
  const points = s.map((matrix, at) => ({ frequency: frequency[at], s: matrix, references }));
  return networkOfMatrices({ file: name, warnings: [], statesReference: true }, points, "pseudo");
}

/** The networks that one block of a kit names, files first. None if the kit has no such block. */
export function sourcesAt(kit: Kit, path: Path): NetworkSource[] {
  const { file, files, data, block } = (valueAt(kit, path) ?? {}) as NetworkKeys;
  const place = placeOf(kit, [...path, files ? "files" : "file"]);
  const ofFiles = (files ?? (file ? [file] : [])).map((name) => {
    const openAll = (): Block[] => parseBlocks(fileSystemOf(kit).readText(name, place), name);
    const open = (): Network | FourPort => chosenBlock(openAll(), block, name, place);
    return { name, place, identity: JSON.stringify([name, block]), open, openAll };
  });
  const ofArrays = [data ?? []].flat().map((arrays, at) => {
    const arraysPath = [...path, "data", ...(Array.isArray(data) ? [at] : [])];
    const name = arrays.name || pathText(arraysPath);
    const open = (): Network | FourPort => networkOf(arrays, name);
    return {
      name,
      place: placeOf(kit, arraysPath),
      identity: arrays,
      open,
      openAll: () => [{ label: "", network: open() }],
    };
  });
  return [...ofFiles, ...ofArrays];
}
