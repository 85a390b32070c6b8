import type { Policy } from "../../../schema/policy/load-policy.js";
import { parseSubject } from "../../../schema/resources/declaration.js";
import { RUNS_LISTED } from "../../../schema/values/run-limits.js";
import { runCall } from "../api/call.js";
import { selectionOptions } from "../api/check-options.js";
import type { HistoryOptions, HistoryResult } from "../api/history.js";
import { policyForState } from "../api/policy-source.js";
import type { RecordedObject, RecordedRun } from "../api/recorded-run.js";
import type { PolicySource } from "../api/results.js";
import { withConnections } from "../connections.js";
import { folded } from "../lookup/names.js";
import { nameMatcher } from "../../../schema/values/name-matcher.js";
import { selectDevices } from "../selection.js";
import { type DeviceRecord, publicRun } from "../state/records.js";
import { Runs } from "../state/runs.js";

const wordsOf = (text = ""): string => ` ${folded(text.replace(/[",;()]|[.:](?!\w)/g, " "))} `;

/** Whole words, so that `1/1` does not find `1/10`, nor `VLAN 10` find `VLAN 100`. But `acme` finds `Acme, Inc.` */
function objectMatcher(wanted: string): (object: RecordedObject) => boolean {
  const words = wordsOf(wanted);
  return ({ key, entry }) => {
    // In the entry, a name's quotes and backslashes are escaped.
    const { name, customer } = parseSubject(entry) ?? {};
    return [key, entry, name, customer].some((text) => wordsOf(text).includes(words));
  };
}

/** A name need not be in the policy, since a device that has left it has a history too. */
function deviceMatcher(
  policy: Policy,
  runs: Runs,
  { devices, labels }: HistoryOptions,
): (record: DeviceRecord) => boolean {
  const known = policy.devices.map(({ name }) => name);
  const matchers = devices?.map((pattern) => nameMatcher(pattern, known));
  const labelled = labels && new Set(selectDevices(policy, { labels }).devices);
  return (record) => {
    const device = runs.deviceOf(record);
    const hasName = matchers?.some((matches) => matches(record.name) || matches(device?.name ?? record.name)) ?? true;
    return hasName && (!labelled || (device !== undefined && labelled.has(device)));
  };
}

export function history(source: PolicySource, options: HistoryOptions): Promise<HistoryResult> {
  return runCall(options, [...selectionOptions, "run", "object", "limit"], async (call) => {
    const { run: id, object, limit = RUNS_LISTED } = options;
    const policy = policyForState(source, call);

    const found: RecordedRun[] = [];
    await withConnections({}, call, async (connections) => {
      const runs = new Runs(await connections.openStore(policy, policy.devices, call), policy);
      const isChosen = deviceMatcher(policy, runs, options);
      const isWanted = object === undefined ? undefined : objectMatcher(object);
      for await (const run of id === undefined ? runs.newestFirst() : [(await runs.find(id)).run]) {
        const devices = run.devices
          .filter((record) => isChosen(record))
          .map((record) => (isWanted ? { ...record, objects: record.objects.filter(isWanted) } : record))
          .filter(({ objects }) => !isWanted || objects.length > 0);
        if (devices.length > 0) found.push(publicRun({ ...run, devices }));
        if (found.length >= limit) break;
      }
    });
    // A slip in a name must not pass for a router that nobody has touched.
    if (found.length === 0) selectDevices(policy, options);
    return { ...call.result, runs: found };
  });
}
