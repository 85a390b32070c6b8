import { forms } from "../../../schema/resources/command-forms.js";
import type { ExtendedQosModeSpec } from "../../../schema/resources/classification.js";
import type { Feature, ResourceType } from "../../model/feature.js";
import { flagKind } from "../../model/flag.js";
import { RELOAD } from "../../model/object-kind.js";
import { ownRules } from "../../model/rule.js";
import { GLOBAL_SCOPE } from "../../model/scope.js";
import { dropCopiesOnSecondaries, readSetting } from "../../model/setting.js";
import { changesOfAll, isRemoval, portByPort, stepFor } from "../../model/step.js";
import { flagKinds, levelKinds, portClassificationResource, vlanPriorityResource } from "./class-resources.js";
import { dropPrecedences, priorities } from "./levels.js";
import { readRewrites, rewriteKind, tosMapsResource, tosTableKind } from "./tos-maps.js";
import { markKind, tosPolicyResource, trustKind } from "./tos.js";

// What other folders may use of this feature.
export { dropPrecedences, priorities } from "./levels.js";
export { cvlanPcpKind, fieldForceKinds, useDeiKind } from "./port-flags.js";
export { rewriteKind, tosTableKind } from "./tos-maps.js";
export { markKind, trustKind } from "./tos.js";

const extendedModeKind = flagKind({
  what: "extended QoS mode",
  line: "extended-qos-mode",
  form: forms.extendedQosMode,
  followUp: RELOAD,
});

const extendedModeResource: ResourceType<ExtendedQosModeSpec> = {
  name: "ExtendedQosMode",
  compile: ({ enabled = true }, out) => out.add(extendedModeKind, { scope: GLOBAL_SCOPE, on: enabled }),
  import: ({ qos }) => qos.all(extendedModeKind).map(() => ({ name: "mode", spec: { enabled: true } })),
};

/** The levels and tables, which the forces and marks of `actionKinds` put to use. */
const valueKinds = [...levelKinds, tosTableKind, rewriteKind, trustKind];
const actionKinds = [...flagKinds, markKind, extendedModeKind];

export const classification: Feature = {
  resources: [
    portClassificationResource,
    vlanPriorityResource,
    tosPolicyResource,
    tosMapsResource,
    extendedModeResource,
  ],
  rules: ownRules([...valueKinds, ...actionKinds]),
  read: (words, scope, reader) =>
    readSetting([...actionKinds, ...valueKinds], words, scope, reader) || readRewrites(words.rewind(), scope, reader),

  // The members of a LAG must agree in these settings, so a configuration may show them on each (p.50; Switching Guide
  // p.146).
  finishReading: (reader) =>
    dropCopiesOnSecondaries(
      [...levelKinds, priorities.forceKind, dropPrecedences.forceKind, trustKind, markKind],
      reader,
    ),

  // Remove a force before its value, and add it after its value. Otherwise traffic is forced to 0 in between.
  steps(running, desired) {
    const actions = changesOfAll(actionKinds, running, desired);
    const values = changesOfAll(valueKinds, running, desired);
    return portByPort([...actions.filter(isRemoval), ...values, ...actions.filter((change) => !isRemoval(change))]).map(
      stepFor,
    );
  },
};
