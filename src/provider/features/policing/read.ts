import { limits } from "../../../schema/limits.js";
import type { Port } from "../../../schema/ports.js";
import type { PolicerQueue } from "../../../schema/specs/policing.js";
import type { ConfigReader } from "../config-reader.js";
import type { LineReaders } from "../feature.js";
import { LineError, type Words } from "../words.js";
import { type Meter, policerKind } from "./policer.js";
import { type Bucket, excessActions, type Marks, policyMapKey, policyMapKind } from "./policy-map.js";

/** BUM, VLAN group, VRF, strict, named and Layer 2 ACL policers, and the switch of priority-based policing. */
const OTHER_POLICERS =
  /^\S+\s+(?:strict|internal|\S+\s+(?:broad|unknown|multi|group|vrf|access-g\S*\s+(?:name|(?:[4-9]|1[0-3])\d\d\s)))/i;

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
  for (const field of ["cir", "cbs", "eir", "ebs", "excess"])
    reader.put(policyMapKind, { name, committed, excess, marks }, field);
  return true;
}

function readQueue(words: Words): PolicerQueue | undefined {
  return words.take("priority") ? words.oneOf(["q0", "q1", "q2", "q3"] as const) : undefined;
}

function readMeter(words: Words): Meter {
  if (words.take("policy-map", 3)) return { kind: "shared", policyMap: words.word("the policy map's name") };
  return { kind: "direct", rate: { bps: words.amount("the rate") }, burstBits: words.amount("the burst") };
}

function readPolicer(words: Words, port: Port | undefined, reader: ConfigReader): boolean {
  if (!words.take("rate-limit", 4)) return false;
  if (!port)
    throw new LineError("WRONG_MODE", "A policer belongs on an Ethernet port.", 'Put it under "interface ethernet".');
  if (OTHER_POLICERS.test(words.text)) return false;

  const direction = words.oneOf(["input", "output"], 2);
  const acl = words.option("access-group", limits.ipv4Acl);
  const queueBeforeVlan = readQueue(words);
  const vlan = acl === undefined && words.take("vlan-id", 4) ? words.within(limits.vlan) : undefined;
  const priority = queueBeforeVlan ?? readQueue(words);
  const meter = readMeter(words);
  words.end();
  reader.putOnce(policerKind, { port, direction, priority, vlan, acl, meter });
  return true;
}

export const policingReaders: LineReaders = {
  readGlobal(words, reader) {
    if (!words.take("policy-map")) return readPolicer(words, undefined, reader);
    const name = words.word("the policy map's name");
    if (name === "multicast" && words.next !== undefined) return false;
    words.end();
    if (!reader.get(policyMapKind, policyMapKey(name))) reader.put(policyMapKind, { name, marks: {} });
    reader.enter((line) => readMeterLine(line, name, reader));
    return true;
  },
  readInterface: readPolicer,
};
