import type { MulticastShaperSpec } from "../../../schema/resources/multicast.js";
import { formatKbps } from "../../../schema/values/units.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Compilation } from "../../model/compilation.js";
import type { ResourceType } from "../../model/feature.js";
import { importByPort } from "../../model/import-ports.js";
import { enterable, tmSettingKind, type TmValue, trafficManagerOf } from "./traffic-manager.js";

function compileValues(spec: MulticastShaperSpec, out: Compilation): TmValue[] {
  const shapers = (["guaranteed", "bestEffort"] as const).flatMap((aspect) => {
    const kbps = out.kbps(spec[aspect], [aspect]);
    return kbps === undefined ? [] : { aspect, kbps };
  });
  return spec.flowControl === undefined ? shapers : [...shapers, { aspect: "flowControl", on: spec.flowControl }];
}

function writeValues(values: readonly TmValue[]): Omit<MulticastShaperSpec, "ports"> {
  const rateOf = (wanted: "guaranteed" | "bestEffort"): string | undefined =>
    values.flatMap((value) => (value.aspect === wanted ? formatKbps(value.kbps) : []))[0];
  const flowControl = values.some(({ aspect }) => aspect === "flowControl") || undefined;
  return { guaranteed: rateOf("guaranteed"), bestEffort: rateOf("bestEffort"), flowControl };
}

export const multicastShaperResource: ResourceType<MulticastShaperSpec> = {
  name: "MulticastShaper",

  compile(spec, out) {
    out.atLeastOne(spec, ["guaranteed", "bestEffort", "flowControl"]);
    const [values, named, { hardware }] = [compileValues(spec, out), out.ports(spec.ports, "ports"), out];
    for (const [first, ports] of groupBy(named.keys(), (port) => trafficManagerOf(port, hardware)[0])) {
      const place = { members: trafficManagerOf(first, hardware), ports: enterable(ports, hardware) };
      for (const value of values)
        out.add(tmSettingKind, { ...value, ...place }, [value.aspect], { port: named.get(ports[0] ?? "") ?? [] });
    }
  },

  import({ qos, hardware }) {
    const entries = [...groupBy(qos.all(tmSettingKind), ({ members }) => members[0]).values()].flatMap((settings) =>
      [...new Set(settings.flatMap(({ ports }) => ports))].map((port) => [port, writeValues(settings)] as const),
    );
    return importByPort(entries, hardware, ({ guaranteed, bestEffort }) => bestEffort ?? guaranteed ?? "flow-control");
  },
};
