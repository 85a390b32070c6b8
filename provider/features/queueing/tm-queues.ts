import { forms } from "../../../schema/resources/command-forms.js";
import type { TmQueuesSpec } from "../../../schema/resources/queueing.js";
import type { ResourceType } from "../../model/feature.js";
import { RELOAD } from "../../model/object-kind.js";
import type { QosConfig } from "../../model/qos-config.js";
import { GLOBAL_SCOPE } from "../../model/scope.js";
import { type Setting, settingKind } from "../../model/setting.js";

const KEY = "setting of four TM queues";

export const hasFourQueues = (qos: QosConfig): boolean => qos.objects.has(KEY);

export const tmQueuesKind = settingKind<Setting & Pick<TmQueuesSpec, "count">>({
  key: () => KEY,
  isDefault: ({ count }) => count === 8,
  followUp: RELOAD,
  line: ({ count }) => `system-init max-tm-queues ${count}`,
  removal: () => ({ text: "system-init max-tm-queues 8", form: forms.tmQueues }),
  form: () => forms.tmQueues,
  read(words, scope) {
    // The guide spells it both ways (pp.148-149).
    const isInit = scope.kind === "global" && (words.take("system-init") || words.takeAll(["system", "init"]));
    if (!isInit || !words.take("max-tm-queues")) return undefined;
    return { scope, count: words.oneOf(["4", "8"]) === "4" ? 4 : 8 };
  },
});

export const tmQueuesResource: ResourceType<TmQueuesSpec> = {
  name: "TmQueues",
  compile: ({ count }, out) => out.add(tmQueuesKind, { scope: GLOBAL_SCOPE, count }),
  import: ({ qos }) => qos.all(tmQueuesKind).map(({ count }) => ({ name: "queues", spec: { count } })),
};
