import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { PortShaperSpec } from "../../../schema/resources/queueing.js";
import { groupBy } from "../../../schema/values/collections.js";
import { clause } from "../../model/command.js";
import type { ResourceType } from "../../model/feature.js";
import { importByPort } from "../../model/import-ports.js";
import { onPort, placeOf, portOf, requirePort } from "../../model/scope.js";
import { type Setting, settingKind } from "../../model/setting.js";
import { shapedRate, stepAt, writeShapedRate } from "./shaper-rates.js";

export interface Shaper extends Setting {
  /** Left out for the whole port. */
  readonly priority?: number;
  /** As typed or printed. Whether a router prints the rounded rate is not known. */
  readonly bps: number;
  readonly isDeclared?: boolean;
}

export function shaperKey({ scope, priority }: Omit<Shaper, "bps">): string {
  return `shaper${clause("for priority", priority)}${placeOf(scope)}`;
}

/** How far a shaper may be from its rate (p.130). */
const ACCURACY = 0.03;

export const shaperKind = settingKind<Shaper>({
  key: shaperKey,
  line: ({ priority, bps }) => `qos shaper${clause("priority", priority)} ${bps}`,
  form: ({ priority }) => (priority === undefined ? forms.portShaper : forms.priorityShaper),
  read(words, scope) {
    if (!words.takeAll(["qos", "shaper"])) return undefined;
    requirePort(scope, '"qos shaper"');
    return { scope, priority: words.option("priority", limits.priority), bps: words.amount("the rate") };
  },

  satisfies({ bps: running }, { bps: desired, scope }, hardware) {
    const [held, wanted] = [running, desired].map((bps) => shapedRate(bps, scope, hardware));
    // Most increments are unverified, so a rate that is less than one above ours may be the router's rounding of it.
    return held === wanted || (running > desired && running - desired < stepAt(desired, hardware));
  },
  mayAdjust: (sent, actual, hardware) =>
    Math.abs(actual.bps - sent.bps) <= Math.max(sent.bps * ACCURACY, stepAt(actual.bps, hardware)),
});

export const shaperResource: ResourceType<PortShaperSpec> = {
  name: "PortShaper",

  compile(spec, out) {
    out.atLeastOne(spec, ["rate", "priorities"]);
    const rates = [
      ...(spec.rate === undefined ? [] : [{ priority: undefined, rate: spec.rate, at: ["rate"] }]),
      ...Object.entries(spec.priorities ?? {}).map(([key, rate]) => ({
        priority: Number(key),
        rate,
        at: ["priorities", key],
      })),
    ].map(({ rate, ...rest }) => ({ ...rest, bps: out.bps(rate, rest.at) }));
    for (const [port, portAt] of out.ports(spec.ports, "ports")) {
      for (const { priority, bps, at } of rates)
        out.add(shaperKind, { scope: onPort(port), priority, bps, isDeclared: true }, at, { port: portAt });
    }
  },

  import({ qos, hardware }) {
    const entries = [...groupBy(qos.all(shaperKind), ({ scope }) => portOf(scope))].map(([port, shapers]) => {
      const rates = shapers.map(
        ({ scope, priority = "rate", bps }) => [priority, writeShapedRate(bps, scope, hardware)] as const,
      );
      const { rate, ...priorities } = Object.fromEntries(rates);
      return [port, { rate, priorities: Object.keys(priorities).length > 0 ? priorities : undefined }] as const;
    });
    return importByPort(entries, hardware, ({ rate }) => rate ?? "priorities");
  },
};
