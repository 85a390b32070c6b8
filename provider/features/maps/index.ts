import type { Feature } from "../../model/feature.js";
import { ownRules } from "../../model/rule.js";
import { around, type Change, changesOf, stepFor } from "../../model/step.js";
import { mapBindingKind, type EncodeSwitch, isOnByDefault, encodeSwitchKind } from "./binding.js";
import { compileDecodeMap, compileEncodePolicy } from "./compile.js";
import { importDecodeMaps, importEncodePolicies } from "./import.js";
import { mapKind } from "./map.js";
import { mapReaders } from "./read.js";

// What other folders may use of this feature.
export { mapBindingKind, isOnByDefault, encodeSwitchKey, encodeSwitchKind } from "./binding.js";
export { cellField, type MapIdentity, mapKey, mapKind, type QosMap } from "./map.js";
export {
  asBuiltIn,
  classOf,
  defaultCell,
  defaultTable,
  DROP_PRECEDENCES,
  dropPrecedenceOf,
  headerFields,
  type MapDirection,
  priorityOf,
} from "./tables.js";

function turnsOn({ from, to }: Change<EncodeSwitch>): boolean {
  return to?.on ?? (from !== undefined && isOnByDefault(from.field));
}

export const maps: Feature = {
  ...mapReaders,
  resources: [
    { name: "DecodeMap", compile: compileDecodeMap, import: importDecodeMaps },
    { name: "EncodePolicy", compile: compileEncodePolicy, import: importEncodePolicies },
  ],
  rules: ownRules([mapKind, mapBindingKind, encodeSwitchKind]),

  // Encoding goes off before the bindings move and on after, so that no packet is marked by a map not meant for it.
  steps(running, desired) {
    const switches = changesOf(encodeSwitchKind, running, desired);
    return around(changesOf(mapKind, running, desired), [
      ...switches.filter((change) => !turnsOn(change)).map(stepFor),
      ...changesOf(mapBindingKind, running, desired).map(stepFor),
      ...switches.filter(turnsOn).map(stepFor),
    ]);
  },
};
