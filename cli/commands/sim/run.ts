import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { internal } from "../../../provider/engine.js";
import { messageOf, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { type Platform, toKeyword } from "../../../schema/hardware/catalogue.js";
import { readText } from "../../../schema/policy/text.js";
import {
  type FaultRule,
  faultsByPattern,
  loadSimulator,
  type Quirk,
  type RouterOptions,
  type SideEffect,
  type SimulatedRouter,
  SimulatorError,
  type Traffic,
  withQuirks,
} from "../../../simulator/index.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { readSpellings } from "./spellings.js";

export interface SimOptions {
  readonly config?: string;
  readonly platform?: Platform;
  readonly module?: string[];
  readonly port: number;
  readonly latency: number;
  readonly state?: string;
  readonly traffic?: string;
  readonly trafficSeconds?: number;
  readonly hostKey?: string;
  readonly authorizedKeys?: string;
  readonly legacyAlgorithms?: boolean;
  readonly quirk?: Quirk[];
  readonly spelling?: string[];
  readonly sideEffect?: SideEffect[];
  readonly fault?: FaultRule[];
  readonly faultAlways?: FaultRule[];
}

function parseModule(text: string): [slot: string, keyword: string] {
  const [, slot, keyword] = /^(\d+)=(\S+)$/.exec(text) ?? [];
  if (slot && keyword) return [slot, toKeyword(keyword)];
  throw new NetironError(
    "INVALID_VALUE",
    `--module is ${quote(text)}, but must be SLOT=KEYWORD.`,
    "For example: 1=ni-mlx-8-port-10g-m",
  );
}

function keptHostKey(file: string, generateHostKey: () => string): string {
  if (!existsSync(file)) writeFileSync(file, generateHostKey(), { mode: 0o600, flag: "wx" });
  return readText(file);
}

/** The rate model is loaded only for a simulator that has traffic. */
async function readTraffic(
  { traffic: file, trafficSeconds }: SimOptions,
  output: Output,
): Promise<Traffic | undefined> {
  if (file === undefined) {
    if (trafficSeconds === undefined) return undefined;
    throw new NetironError("INVALID_VALUE", "--traffic-seconds has no traffic to run.", "Pass --traffic FILE as well.");
  }
  const trafficFrom = await internal.simulatorTraffic();
  return { seconds: trafficSeconds, ratesUnder: trafficFrom(file, (diagnostics) => output.report(diagnostics)) };
}

async function startRouter(options: RouterOptions): Promise<SimulatedRouter> {
  const { SimulatedRouter } = await loadSimulator();
  try {
    return new SimulatedRouter(options);
  } catch (error) {
    throw error instanceof SimulatorError ? new NetironError("SIMULATOR", error.message) : error;
  }
}

export async function runSim(options: SimOptions, output: Output): Promise<ExitCode> {
  const { config, state, hostKey, authorizedKeys } = options;
  if (config !== undefined && state !== undefined && resolve(config) === resolve(state)) {
    throw new NetironError("INVALID_VALUE", "--state would overwrite --config.", "Give the state a file of its own.");
  }
  if (config !== undefined && state !== undefined && existsSync(state))
    output.progress(`The router is taken from ${state}. Delete that file to start from ${config} again.`);
  const traffic = await readTraffic(options, output);
  const { compileSpellings, generateHostKey, serveSsh } = await loadSimulator();
  const router = await startRouter({
    traffic,
    platform: options.platform,
    modules: options.module && Object.fromEntries(options.module.map(parseModule)),
    config: config === undefined ? undefined : readText(config),
    stateFile: state,
    spellings: options.spelling?.flatMap((spelling) => readSpellings(spelling, compileSpellings)),
    sideEffects: options.sideEffect,
  });
  // A flow that does not fit this router is reported now, and not at the first read of a counter.
  traffic?.ratesUnder(router.usualConfig());
  if (output.hasErrors) return exitCodes.failed;
  router.fault = faultsByPattern(options.fault ?? [], options.faultAlways ?? []);

  const [username, password, enablePassword] = ["USERNAME", "PASSWORD", "ENABLE_PASSWORD"].map(
    (name) => process.env[`NETIRON_${name}`] || undefined,
  );
  const start = async (): ReturnType<typeof serveSsh> =>
    serveSsh(router, {
      username,
      password,
      enablePassword,
      port: options.port,
      latencyMs: options.latency,
      legacyAlgorithms: options.legacyAlgorithms,
      ...withQuirks(options.quirk ?? []),
      hostKey: hostKey === undefined ? undefined : keptHostKey(hostKey, generateHostKey),
      authorizedKeys:
        authorizedKeys === undefined
          ? undefined
          : readText(authorizedKeys)
              .split("\n")
              .filter((line) => /^\s*[^#\s]/.test(line)),
    });
  const server = await start().catch((error: unknown) => {
    if (error instanceof NetironError) throw error;
    throw new NetironError(
      "SIMULATOR",
      `The simulator cannot start: ${messageOf(error)}`,
      "Check the key files, or pass --port 0 for a free port.",
    );
  });

  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  if (password === undefined && authorizedKeys === undefined)
    output.progress("NETIRON_PASSWORD is not set, so any password logs in.");
  output.text([`listening on 127.0.0.1:${server.port}`]);
  output.json({ host: "127.0.0.1", port: server.port });
  await output.finish();
  await stopped;
  await server.close();
  return exitCodes.done;
}
