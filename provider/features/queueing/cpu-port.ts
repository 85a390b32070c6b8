import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { CpuPortSpec } from "../../../schema/resources/queueing.js";
import { formatKbps } from "../../../schema/values/units.js";
import { GLOBAL } from "../../model/command.js";
import { outsideLimit, unsupportedForm } from "../../model/common-rules.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { ResourceType } from "../../model/feature.js";
import type { KindWithRules } from "../../model/rule.js";
import type { Words } from "../../model/words.js";

const HEADER = "cpu-port";
const KEY = "QoS of the CPU port";

interface CpuPort {
  readonly rateKbps?: number;
}

export const cpuPortKind: KindWithRules<CpuPort> = {
  key: () => KEY,
  rules: [
    { code: "UNSUPPORTED_PLATFORM", check: (_, { hardware }) => unsupportedForm(forms.cpuPort, HEADER, hardware) },
    { code: "OUT_OF_RANGE", check: ({ rateKbps }) => outsideLimit(rateKbps, limits.cpuShaper, "rate") },
  ],

  commands(from, to) {
    const [mode, form] = [[HEADER], forms.cpuPort];
    if (!to) return from ? [{ mode: GLOBAL, text: `no ${HEADER}`, form }] : [];
    if (from?.rateKbps === to.rateKbps) return from ? [] : [{ mode, form }];
    const text = to.rateKbps === undefined ? `no shaper ${String(from?.rateKbps)}` : `shaper ${to.rateKbps}`;
    return [{ mode, text, form }];
  },
};

function readCpuPortLine(words: Words, reader: ConfigReader): boolean {
  reader.belongsTo(KEY);
  const isNegated = words.take("no");
  // The grammar of the other schedulers is not known, so their lines are left alone.
  if (words.takeAll(["scheduler", "strict"])) return words.next === undefined;
  if (!words.take("shaper")) return false;
  const rateKbps = isNegated ? undefined : words.amount("the rate");
  if (!isNegated) words.end();
  reader.put(cpuPortKind, { rateKbps }, "rate");
  return true;
}

export function readCpuPort(words: Words, reader: ConfigReader): boolean {
  const isNegated = words.take("no");
  if (!words.take(HEADER)) return false;
  words.end();
  if (isNegated) reader.remove(KEY);
  else {
    reader.put(cpuPortKind, reader.get(cpuPortKind, KEY) ?? {});
    reader.enter((line) => readCpuPortLine(line, reader));
  }
  return true;
}

export const cpuPortResource: ResourceType<CpuPortSpec> = {
  name: "CpuPort",
  compile: ({ rate }, out) => out.add(cpuPortKind, { rateKbps: out.kbps(rate, ["rate"]) }),
  import: ({ qos }) =>
    qos.all(cpuPortKind).map(({ rateKbps }) => ({ name: "cpu", spec: { rate: formatKbps(rateKbps) } })),
};
