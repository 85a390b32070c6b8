import { limits } from "../../../schema/resources/limits.js";
import type { Port } from "../../../schema/values/ports.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { LineReaders } from "../../model/feature.js";
import { requirePort } from "../../model/scope.js";
import { LineError, type Words } from "../../model/words.js";
import { treeBindingKind } from "./binding.js";
import {
  treeBindingKey,
  depthOf,
  type Flow,
  flowField,
  type Match,
  nodeField,
  type NodePolicy,
  type NodeSettings,
  hqosPolicyKey,
  type Scheduler,
  type Shaper,
} from "./model.js";
import { hqosPolicyKind } from "./policy.js";
import { readSpareSetting } from "./spares/read.js";

const LEVELS = ["level-0", "level-1", "level-2", "level-3"];

function readShaper(words: Words): [part: "rate" | "burst", Shaper] | undefined {
  if (words.take("shaper-rate")) return ["rate", { rateKbps: words.amount("the rate") }];
  return words.take("shaper-burst-size", 8) ? ["burst", { burstKb: words.amount("the burst") }] : undefined;
}

function readFlow(words: Words): Flow {
  const name = words.word("the flow's name");
  words.expect("scheduler-input");
  const input = words.within(limits.hqosInput);
  // Where the router prints the weight is not known.
  const weightBefore = words.option("weight", limits.hqosWeight);
  words.expect("scheduler-policy");
  const child = words.word("the policy's name");
  return { name, input, child, weight: weightBefore ?? words.option("weight", limits.hqosWeight) };
}

function readSchedulerLine(words: Words, scheduler: Scheduler): [field: string, Partial<NodePolicy>] | undefined {
  if (words.take("scheduler-flow")) {
    const flow = readFlow(words);
    return [flowField(flow.name), { scheduler: { ...scheduler, flows: [...scheduler.flows, flow] } }];
  }
  const keyword = words.takeOneOf(["scheduler-type", "scheduler-type-other"]);
  if (!keyword) return undefined;
  const type = words.oneOf(["strict", "weighted", "mixed"]);
  return ["scheduler", { scheduler: { ...scheduler, type, isOther: keyword === "scheduler-type-other" } }];
}

function readPolicyLine(words: Words, name: string, reader: ConfigReader): boolean {
  reader.belongsTo(hqosPolicyKey(name));
  const policy = reader.get(hqosPolicyKind, hqosPolicyKey(name)) ?? { name };
  const [field, change] = readShaper(words) ?? (policy.scheduler && readSchedulerLine(words, policy.scheduler)) ?? [];
  if (!change) return false;
  words.end();
  reader.put(hqosPolicyKind, { ...policy, ...change }, field);
  return true;
}

function readPolicyHeader(words: Words): NodePolicy | undefined {
  if (words.take("queue-policy")) return { name: words.word("the policy's name") };
  if (!words.take("scheduler-policy")) return undefined;
  const name = words.word("the policy's name");
  words.expect("level");
  // The default type is not known. Strict is assumed, and a new policy is always sent its type.
  return { name, scheduler: { level: LEVELS.indexOf(words.oneOf(LEVELS)), type: "strict", isOther: false, flows: [] } };
}

function readMatch(words: Words): Match {
  if (words.oneOf(["vlan", "other"]) === "other") return "other";
  const vlan = words.within(limits.vlan);
  const innerVlan = words.option("inner-vlan", limits.vlan);
  return { vlan, innerVlan, isid: innerVlan === undefined ? words.option("isid", limits.isid) : undefined };
}

function readNodeLine(words: Words, port: Port, reader: ConfigReader): void {
  reader.belongsTo(treeBindingKey(port));
  const path = words.word("the node's path");
  const settings: [part: "match" | "rate" | "burst", NodeSettings][] = [];
  do {
    settings.push(
      words.take("match")
        ? ["match", { match: readMatch(words) }]
        : (readShaper(words) ?? words.fail("match or a shaper")),
    );
  } while (words.next !== undefined);

  const ofBinding = settings.filter((setting) => !readSpareSetting(port, path, setting, reader));
  if (ofBinding.length === 0) return;
  const binding = reader.get(treeBindingKind, treeBindingKey(port));
  if (!binding) {
    throw new LineError(
      "INVALID_COMMAND",
      `Port ${port} has no HQoS policy to map to.`,
      'Put "hqos service-policy output" first.',
    );
  }
  const nodes = new Map(binding.nodes);
  for (const [part, values] of ofBinding) {
    if (values.match && nodes.get(path)?.match)
      throw new LineError("DUPLICATE_OBJECT", `${path} has a match already.`, "Keep one.");
    reader.put(
      treeBindingKind,
      { ...binding, nodes: nodes.set(path, { ...nodes.get(path), ...values }) },
      nodeField(path, part),
    );
  }
}

function readPolicy(words: Words, reader: ConfigReader): boolean {
  const policy = words.take("hqos") ? readPolicyHeader(words) : undefined;
  if (!policy) return false;
  words.end();
  const earlier = reader.get(hqosPolicyKind, hqosPolicyKey(policy.name));
  if (!earlier || depthOf(earlier) !== depthOf(policy)) reader.putOnce(hqosPolicyKind, policy);
  reader.enter((line) => readPolicyLine(line, policy.name, reader));
  return true;
}

export const hqosReaders: LineReaders = {
  read(words, scope, reader) {
    if (words.take("hqos-map")) readNodeLine(words, requirePort(scope, '"hqos-map"'), reader);
    else if (words.takeAll(["hqos", "service-policy"])) {
      const port = requirePort(scope, '"hqos service-policy"');
      words.expect("output");
      const root = words.word("the policy's name");
      words.end();
      reader.putOnce(treeBindingKind, { port, root, nodes: new Map() });
    } else return scope.kind === "global" && readPolicy(words, reader);
    return true;
  },
};
