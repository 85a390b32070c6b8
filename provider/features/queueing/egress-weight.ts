import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { EgressWeightSpec } from "../../../schema/resources/queueing.js";
import type { ResourceType } from "../../model/feature.js";
import { importByPort } from "../../model/import-ports.js";
import { onPort, placeOf, portOf, requirePort } from "../../model/scope.js";
import { declarer, type Setting, settingKind } from "../../model/setting.js";

interface EgressWeight extends Setting {
  readonly unicast: number;
  readonly multicast: number;
}

export const egressWeightKind = settingKind<EgressWeight>({
  key: ({ scope }) => `egress weights${placeOf(scope)}`,
  line: ({ unicast, multicast }) => `qos egress-weight unicast ${unicast} multicast ${multicast}`,
  form: () => forms.egressWeight,
  read(words, scope) {
    if (!words.takeAll(["qos", "egress-weight"])) return undefined;
    requirePort(scope, '"qos egress-weight"');
    const weightOf = (keyword: string): number =>
      words.option(keyword, limits.egressWeight) ?? words.fail(`"${keyword}"`);
    return { scope, unicast: weightOf("unicast"), multicast: weightOf("multicast") };
  },
});

export const egressWeightResource: ResourceType<EgressWeightSpec> = {
  name: "EgressWeight",
  compile({ ports, unicast, multicast }, out) {
    for (const [port, at] of out.ports(ports, "ports"))
      declarer(out, onPort(port), at)(egressWeightKind, { unicast, multicast });
  },
  import: ({ qos, hardware }) =>
    importByPort(
      qos.all(egressWeightKind).map(({ scope, ...weights }) => [portOf(scope), weights]),
      hardware,
      ({ unicast, multicast }) => `${unicast}-to-${multicast}`,
    ),
};
