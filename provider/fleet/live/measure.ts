import { setTimeout } from "node:timers/promises";
import pMap from "p-map";
import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { Link } from "../../device/link.js";
import type { Choice, CounterKind } from "../../stats/model.js";
import { since } from "../../stats/movement.js";
import { clearKind, type Reading, readKind } from "../../stats/read.js";
import type { Call } from "../api/call.js";
import type { FleetOptions } from "../api/options.js";
import { ROUTERS_AT_ONCE, withConnections } from "../connections.js";
import { onEachRouter, placed } from "./routers.js";

/** One router to read, and which of its counters. */
export interface Probe {
  readonly device: DevicePolicy;
  readonly choose: (running: RunningConfig) => Choice;
}

export interface Measuring extends FleetOptions {
  readonly kinds: readonly CounterKind[];
  /** Reads everything a second time, this many seconds after the first. */
  readonly interval?: number;
  readonly clear?: boolean;
  /** Goes on logging in although router after router refuses, so that monitoring hears of each. */
  readonly triesEveryLogin?: boolean;
}

export interface Measurement {
  readonly name: string;
  /** `incomplete`: some kind failed. `refused`: it lacks a port that was asked for. */
  readonly status: "read" | "incomplete" | "refused" | "unreachable";
  readonly readings: readonly Reading[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Pass {
  readonly device: DevicePolicy;
  readonly link: Link;
  readonly running: RunningConfig;
  readonly choice: Choice;
  readonly begunMs: number;
  readonly readings: readonly Reading[];
}

const inTurn = { concurrency: 1 };

async function firstPass({ device, choose }: Probe, link: Link, { kinds, clear }: Measuring): Promise<Pass> {
  const session = await link.session();
  const running = await link.read();
  const choice = choose(running);
  const begunMs = performance.now();
  const read = await pMap(kinds, (kind) => readKind(session, kind, running, choice), inTurn);
  // All is read before anything is reset, since one command may reset the counters of another.
  const readings = clear ? await pMap(read, (reading) => clearKind(session, reading), inTurn) : read;
  return { device, link, running, choice, begunMs, readings };
}

/** It sends the same commands in the same order, so that each counter's two reads are about an interval apart. */
async function secondPass(first: Pass, { interval = 0, signal }: Measuring): Promise<Pass> {
  const { link, running, choice, begunMs } = first;
  if (!first.readings.some(({ status }) => status === "read")) return first;
  const leftMs = Math.max(0, begunMs + interval * 1000 - performance.now());
  await setTimeout(leftMs, undefined, { signal }).catch(() => undefined);
  const session = await link.session();
  const again = async (earlier: Reading): Promise<Reading> =>
    earlier.status === "read" ? since(earlier, await readKind(session, earlier.kind, running, choice)) : earlier;
  return { ...first, readings: await pMap(first.readings, again, inTurn) };
}

function toMeasurement(device: DevicePolicy, pass: Pass | undefined, failure: Diagnostic | undefined): Measurement {
  const { name } = device;
  if (!pass) {
    const status = failure?.code === "INVALID_PORT" || failure?.code === "UNKNOWN_LAG" ? "refused" : "unreachable";
    return { name, status, readings: [], diagnostics: failure ? [failure] : [] };
  }
  const { readings } = pass;
  const status = readings.some((reading) => reading.status === "failed") ? "incomplete" : "read";
  const problems = readings.flatMap(({ problem }) => problem ?? []);
  return { name, status, readings, diagnostics: problems.map((problem) => placed(device, problem)) };
}

/**
 * Reads each router's counters. With an interval, all routers are read once before any waits, so that a fleet takes one
 * interval. `signal` then cuts the wait short, and the rates are those of the time that has passed.
 */
export function measure(probes: readonly Probe[], options: Measuring, call: Call): Promise<Measurement[]> {
  const { interval, signal, triesEveryLogin, concurrency = ROUTERS_AT_ONCE } = options;
  return withConnections(options, call, async (connections) => {
    const first = await onEachRouter(probes, options, async (probe) => {
      const { device } = probe;
      if (signal?.aborted) throw new NetironError("INTERRUPTED", "The run was stopped before this router was read.");
      try {
        const link = triesEveryLogin ? connections.linkTo(device) : await connections.logIn(device, false);
        return await firstPass(probe, link, options);
      } finally {
        if (interval === undefined || probes.length > concurrency) connections.hangUp(device);
      }
    });
    const passes = first.flatMap(({ value }) => (value && interval !== undefined ? [value] : []));
    if (interval !== undefined && passes.length > 0) call.emit({ type: "measuring", seconds: interval });
    const second = await onEachRouter(passes, options, (pass) =>
      secondPass(pass, options).finally(() => connections.hangUp(pass.device)),
    );
    const last = new Map([...first, ...second].map((attempt) => [attempt.device, attempt]));
    return [...last.values()].map(({ device, value, failure }) => toMeasurement(device, value, failure));
  });
}
