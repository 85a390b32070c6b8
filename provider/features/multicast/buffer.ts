import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { MulticastBufferSpec } from "../../../schema/resources/multicast.js";
import type { ResourceType } from "../../model/feature.js";
import { importByPort } from "../../model/import-ports.js";
import { onPort, placeOf, portOf } from "../../model/scope.js";
import { declarer, type Setting, settingKind } from "../../model/setting.js";

interface MulticastBuffer extends Setting {
  readonly guaranteed: number;
  readonly bestEffort: number;
}

export const bufferKind = settingKind<MulticastBuffer>({
  key: ({ scope }) => `multicast egress buffer${placeOf(scope)}`,
  line: ({ guaranteed, bestEffort }) => `qos multicast egress-max-buffer port ${guaranteed} ${bestEffort}`,
  form: () => forms.multicastBuffer,
  // The whole grammar is unverified, so another form of it is left alone, not refused.
  read: (words, scope) =>
    scope.kind === "port" &&
    words.takeAll(["qos", "multicast", "egress-max-buffer", "port"]) &&
    /^\d+ \d+$/.test(words.rest)
      ? { scope, guaranteed: words.within(limits.multicastBuffer), bestEffort: words.within(limits.multicastBuffer) }
      : undefined,
});

export const bufferResource: ResourceType<MulticastBufferSpec> = {
  name: "MulticastBuffer",
  compile({ ports, guaranteed, bestEffort }, out) {
    for (const [port, at] of out.ports(ports, "ports"))
      declarer(out, onPort(port), at)(bufferKind, { guaranteed, bestEffort });
  },
  import: ({ qos, hardware }) =>
    importByPort(
      qos.all(bufferKind).map(({ scope, ...percentages }) => [portOf(scope), percentages]),
      hardware,
      ({ guaranteed, bestEffort }) => `${guaranteed}-and-${bestEffort}`,
    ),
};
