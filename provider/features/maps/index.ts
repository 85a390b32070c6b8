import type { Feature } from "../../model/feature.js";
import { around, type Change, changesOf, stepFor } from "../../model/step.js";
import { bindingKind, type EncodeSwitch, isOnByDefault, switchKind } from "./binding.js";
import { compileDecodeMap, compileEncodePolicy } from "./compile.js";
import { importDecodeMaps, importEncodePolicies } from "./import.js";
import { mapKind } from "./map.js";
import { mapReaders } from "./read.js";

function turnsOn({ from, to }: Change<EncodeSwitch>): boolean {
  return to?.on ?? (from !== undefined && isOnByDefault(from.field));
}

export const maps: Feature = {
  ...mapReaders,
  resources: [
    { name: "DecodeMap", compile: compileDecodeMap, import: importDecodeMaps },
    { name: "EncodePolicy", compile: compileEncodePolicy, import: importEncodePolicies },
  ],

  // Encoding goes off before the bindings move and on after, so that no packet is marked by a map not meant for it.
  steps(running, desired) {
    const switches = changesOf(switchKind, running, desired);
    return around(changesOf(mapKind, running, desired), [
      ...switches.filter((change) => !turnsOn(change)).map(stepFor),
      ...changesOf(bindingKind, running, desired).map(stepFor),
      ...switches.filter(turnsOn).map(stepFor),
    ]);
  },
};
