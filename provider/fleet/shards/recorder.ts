import { createHash } from "node:crypto";
import { describeDeclaration } from "../../../schema/resources/declaration.js";
import { type Diagnostic, placeOf, type Position } from "../../../schema/diagnostics/diagnostics.js";
import { withoutDescription } from "../../../schema/policy/descriptions.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { hasValues, unlessEmpty } from "../../../schema/values/collections.js";
import { isFolder } from "../../config/config-file.js";
import { reviewDevice, withoutUsedElsewhere } from "../../review/review-policy.js";
import type { PlanOptions, Shard, ValidateOptions } from "../api/options.js";
import { factsOf } from "../plan-facts.js";
import type { Losses } from "../services/fleet-guards.js";
import type { Survey } from "../survey.js";
import { isInShard, shardIndexOf } from "./assignment.js";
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
  private losses: Losses | undefined;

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

  noteLosses(losses: Losses | undefined): void {
    this.losses = losses;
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
      silenced: unlessEmpty(this.silencedUnused()),
      plans: survey?.plans.map(factsOf) ?? [],
      failures: survey?.failed ?? [],
      losses: this.losses,
    };
  }

  /** Without these, a device that silences UNUSED would look to the merge like one that uses the object. */
  private silencedUnused(): Position[] {
    const own = this.devices.filter(({ name }) => isInShard(name, this.shard));
    const silent = new Set(own.flatMap(({ name, silence }) => (silence?.includes("UNUSED") ? name : [])));
    if (silent.size === 0 || !this.survey || this.survey.isMalformed) return [];
    const reviews =
      this.command === "validate"
        ? own.map((device) => reviewDevice(device))
        : this.survey.plans.map(({ review }) => review);
    const unused = reviews.flatMap(({ diagnostics }) => diagnostics.filter(needsQuorum));
    const hidden = withoutUsedElsewhere(unused, own).filter(({ device = "" }) => silent.has(device));
    return [...new Map(hidden.map(({ position }) => [placeOf(position), position])).values()].flatMap(
      (each) => each ?? [],
    );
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
    for (const { name, prune, settings, guards, silence, declarations } of this.devices) {
      const { window, maxOversubscription, maxCommittedOversubscription, maxOversubscriptionByPort } = settings;
      addIfSet({
        guards,
        window,
        silence,
        maxOversubscription,
        maxCommittedOversubscription,
        maxOversubscriptionByPort,
      });
      const declared = declarations.map(({ type, name, spec }) => [type, name, withoutDescription(spec)]);
      // Not the paths among the settings, which may differ by machine.
      const { host, port, jumpHost, platform, firmware, modules, lags } = settings;
      hash.update(
        JSON.stringify([name, prune, host, port, jumpHost?.host, platform, firmware, modules, lags, declared]),
      );
    }
    return hash.digest("hex");
  }
}
