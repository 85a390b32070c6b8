import type { Position } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { type ServiceDeclaration, servicesOf } from "../../../schema/policy/services/device-services.js";
import { isRecord } from "../../../schema/resources/declaration.js";
import type { Dialect } from "../../config/dialect/dialect.js";
import { toOutline } from "../../model/command.js";
import { statedHardware } from "../../review/stated-hardware.js";
import { verdictOn } from "../../stats/movement.js";
import { publishCounters } from "../../stats/publish.js";
import type { Reading } from "../../stats/read.js";
import { plainData } from "../api/plain-data.js";
import type { HeldRate, LiveEntry, Place, ShownEntry, ShownRate, ShownService } from "../api/show.js";
import type { Entry } from "./entries.js";
import { commandsOf, type Limit, type Part } from "./parts.js";

/** What is known of the device that an entry is on. */
export interface Setting {
  readonly device: DevicePolicy;
  readonly dialect: Dialect;
  /** Whether the router's configuration was read. */
  readonly isRead: boolean;
  /** Undefined unless the router was asked. */
  readonly readings?: readonly Reading[];
  readonly hasInterval: boolean;
}

const toPlace = (position: Position | undefined): Place | null =>
  position ? plainData({ file: position.file, line: position.line }) : null;

function linesOf(parts: readonly Part[], dialect: Dialect): string[] {
  const supports = new Set(parts.flatMap((part) => part.supports));
  return toOutline(dialect.spell([...[...supports].flatMap(commandsOf), ...parts.flatMap(({ commands }) => commands)]));
}

function toService({ spec, locate }: ServiceDeclaration): ShownService {
  const { customer = null, port, vlan = null, innerVlan, isid, tariff, temporary, ended } = spec;
  return plainData({
    customer,
    port,
    vlan,
    innerVlan,
    isid,
    tariff,
    tariffPosition: toPlace(locate?.(["terms"])),
    temporary: temporary && { until: temporary.until, thenTariff: temporary.thenTariff },
    ended: ended && { tariff: ended.tariff, until: ended.until },
  });
}

/** A tariff has the words that its author chose, such as a burst of `50ms`. */
function writtenFor({ name, written }: Limit, service: ServiceDeclaration | undefined): ShownRate["written"] {
  const { input, output, hqos } = service?.spec.terms ?? {};
  const queues = Object.entries(hqos?.queues ?? {}).map(([queue, shaper]) => [`HQoS queue ${queue}`, shaper] as const);
  const terms = new Map<string, { rate?: string; burst?: string } | undefined>([
    ["input", input],
    ["output", output],
    ["HQoS", hqos],
    ...queues,
  ]);
  const { rate, burst = null } = terms.get(name) ?? {};
  return rate === undefined ? written : { rate, burst };
}

function ratesOf({ planned, running }: Entry, service: ServiceDeclaration | undefined, isRead: boolean): ShownRate[] {
  const byName = (parts: readonly Part[]): Map<string, Limit & { object: string }> =>
    new Map(
      parts.flatMap(({ key, limits }) => limits.map((limit) => [`${limit.name} ${key}`, { ...limit, object: key }])),
    );
  const held = (limit: Limit | undefined): HeldRate | null =>
    limit ? { bps: limit.bps, burstBytes: limit.burstBytes } : null;
  const [ofPolicy, ofRouter] = [byName(planned), byName(running)];
  return [...new Map([...ofPolicy, ...ofRouter])].map(([id, { name, object }]) => {
    const limit = ofPolicy.get(id);
    const written = limit ? writtenFor(limit, service) : null;
    return { limit: name, object, written, planned: held(limit), ...(isRead && { running: held(ofRouter.get(id)) }) };
  });
}

function notesOn({ planned }: Entry, service: ServiceDeclaration | undefined, { device, isRead }: Setting): string[] {
  const { input, output, hqos } = service?.spec.terms ?? {};
  const isPoliced = planned.some(({ control }) => control?.kind === "policer");
  const isPlaced = planned.some(({ control }) => control?.kind === "node" && control.isInSpare);
  return [
    service && (input ?? output ?? hqos) === undefined && "The tariff limits nothing, so the service has no lines.",
    !isRead && isPlaced && "The HQoS node is the spare that an empty router would give it. --live tells the real one.",
    !isRead &&
      isPoliced &&
      !statedHardware(device.settings).platform &&
      "The device states no platform, so the rates are not rounded.",
  ].filter((note) => typeof note === "string");
}

function statusOf(
  { declaration, planned, running, hasErrors, isInPlace }: Entry,
  isRead: boolean,
): LiveEntry["status"] {
  if (!isRead) return "unreachable";
  if (!declaration) return "undeclared";
  if (hasErrors) return "unknown";
  if (isInPlace) return "matches";
  return planned.length > 0 && running.length === 0 ? "missing" : "differs";
}

function liveOf(entry: Entry, all: readonly Reading[], { dialect, isRead, hasInterval }: Setting): LiveEntry {
  const controls = entry.running.flatMap(({ control }) => control ?? []);
  const keys = new Set(controls.map(({ key }) => key));
  const readings = all
    .filter(({ kind }) => controls.some((control) => control.kind === kind.counts))
    .map((reading) => ({ ...reading, rows: reading.rows.filter(({ control }) => keys.has(control?.key ?? "")) }));
  const live = {
    status: statusOf(entry, isRead),
    lines: linesOf(entry.running, dialect),
    counters: readings.map(publishCounters),
    dropping: hasInterval ? (verdictOn(readings) ?? null) : undefined,
  };
  return plainData(live, { readings });
}

export function toShownEntry(entry: Entry, setting: Setting): ShownEntry {
  const { declaration, position, planned } = entry;
  const [service] = servicesOf({ declarations: declaration ? [declaration] : [] });
  const description = isRecord(declaration?.spec) ? declaration.spec.description : undefined;
  return plainData({
    device: setting.device.name,
    type: declaration?.type ?? null,
    name: declaration?.name ?? null,
    position: toPlace(position),
    description: typeof description === "string" ? description : undefined,
    service: service && toService(service),
    lines: linesOf(planned, setting.dialect),
    rates: ratesOf(entry, service, setting.isRead),
    notes: notesOn(entry, service, setting),
    live: setting.readings && liveOf(entry, setting.readings, setting),
  });
}
