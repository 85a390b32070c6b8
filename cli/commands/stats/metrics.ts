import type { DeviceStats } from "../../../provider/engine.js";
import { type CounterKind, kindNames, type Measure, namesOf, type Reading } from "../../../provider/stats/index.js";
import type { Metric } from "../../output/prometheus.js";
import { wordsOf } from "./table.js";

function measureMetric(devices: readonly DeviceStats[], kind: CounterKind, { name, help, isGauge }: Measure): Metric {
  // Prometheus wants base units, and so a ratio for a percentage.
  const isPercent = name.endsWith("Percent");
  const words = ["netiron", ...wordsOf(kind.name), ...wordsOf(name.replace(/Percent$/, "Ratio"))];
  const samples = devices.flatMap(({ name: device, readings }) =>
    (readings.find((reading) => reading.kind === kind)?.rows ?? []).flatMap(({ labels, service, values }) => {
      const value = values[name];
      return value === undefined
        ? []
        : [{ labels: { device, ...labels, ...namesOf(service) }, value: isPercent ? Number(value) / 100 : value }];
    }),
  );
  return {
    name: [...words, ...(isGauge ? [] : ["total"])].join("_"),
    help,
    type: isGauge ? "gauge" : "counter",
    samples,
  };
}

/** A 1 or a 0 for each kind that has one of these two statuses. */
function flagSamples(
  devices: readonly DeviceStats[],
  isOne: (status: Reading["status"]) => boolean,
  zero: Reading["status"],
): Metric["samples"] {
  return devices.flatMap(({ name: device, readings }) =>
    readings
      .filter(({ status }) => isOne(status) || status === zero)
      .map(({ kind, status }) => ({ labels: { device, kind: kind.name }, value: Number(status !== zero) })),
  );
}

function kindsIn(devices: readonly DeviceStats[]): CounterKind[] {
  const kinds = new Map(devices.flatMap(({ readings }) => readings.map(({ kind }) => [kind.name, kind] as const)));
  return kindNames.flatMap((name) => kinds.get(name) ?? []);
}

/** What was not read has no sample, and one of the first three metrics says why. */
export function metricsOf(devices: readonly DeviceStats[]): Metric[] {
  return [
    {
      name: "netiron_up",
      help: "Whether the router's configuration could be read.",
      type: "gauge",
      samples: devices.map(({ name, status }) => ({
        labels: { device: name },
        value: Number(status !== "unreachable"),
      })),
    },
    {
      name: "netiron_collection_enabled",
      help: "Whether the router collects this kind of counter.",
      type: "gauge",
      samples: flagSamples(devices, (status) => status === "read" || status === "failed", "off"),
    },
    {
      name: "netiron_read_success",
      help: "Whether this kind of counter was read and understood.",
      type: "gauge",
      samples: flagSamples(devices, (status) => status === "read", "failed"),
    },
    ...kindsIn(devices).flatMap((kind) => kind.measures.map((measure) => measureMetric(devices, kind, measure))),
  ];
}
