import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { loadDialect } from "../../config/dialect/dialect-file.js";
import type { RunningConfig } from "../../config/running-config.js";
import { counterKinds } from "../../stats/kinds/index.js";
import { type Call, runCall } from "../api/call.js";
import { filterOptions, readingOptions } from "../api/check-options.js";
import { policyFrom } from "../api/policy-source.js";
import type { PolicySource } from "../api/results.js";
import type { ShowOptions, ShowResult } from "../api/show.js";
import { settingsOf } from "../connections.js";
import { measure, type Measurement } from "../live/measure.js";
import { entriesOf } from "../lookup/entries.js";
import { warnOfErrors } from "../lookup/errors-elsewhere.js";
import { countersFor, type Find, isFiltering } from "../lookup/find.js";
import { lookUp } from "../lookup/look-up.js";
import { toShownEntry } from "../lookup/shown-entry.js";
import { requireOneDevice } from "../selection.js";

const showOptions = [...readingOptions, ...filterOptions, ...(["search", "live", "interval", "signal"] as const)];

type Read = Measurement & { readonly running?: RunningConfig };

async function readRouters(finds: readonly Find[], options: ShowOptions, call: Call): Promise<Read[]> {
  const configs = new Map<string, RunningConfig>();
  const probes = finds.map((find) => ({
    device: find.device,
    choose(running: RunningConfig) {
      configs.set(find.device.name, running);
      return countersFor(find.device, find, running.hardware);
    },
  }));
  const kinds = counterKinds.filter(({ counts }) => counts);
  const measurements = await measure(probes, { ...options, kinds }, call);
  call.report(measurements.flatMap(({ diagnostics }) => diagnostics));
  return measurements.map((measurement) => ({ ...measurement, running: configs.get(measurement.name) }));
}

export function show(source: PolicySource, options: ShowOptions): Promise<ShowResult> {
  return runCall(options, showOptions, async (call) => {
    const { search, interval, target } = options;
    const isLive = options.live === true || (interval ?? target) !== undefined;
    if (search === undefined && !isFiltering(options))
      throw new NetironError("MISSING_KEY", "There is nothing to look for.", "Name a service, a customer or a VLAN.");
    const policy = policyFrom(source);
    const finds = lookUp(policy, { ...options, asksRouters: isLive && options.devices !== undefined }, call);
    const devices = finds.map(({ device }) => device);
    if (target !== undefined) requireOneDevice({ ...policy, devices }, "--target");
    call.know(devices);

    const reads = isLive ? await readRouters(finds, options, call) : [];
    const found = finds.map((find, index) => {
      const { device } = find;
      const { running, readings }: Partial<Read> = reads[index] ?? {};
      const { entries, ...findings } = entriesOf(find, running);
      const dialect = loadDialect(settingsOf(device, options).dialect);
      const setting = { device, dialect, isRead: running !== undefined, readings, hasInterval: interval !== undefined };
      return { ...findings, entries: entries.map((entry) => toShownEntry(entry, setting)) };
    });
    call.report([
      ...found.flatMap(({ diagnostics }) => diagnostics),
      ...warnOfErrors(found.flatMap(({ elsewhere }) => elsewhere)),
    ]);
    const entries = found.flatMap((each) => each.entries);
    if (entries.length > 0) return { ...call.result, entries };
    call.stopIfErrors();
    throw new NetironError(
      "NOT_FOUND",
      "Neither the policy nor the routers have QoS on that VLAN.",
      "Check the number.",
    );
  });
}
