import { limits } from "../../../schema/resources/limits.js";
import { remembering } from "../../../schema/values/collections.js";
import type { Port } from "../../../schema/values/ports.js";
import type { PolicerQueue } from "../../../schema/resources/policing.js";
import { type AclName, aclNamed } from "../../model/acl.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { LineReaders } from "../../model/feature.js";
import type { ObjectKind } from "../../model/object-kind.js";
import { requirePort } from "../../model/scope.js";
import { readSetting } from "../../model/setting.js";
import type { Words } from "../../model/words.js";
import { bumKind, readBum } from "./bum.js";
import { arpPolicerKind, cpuCopyKind } from "./cpu-policers.js";
import { readQosPolicy } from "./mode.js";
import { type Meter, type Policer, policerKind } from "./policer.js";
import {
  type Bucket,
  excessActions,
  type Marks,
  policyMapKey,
  policyMapKind,
  withoutEmptyExcess,
} from "./policy-map.js";
import { strictAclKind } from "./strict-acl.js";
import { readVlanGroup } from "./vlan-group.js";

function readBucket(words: Words, burstKeyword: string): Bucket {
  const rate = { bps: words.amount("the rate") };
  words.expect(burstKeyword);
  return { rate, burstBytes: words.amount("the burst") };
}

function readMeterLine(words: Words, name: string, reader: ConfigReader): boolean {
  reader.belongsTo(policyMapKey(name));
  if (!words.take("cir")) return false;
  const committed = readBucket(words, "cbs");
  const excess = words.take("eir") ? readBucket(words, "ebs") : undefined;
  const marks: Marks = {};
  while (words.next !== undefined) {
    const { action } =
      excessActions.find(({ keyword }) => words.take(keyword, 9)) ?? words.fail("eir or an excess action");
    marks[action] = words.within(limits[action]);
  }
  const map = withoutEmptyExcess({ name, committed, excess, marks });
  for (const field of ["cir", "cbs", "eir", "ebs", "excess"]) reader.put(policyMapKind, map, field);
  return true;
}

function readQueue(words: Words): PolicerQueue | undefined {
  return words.take("priority") ? words.oneOf(["q0", "q1", "q2", "q3"] as const) : undefined;
}

/** The customers on one tariff share one value. */
const directMeter = remembering((bps: number) => {
  return remembering((burstBits: number): Meter => ({ kind: "direct", rate: { bps }, burstBits }), 16);
}, 1000);

function readMeter(words: Words): Meter {
  if (words.take("policy-map", 3)) return { kind: "shared", policyMap: words.word("the policy map's name") };
  return directMeter(words.amount("the rate"))(words.amount("the burst"));
}

function readAcl(words: Words): AclName {
  if (words.take("name")) {
    const family = words.oneOf(["ipv4", "ipv6"], 4);
    const id = words.word("the ACL's name");
    return family === "ipv6" ? { family, id } : aclNamed(id);
  }
  const isLayer2 = Number(words.next) >= limits.layer2Acl.min;
  return aclNamed(String(words.within(isLayer2 ? limits.layer2Acl : limits.ipv4Acl)));
}

function readMatch(words: Words): Partial<Policer> {
  const vrf = words.take("vrf") ? words.word("the VRF's name") : undefined;
  if (words.take("access-group", 3)) return { vrf, acl: readAcl(words) };
  if (vrf !== undefined) words.expect("access-group");
  if (words.take("group")) return { vlanGroup: words.amount("the group's number") };
  const priority = readQueue(words);
  return { priority, vlan: words.take("vlan-id", 4) ? words.within(limits.vlan) : undefined };
}

function readPolicer(words: Words, port: Port, isNegated: boolean, reader: ConfigReader): void {
  const store = <Value>(kind: ObjectKind<Value>, value: Value): void =>
    isNegated ? reader.remove(kind.key(value)) : reader.putOnce(kind, value);
  const direction = words.oneOf(["input", "output"], 2);
  const bum = readBum(words, port, direction);
  if (bum) return store(bumKind, bum);
  const { vlan, vlanGroup, acl, vrf, priority = readQueue(words) } = readMatch(words);
  const meter = readMeter(words);
  words.end();
  store(policerKind, { port, direction, priority, vlan, vlanGroup, acl, vrf, meter });
}

function readPolicyMap(words: Words, reader: ConfigReader): boolean {
  const isNegated = words.take("no");
  if (!words.take("policy-map")) return false;
  const name = words.word("the policy map's name");
  if (name === "multicast" && words.next !== undefined) return false;
  words.end();
  if (isNegated) reader.remove(policyMapKey(name));
  else {
    reader.put(policyMapKind, reader.get(policyMapKind, policyMapKey(name)) ?? { name, marks: {} });
    reader.enter((line) => readMeterLine(line, name, reader));
  }
  return true;
}

/** Whether a VE takes other policers is not known, but it takes no Layer 2 ACL (Security Guide p.74). */
const hasLayer2Acl = ({ text }: Words): boolean =>
  aclNamed(/\sacc\S*\s+(\d+)/i.exec(text)?.[1] ?? "").family === "layer2";

export const policingReaders: LineReaders = {
  read(words, scope, reader) {
    const isNegated = words.take("no");
    if (words.take("rate-limit", 4) && !words.take("strict-acl", 3)) {
      if (scope.kind === "ve" && !hasLayer2Acl(words)) return false;
      readPolicer(words, requirePort(scope, "a policer"), isNegated, reader);
      return true;
    }
    if (readSetting([strictAclKind, arpPolicerKind, cpuCopyKind], words, scope, reader)) return true;
    return (
      scope.kind === "global" &&
      [readPolicyMap, readVlanGroup, readQosPolicy].some((read) => read(words.rewind(), reader))
    );
  },
};
