import type { Feature } from "../../model/feature.js";
import { ownRules } from "../../model/rule.js";
import { readSetting } from "../../model/setting.js";
import { around, changesOf, changesOfAll, isRemoval, stepFor } from "../../model/step.js";
import { bufferKind, bufferResource } from "./buffer.js";
import { multicastShaperResource } from "./shaper-resource.js";
import { streamMapResource } from "./stream-map-resource.js";
import { streamBindingKind, streamMapKind } from "./stream-map.js";
import { dropCopiesOnSecondaries, readTmSetting } from "./traffic-manager-read.js";
import { tmSettingKind } from "./traffic-manager.js";
import { tuningKind, tuningResource } from "./tuning.js";

// What other folders may use of this feature.
export { streamBindingKind, streamMapKey, streamMapKind } from "./stream-map.js";
export { tmSettingKind } from "./traffic-manager.js";

const settingKinds = [bufferKind, streamMapKind, streamBindingKind, tuningKind];

export const multicast: Feature = {
  resources: [multicastShaperResource, bufferResource, streamMapResource, tuningResource],
  rules: ownRules([tmSettingKind, ...settingKinds]),
  read: (words, scope, reader) =>
    readTmSetting(words, scope, reader) || readSetting(settingKinds, words, scope, reader),
  finishReading: dropCopiesOnSecondaries,

  // An ACL leaves one map before it joins another, since it is not known whether it can be in two.
  steps(running, desired) {
    const bindings = changesOf(streamBindingKind, running, desired);
    const rebinding = [...bindings.filter(isRemoval), ...bindings.filter((change) => !isRemoval(change))];
    return [
      ...changesOfAll([tmSettingKind, bufferKind, tuningKind], running, desired).map(stepFor),
      ...around(changesOf(streamMapKind, running, desired), rebinding.map(stepFor)),
    ];
  },
};
