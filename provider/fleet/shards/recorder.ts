import { createHash } from "node:crypto";
import { describeDeclaration } from "../../../schema/resources/declaration.js";
import { type Diagnostic, placeOf } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { hasValues } from "../../../schema/values/collections.js";
import { isFolder } from "../../config/config-file.js";
import type { PlanOptions, Shard, ValidateOptions } from "../api/options.js";
import { factsOf } from "../plan-facts.js";
import type { Survey } from "../survey.js";
import { shardIndexOf } from "./assignment.js";
import { needsQuorum } from "./quorum.js";
import { type MergedCommand, SHARD_VERSION, type ShardDiagnostic, type ShardResult } from "./result.js";

type RecordedOptions = PlanOptions & ValidateOptions;

/** Shards may differ in how they connect, but not in these. */
const decisiveOptions = [
  "prune",
  "skipUnreadable",
  "platform",
  "skipUnreachable",
  "maxRemovals",
  "maxRemovalPercent",
  "allowMassRemoval",
  "allowInterruption",
] as const satisfies (keyof RecordedOptions)[];

/** These count only where they are set, so that a run without them has the fingerprint that earlier releases gave it. */
const laterOptions = [
  "allowRateCut",
  "overwriteHandChanges",
  "outsideWindow",
] as const satisfies (keyof RecordedOptions)[];

/** Gathers what one shard has to tell the merge. */
export class ShardRecorder {
  private readonly shard: Shard;
  private devices: readonly DevicePolicy[] = [];
  private files: readonly string[] = [];
  private survey: Survey | undefined;

  constructor(
    private readonly command: MergedCommand,
    private readonly options: RecordedOptions,
  ) {
    this.shard = options.shard ?? { index: 1, count: 1 };
  }

  /** Adds to what all shards together work on. `files` are running configurations. */
  cover(devices: readonly DevicePolicy[], files: readonly string[] = []): void {
    this.devices = [...this.devices, ...devices];
    this.files = [...this.files, ...files];
  }

  /** Until this is called, the shard counts as aborted. */
  conclude(survey: Survey = { plans: [], failed: [] }): void {
    this.survey = survey;
  }

  resultWith(diagnostics: readonly Diagnostic[]): ShardResult {
    const { command, shard, survey } = this;
    const holders = this.shardsHolding(diagnostics.filter(needsQuorum));
    const stored = (diagnostic: Diagnostic): ShardDiagnostic => {
      const { severity, code, message, hint, device, subject, position, devicePosition } = diagnostic;
      const quorum = needsQuorum(diagnostic) ? holders.get(placeOf(position))?.size : undefined;
      return { severity, code, message, hint, device, subject, position, devicePosition, quorum };
    };
    return {
      version: SHARD_VERSION,
      command,
      shard,
      outcome: survey ? (survey.isMalformed ? "malformed" : "complete") : "aborted",
      fingerprint: this.fingerprint(),
      order: this.devices.map(({ name }) => name),
      diagnostics: diagnostics.map(stored),
      plans: survey?.plans.map(factsOf) ?? [],
      failures: survey?.failed ?? [],
    };
  }

  /** The shards that have each of these declarations, by its place. A malformed shard has reviewed every device itself. */
  private shardsHolding(unused: readonly Diagnostic[]): Map<string, Set<number>> {
    const holders = new Map<string, Set<number>>();
    if (unused.length === 0 || this.survey?.isMalformed) return holders;
    const subjects = new Set(unused.map(({ subject }) => subject));
    for (const { name, declarations } of this.devices) {
      const index = shardIndexOf(name, this.shard.count);
      for (const { locate } of declarations.filter((each) => subjects.has(describeDeclaration(each)))) {
        const place = placeOf(locate?.([]));
        holders.set(place, (holders.get(place) ?? new Set<number>()).add(index));
      }
    }
    return holders;
  }

  private fingerprint(): string {
    const hash = createHash("sha256");
    hash.update(JSON.stringify([decisiveOptions.map((key) => this.options[key]), this.files]));
    const addIfSet = (values: object): unknown => hasValues(values) && hash.update(JSON.stringify(values));
    addIfSet(Object.fromEntries(laterOptions.map((key) => [key, this.options[key]])));
    // What a backup shows must not pass for what a router has. The folder's path may differ by machine.
    if (this.options.running !== undefined && isFolder(this.options.running)) hash.update("backups");
    for (const { name, prune, settings, guards, declarations } of this.devices) {
      addIfSet({ guards, window: settings.window });
      const declared = declarations.map(({ type, name, spec }) => [type, name, spec]);
      // Not the paths among the settings, which may differ by machine.
      const { host, port, jumpHost, platform, firmware, modules, lags } = settings;
      hash.update(
        JSON.stringify([name, prune, host, port, jumpHost?.host, platform, firmware, modules, lags, declared]),
      );
    }
    return hash.digest("hex");
  }
}
