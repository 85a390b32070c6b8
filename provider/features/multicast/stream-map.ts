import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import { type AclName, aclNamed, describeAcl } from "../../model/acl.js";
import { clause } from "../../model/command.js";
import { emptyAcl, missingAcl, unused, zeroRate } from "../../model/common-rules.js";
import type { Rule } from "../../model/rule.js";
import { placeOf, type Scope, wrongMode } from "../../model/scope.js";
import { type Setting, settingKind } from "../../model/setting.js";
import type { Words } from "../../model/words.js";

export interface StreamMap extends Setting {
  readonly name: string;
  readonly cirKbps?: number;
  readonly cbsBytes?: number;
  readonly priority?: number;
  readonly queueType?: number;
}

export const streamMapKey = (name: string): string => `multicast policy map ${name}`;

function readValue(words: Words): Partial<StreamMap> | undefined {
  if (words.take("cir")) return { cirKbps: words.amount("the rate") };
  if (words.take("cbs")) return { cbsBytes: words.amount("the burst") };
  if (words.take("priority")) return { priority: words.within(limits.priority) };
  return words.take("queue-type", 3) ? { queueType: words.within(limits.multicastQueueType) } : undefined;
}

export const streamMapKind = settingKind<StreamMap>({
  key: ({ name }) => streamMapKey(name),
  name: ({ name }) => name,
  rules: [
    { code: "ZERO_POLICER", check: ({ cirKbps }) => zeroRate(cirKbps, "cir") },
    { code: "UNBOUND", check: ({ name }, router) => unused(streamMapKey(name), router, "a binding") },
  ],
  line: ({ name, cirKbps, cbsBytes, priority, queueType }) =>
    `policy-map multicast ${name}` +
    (clause("cir", cirKbps) + clause("cbs", cbsBytes) + clause("priority", priority) + clause("queue-type", queueType)),
  removal: ({ name }) => ({ text: `no policy-map multicast ${name}`, form: forms.multicastMap }),
  form: () => forms.multicastMap,
  // The defaults are not known, so the router may print a value that we did not send.
  mayAdjust: (sent, actual) =>
    (["cirKbps", "cbsBytes", "priority", "queueType"] as const).every((key) =>
      [undefined, actual[key]].includes(sent[key]),
    ),
  read(words, scope, reader) {
    if (scope.kind !== "global" || !words.takeAll(["policy-map", "multicast"])) return undefined;
    let map: StreamMap = { scope, name: words.word("the map's name") };
    reader.belongsTo(streamMapKey(map.name));
    for (let value; (value = readValue(words));) map = { ...map, ...value };
    return map;
  },
});

export interface StreamBinding extends Setting {
  readonly map: string;
  readonly acl: AclName;
}

const isSnooping = ({ kind }: Scope): boolean => kind === "vlan" || kind === "vpls";

const aclIsForLayer2: Rule<StreamBinding> = {
  code: "OUT_OF_RANGE",
  *check({ acl }) {
    if (acl.family !== "layer2") return;
    yield {
      message: `Streams are picked by an IP ACL, not by ${describeAcl(acl)} (QoS guide p.136).`,
      hint: "Use 1 to 199, or a name.",
      field: "acl",
    };
  },
};

export const streamBindingKind = settingKind<StreamBinding>({
  key: ({ scope, map, acl }) => `binding of ${streamMapKey(map)} to ${describeAcl(acl)}${placeOf(scope)}`,
  isBinding: true,
  references: ({ map }) => [streamMapKey(map)],
  rules: [
    aclIsForLayer2,
    { code: "UNKNOWN_ACL", check: ({ acl }, router) => missingAcl(acl, router) },
    { code: "EMPTY_ACL", check: ({ acl }, router) => emptyAcl(acl, router) },
  ],
  line: ({ scope, map, acl }) =>
    `${acl.family === "ipv6" ? "ipv6" : "ip"} multicast${isSnooping(scope) ? "" : "-routing"} policy-map ${map} ${acl.id}`,
  form: ({ scope }) => (isSnooping(scope) ? forms.snoopingBinding : forms.routingBinding),
  read(words, scope) {
    const protocol = words.takeOneOf(["ip", "ipv6"], 4);
    const keyword = protocol && words.takeOneOf(["multicast", "multicast-routing"]);
    if (!keyword || !words.take("policy-map", 3)) return undefined;
    if (keyword === "multicast" && !isSnooping(scope)) throw wrongMode("a snooping binding", ["vlan", "vpls"]);
    if (keyword !== "multicast" && scope.kind !== "global" && scope.kind !== "vrf") return undefined;
    const [map, id] = [words.word("the map's name"), words.word("the ACL")];
    return { scope, map, acl: protocol === "ipv6" ? { family: protocol, id } : aclNamed(id) };
  },
});
