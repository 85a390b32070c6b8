import type { DevicePlan, PlanResult } from "../../../provider/engine.js";
import type { Metric, Sample } from "../../output/prometheus.js";

type Comparison = Pick<PlanResult, "ok" | "devices" | "failed">;

/** For a run that ends before it has read any router. An alert has to hear of that too. */
export const NOTHING_COMPARED: Comparison = { ok: false, devices: [], failed: [] };

/** Without `state`, a change has no cause. */
const causes = ["policy", "drift", "both", "unknown"] as const;

const gauge = (name: string, help: string, samples: readonly Sample[]): Metric => ({
  name: `netiron_drift_${name}`,
  help,
  type: "gauge",
  samples,
});

const changesOf = ({ name: device, steps }: DevicePlan): Sample[] =>
  causes.map((cause) => ({
    labels: { device, cause },
    value: steps.filter((step) => (step.cause ?? "unknown") === cause).length,
  }));

/** A router that was not compared has no sample of drift, since a 0 would say that it has none. */
export function driftMetrics({ ok, devices, failed }: Comparison): Metric[] {
  const each = <Device extends { name: string }>(
    list: readonly Device[],
    valueOf: (device: Device) => number,
  ): Sample[] => list.map((device) => ({ labels: { device: device.name }, value: valueOf(device) }));
  const unreachable = failed.filter(({ status }) => status === "unreachable");
  return [
    gauge("success", "Whether every chosen router was compared with the policy.", [{ labels: {}, value: Number(ok) }]),
    gauge("timestamp_seconds", "When the run ended.", [{ labels: {}, value: Math.floor(Date.now() / 1000) }]),
    gauge("reachable", "Whether the router could be read.", [...each(devices, () => 1), ...each(unreachable, () => 0)]),
    gauge("compared", "Whether the router was compared with the policy.", [
      ...each(devices, () => 1),
      ...each(failed, () => 0),
    ]),
    gauge(
      "detected",
      "Whether the router differs from the policy.",
      each(devices, ({ shown }) => Number(shown.isPending)),
    ),
    gauge("changes", "How many changes an apply would make, by their cause.", devices.flatMap(changesOf)),
    gauge(
      "unmanaged_objects",
      "How many of the router's QoS objects the policy leaves alone.",
      each(devices, ({ unmanaged }) => unmanaged.length),
    ),
  ];
}
