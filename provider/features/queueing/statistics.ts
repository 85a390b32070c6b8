import { forms } from "../../../schema/resources/command-forms.js";
import type { QosStatisticsSpec } from "../../../schema/resources/queueing.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { ResourceType } from "../../model/feature.js";
import { asFlag, type Flag, flagKind } from "../../model/flag.js";
import type { Rule } from "../../model/rule.js";
import { GLOBAL_SCOPE, type Scope } from "../../model/scope.js";
import { declarer, readSetting } from "../../model/setting.js";
import type { Words } from "../../model/words.js";

const STATISTICS: Scope = { kind: "block", header: "statistics" };

export const qosStatisticsKind = flagKind({
  what: "collection of QoS counters",
  line: "enable-qos-statistics",
  form: forms.qosStatistics,
});

const countersAreOff: Rule<Flag> = {
  code: "NO_EFFECT",
  *check(_, { qos }) {
    if (qosStatisticsKind.isOn(qos)) return;
    const message = 'The np-qos-stat MIB has nothing to show without "enable-qos-statistics" (QoS guide p.150).';
    yield { severity: "warning", message, hint: "Set priorities: true as well." };
  },
};

const snmpKind = flagKind({
  what: "SNMP access to QoS counters",
  line: "snmp-server enable mib np-qos-stat",
  form: forms.snmpStatistics,
  rules: [countersAreOff],
});

export const voqKind = flagKind({
  what: "collection of VOQ counters",
  line: "tm-voq-collection",
  form: forms.voqStatistics,
  place: STATISTICS,
});

export const statisticsKinds = [qosStatisticsKind, snmpKind, voqKind];

export function readStatistics(words: Words, reader: ConfigReader): boolean {
  if (!words.take("statistics", 6) || words.next !== undefined) return false;
  reader.enter((line) => readSetting([voqKind], line, STATISTICS, reader));
  return true;
}

export const statisticsResource: ResourceType<QosStatisticsSpec> = {
  name: "QosStatistics",

  compile(spec, out) {
    out.atLeastOne(spec, ["priorities", "snmp", "voq"]);
    declarer(out, GLOBAL_SCOPE)(qosStatisticsKind, asFlag(spec.priorities), "priorities");
    declarer(out, GLOBAL_SCOPE)(snmpKind, asFlag(spec.snmp), "snmp");
    declarer(out, STATISTICS)(voqKind, asFlag(spec.voq), "voq");
  },

  import({ qos }) {
    const [priorities, snmp, voq] = statisticsKinds.map((kind) => kind.isOn(qos) || undefined);
    return (priorities ?? snmp ?? voq) ? [{ name: "statistics", spec: { priorities, snmp, voq } }] : [];
  },
};
