import pMap from "p-map";
import { type Diagnostic, NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import type { Link } from "../device/link.js";
import type { FleetOptions, Sharding } from "../fleet/api/options.js";
import { ROUTERS_AT_ONCE } from "../fleet/connections.js";
import { kindNames } from "./kind-names.js";
import { counterKinds } from "./kinds/index.js";
import type { CounterKind } from "./model.js";
import { checkPortSyntax, resolvePorts } from "./ports.js";
import { clearKind, type Reading, readKind } from "./read.js";
import { findSources, type StatsSource } from "./sources.js";

export interface StatsOptions extends FleetOptions, Sharding {
  readonly kinds?: readonly string[];
  readonly ports?: readonly string[];
  readonly from?: readonly string[];
  readonly clear?: boolean;
}

export interface DeviceStats {
  readonly name: string;
  /** `incomplete`: some kind failed. `refused`: it lacks a port that was asked for. */
  readonly status: "read" | "incomplete" | "refused" | "unreachable";
  readonly readings: readonly Reading[];
  readonly diagnostics: readonly Diagnostic[];
}

function chooseKinds({ kinds: names }: StatsOptions): readonly CounterKind[] {
  if (!names) return counterKinds;
  const unknown = names.find((name) => !kindNames.some((known) => known === name));
  if (unknown === undefined) return counterKinds.filter(({ name }) => names.includes(name));
  const hint = didYouMean(unknown, kindNames) ?? `The kinds are ${kindNames.join(", ")}.`;
  throw new NetironError("INVALID_VALUE", `--kind is ${quote(unknown)}, which is no kind of counter.`, hint);
}

async function readRouter(link: Link, kinds: readonly CounterKind[], options: StatsOptions): Promise<Reading[]> {
  const session = await link.session();
  const router = await session.readConfig("show running-config");
  const [ports, from] = [options.ports, options.from].map((texts) => texts && resolvePorts(texts, router.hardware));
  const readings = await pMap(kinds, (kind) => readKind(session, kind, router, { ports, from }), { concurrency: 1 });
  // All is read before anything is reset, since one command may reset the counters of another.
  return options.clear ? pMap(readings, (reading) => clearKind(session, reading), { concurrency: 1 }) : readings;
}

async function readDevice(
  source: StatsSource,
  kinds: readonly CounterKind[],
  options: StatsOptions,
): Promise<DeviceStats> {
  const { name, position } = source;
  const placed = (found: Diagnostic): Diagnostic => ({ ...found, device: name, devicePosition: position });
  let link: Link | undefined;
  try {
    link = source.link();
    const readings = await readRouter(link, kinds, options);
    const status = readings.some((reading) => reading.status === "failed") ? "incomplete" : "read";
    return {
      name,
      status,
      readings,
      diagnostics: readings.flatMap(({ problem }) => problem ?? []).map(placed),
    };
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    const status = error.code === "INVALID_PORT" || error.code === "UNKNOWN_LAG" ? "refused" : "unreachable";
    return { name, status, readings: [], diagnostics: [placed(error.diagnostic)] };
  } finally {
    link?.close();
  }
}

/** Gives each router's counters, or else the errors of the policy. */
export async function readFleet(
  source: string,
  options: StatsOptions,
): Promise<{ errors: Diagnostic[]; devices: DeviceStats[] }> {
  const { ports = [], from = [], concurrency = ROUTERS_AT_ONCE } = options;
  const kinds = chooseKinds(options);
  for (const text of [...ports, ...from]) checkPortSyntax(text);
  const { sources, errors } = findSources(source, options);
  return { errors, devices: await pMap(sources, (each) => readDevice(each, kinds, options), { concurrency }) };
}
