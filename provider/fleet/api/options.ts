// What the engine's functions take. An option has the name of the command's flag, in camel case.
import type { Platform } from "../../../schema/hardware/catalogue.js";
import type { AssumptionsSpec } from "../../../schema/resources/traffic.js";
import type { EngineEvent } from "./events.js";
import type { ApplyResult } from "./results.js";

export interface CallOptions {
  /** Hears of progress and of each diagnostic while the call runs. */
  readonly onEvent?: (event: EngineEvent) => unknown;
}

/** A device is chosen if it has one of the names and all of the labels. Without either, every device is. */
export interface Selection {
  /** Names, or globs such as `pe*`. */
  readonly devices?: readonly string[];
  /** Each as `key=value`. */
  readonly labels?: readonly string[];
}

/** One of `count` parts of a run. The first has the index 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface Sharding {
  /** Works on one part of the chosen devices. */
  readonly shard?: Shard;
}

export interface ShardRecording extends Sharding {
  /** @internal Gets the text that `netiron merge` reads, even if the call fails. */
  readonly onShardResult?: (json: string) => void;
}

/** How to reach routers. The credentials come from the `NETIRON_` variables of the environment. */
export interface ConnectionOptions {
  /** Records a host key that is not known yet. */
  readonly acceptNewHostKey?: boolean;
  /** Also offers the SSH algorithms of older firmware. */
  readonly legacyAlgorithms?: boolean;
  /** Reaches every router through `ssh://user@host:port`. */
  readonly jumpHost?: string;
  /** A file that gets every line sent and received, without secrets. */
  readonly log?: string;
  /** A dialect file, in place of the device's own. */
  readonly dialect?: string;
}

export interface FleetOptions extends CallOptions, ConnectionOptions, Selection {
  /** Reaches the one chosen device at `ssh://user@host:port`. */
  readonly target?: string;
  /** Removes QoS that the policy does not declare. */
  readonly prune?: boolean;
  /** How many routers at once. By default 8 are read at once, and 1 is changed. */
  readonly concurrency?: number;
  /** No further router is begun once this aborts. A change that is not being saved yet is undone. */
  readonly signal?: AbortSignal;
}

/** True for every device, or the names and globs of the devices that it holds for. */
export type Override = boolean | readonly string[];

/** `apply` refuses what trips a guard, and `plan` warns of it. */
export interface GuardOptions {
  /** A plan is refused if it removes more objects than this from a router, and also more than `maxRemovalPercent`. */
  readonly maxRemovals?: number;
  readonly maxRemovalPercent?: number;
  readonly allowMassRemoval?: Override;
  /** Allows a step that interrupts traffic. */
  readonly allowInterruption?: Override;
  /** Allows a rate to fall by more than the policy's `guards` do. */
  readonly allowRateCut?: Override;
  /** Overwrites or removes what was changed by hand since it was last applied. */
  readonly overwriteHandChanges?: Override;
  /** Changes a router outside its `window`. */
  readonly outsideWindow?: Override;
  /** Leaves out the objects whose lines on the router cannot be read. */
  readonly skipUnreadable?: boolean;
  /** Goes on without the routers that cannot be read. */
  readonly skipUnreachable?: boolean;
}

export interface DriftOptions extends FleetOptions, ShardRecording {
  /** Compares the one chosen device with this running configuration, or each with its backup in this folder. Connects to nothing. */
  readonly running?: string;
}

export interface PlanOptions extends DriftOptions, GuardOptions {
  /** Writes a plan file there, for `loadPlan` or `netiron apply --plan`. A plan with errors is not written. */
  readonly out?: string;
}

export interface RolloutOptions {
  /** The routers that go first: a number of them, or a name or glob. Defaults to 1. */
  readonly canary?: number | string;
  /** How many routers go in each wave after the canary. Defaults to `concurrency`. */
  readonly waveSize?: number;
  readonly concurrency?: number;
  /** The seconds to wait after the canary, and between waves. */
  readonly pause?: number;
}

export interface ApplyOptions extends FleetOptions, GuardOptions, RolloutOptions {
  /** With false, the startup configuration stays as it is. */
  readonly save?: boolean;
  /** Why the change is made. It is recorded with the run. */
  readonly message?: string;
  /** A shell command that runs after the canary and each wave, with their routers' names in `NETIRON_DEVICES`. */
  readonly check?: string;
  /** The seconds after which the check is killed, and has failed. Defaults to 300. */
  readonly checkTimeout?: number;
  /** After a router or the check has failed, `rollback` takes back every router of the run. Defaults to `stop`. */
  readonly onFailure?: "stop" | "rollback";
  /** Is asked once every router is read, if any would change. Nothing is sent unless it answers true. */
  readonly confirm?: (planned: ApplyResult) => boolean | Promise<boolean>;
  /** @internal Ends the call without waiting for an undo, for a process that is about to exit. */
  readonly abandon?: AbortSignal;
}

export interface LoadPlanOptions extends CallOptions {
  /** The paths of a policy. It then says how routers are reached, and `apply` checks the file against it. */
  readonly policy?: readonly string[];
}

export interface FileOptions {
  /** The platform, where the source does not tell it. */
  readonly platform?: Platform;
  /** The dialect file in which a running configuration is read. */
  readonly dialect?: string;
}

export interface ValidateOptions extends CallOptions, Selection, ShardRecording, FileOptions {}

export interface RenderOptions extends CallOptions, Selection, Sharding {}

export interface ImportOptions extends CallOptions, ConnectionOptions, FileOptions {
  /** The device's name in the policy. Defaults to the router's host name. */
  readonly device?: string;
}

export interface AnalysisOptions extends Omit<FleetOptions, "prune" | "signal">, FileOptions {
  /** A running configuration that the policy is laid over, for its ACLs and its unmanaged QoS. */
  readonly running?: string;
  /** Answers for what the policy's routers run now. The policy only lends its names. `target` implies it. */
  readonly live?: boolean;
  /** Reads the routers, and answers for the policy laid over them. */
  readonly withPolicy?: boolean;
}

export interface TestOptions extends AnalysisOptions, Sharding {}

export interface CapacityOptions extends TestOptions, Readonly<Pick<AssumptionsSpec, "portSpeed">> {}

export interface TraceOptions extends AnalysisOptions, Readonly<AssumptionsSpec> {}

export interface SimulateOptions extends TraceOptions {
  /** Traffic files. Their flows come before those of the call. */
  readonly traffic?: readonly string[];
  /** The port that flows arrive on, unless they name one. */
  readonly in?: string;
  /** The port that flows leave by, unless they name one. */
  readonly out?: string;
  /** Simulates each packet, for bursts, WRED, queue depth and delay. */
  readonly packets?: boolean;
  /** The seed of that run. Defaults to 1. Implies `packets`. */
  readonly seed?: number;
  /** Its seconds, from an idle router. By default it runs until the rates settle. Implies `packets`. */
  readonly duration?: number;
}
