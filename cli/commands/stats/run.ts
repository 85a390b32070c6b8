import pMap from "p-map";
import type { Link } from "../../../provider/device/link.js";
import { onDevice } from "../../../provider/review/review-policy.js";
import { kindNames } from "../../../provider/stats/kind-names.js";
import { counterKinds } from "../../../provider/stats/kinds/index.js";
import type { CounterKind } from "../../../provider/stats/model.js";
import { checkPortSyntax, resolvePorts } from "../../../provider/stats/ports.js";
import { clearKind, type Reading, readKind } from "../../../provider/stats/read.js";
import { type Diagnostic, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import { type FleetOptions, ROUTERS_AT_ONCE } from "../../../provider/fleet/survey.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { metricsOf } from "./metrics.js";
import { findSources, type StatsSource } from "../../../provider/stats/sources.js";
import { asJson, asText, type DeviceStats } from "./view.js";

export interface StatsOptions extends FleetOptions {
  readonly kind?: string[];
  readonly port?: string[];
  readonly from?: string[];
  readonly zeros?: boolean;
  readonly clear?: boolean;
}

function chooseKinds({ kind }: StatsOptions): readonly CounterKind[] {
  if (!kind) return counterKinds;
  const names = kind.flatMap((list) => list.split(","));
  const unknown = names.find((name) => !kindNames.some((known) => known === name));
  if (unknown === undefined) return counterKinds.filter(({ name }) => names.includes(name));
  const hint = didYouMean(unknown, kindNames) ?? `The kinds are ${kindNames.join(", ")}.`;
  throw new NetironError("INVALID_VALUE", `--kind is ${quote(unknown)}, which is no kind of counter.`, hint);
}

async function readRouter(link: Link, kinds: readonly CounterKind[], options: StatsOptions): Promise<Reading[]> {
  const session = await link.session();
  const router = await session.readConfig("show running-config");
  const [ports, from] = [options.port, options.from].map((texts) => texts && resolvePorts(texts, router.hardware));
  const readings = await pMap(kinds, (kind) => readKind(session, kind, router, { ports, from }), { concurrency: 1 });
  // All is read before anything is reset, since one command may reset the counters of another.
  return options.clear ? pMap(readings, (reading) => clearKind(session, reading), { concurrency: 1 }) : readings;
}

async function readDevice(
  source: StatsSource,
  kinds: readonly CounterKind[],
  options: StatsOptions,
): Promise<DeviceStats & { diagnostics: Diagnostic[] }> {
  const { name } = source;
  let link: Link | undefined;
  try {
    link = source.link();
    const readings = await readRouter(link, kinds, options);
    const status = readings.some((reading) => reading.status === "failed") ? "incomplete" : "read";
    return { name, status, readings, diagnostics: readings.flatMap(({ problem }) => problem ?? []) };
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    const status = ["INVALID_PORT", "UNKNOWN_LAG"].includes(error.code) ? "refused" : "unreachable";
    return { name, status, readings: [], diagnostics: [error.diagnostic] };
  } finally {
    link?.close();
  }
}

export async function stats(source: string, options: StatsOptions, output: Output): Promise<ExitCode> {
  const { port = [], from = [], concurrency = ROUTERS_AT_ONCE } = options;
  const kinds = chooseKinds(options);
  for (const text of [...port, ...from]) checkPortSyntax(text);
  if (options.clear && output.format === "sarif") {
    const message = "SARIF holds no counters, so --clear would lose them.";
    throw new NetironError("INVALID_VALUE", message, "Use --format text, json or prometheus.");
  }
  const sources = findSources(source, options, output);
  if (sources.length === 0 && output.hasErrors) return exitCodes.failed;

  const devices = await pMap(sources, (each) => readDevice(each, kinds, options), { concurrency });
  const view = { showsZeros: options.zeros ?? false, showsAbsent: options.kind !== undefined };
  output.text(devices.flatMap((device, index) => [...(index > 0 ? [""] : []), ...asText(device, view)]));
  output.json({ devices: devices.map(asJson) });
  output.metrics(() => metricsOf(devices));
  output.report(devices.flatMap(({ name, diagnostics }) => onDevice(name, diagnostics)));
  const isWhole = !output.hasErrors && devices.every(({ status }) => status === "read");
  return isWhole ? exitCodes.done : exitCodes.failed;
}
