import type { HeldRate, LiveEntry, Place, ShownEntry, ShownRate, ShownService } from "../../../provider/engine.js";
import { count, indented, oneLine, placeText, section, textTable } from "../../output/text-layout.js";
import { verdictLines } from "../stats/verdict.js";
import { counterSection } from "../stats/view.js";

/** More entries than this get one line each. */
const MOST_IN_FULL = 8;

const statusWords: Record<LiveEntry["status"], string> = {
  matches: "has these lines",
  differs: "DIFFERS from the policy",
  missing: "has NONE of these lines",
  undeclared: "has lines that the policy does not declare",
  unknown: "cannot be compared, since the entry has an error",
  unreachable: "could not be read",
};

const at = (place: Place | null): string => (place ? `  ${placeText(place)}` : "");
const grouped = (amount: number): string => amount.toLocaleString("en-US");

function titleOf({ type, name, service }: ShownEntry): string {
  if (type === null) return "Not in the policy";
  return [type, name, service?.customer && `of ${service.customer}`].filter(Boolean).join(" ");
}

function circuitOf({ port, vlan, innerVlan, isid }: ShownService): string {
  const tags = Object.entries({ VLAN: vlan, "inner VLAN": innerVlan, "I-SID": isid }).flatMap(([tag, id]) =>
    id ? `${tag} ${id}` : [],
  );
  return [port, ...(tags.length > 0 ? tags : ["the whole port"])].join(", ");
}

const whereIs = ({ device, service }: ShownEntry): string =>
  oneLine(service ? `${device}, ${circuitOf(service)}` : device);

function factsOf(entry: ShownEntry): string[] {
  const { description, service } = entry;
  const { temporary, ended } = service ?? {};
  const facts = {
    Where: whereIs(entry),
    About: description && oneLine(description),
    Tariff: service && oneLine(service.tariff) + at(service.tariffPosition),
    Temporary: temporary
      ? `until ${temporary.until}, then ${oneLine(temporary.thenTariff)}`
      : ended && `${oneLine(ended.tariff)} ended on ${ended.until}`,
  };
  return textTable(Object.entries(facts).flatMap(([label, text]) => (text ? [[label, text]] : [])));
}

function heldText(held: HeldRate | null | undefined): string {
  if (!held) return "-";
  return `${grouped(held.bps)} bit/s${held.burstBytes === null ? "" : `, burst ${grouped(Math.round(held.burstBytes))} B`}`;
}

function rateLines({ rates, service }: ShownEntry): string[] {
  const isLive = rates.some(({ running }) => running !== undefined);
  const limitOf = ({ limit, object }: ShownRate): string =>
    service ? limit : object + limit.replace(/^\S+/, "").replace(/^ /, ", ");
  const rows = rates.map((rate) => [
    limitOf(rate),
    rate.written ? [rate.written.rate, rate.written.burst].filter(Boolean).join(", burst ") : "-",
    heldText(isLive ? rate.running : rate.planned),
  ]);
  const heading = ["Rates", "as written", isLive ? "as the router runs them now" : "as a router runs them"];
  return rows.length > 0 ? ["", ...textTable([heading, ...rows])] : [];
}

function liveLines(device: string, live: LiveEntry): string[] {
  const { status, lines, readings, dropping } = live;
  const hasRates = dropping !== undefined;
  const showsLines = status !== "matches" && lines.length > 0;
  const counters = readings.flatMap((reading) => {
    // The title has the service's name already.
    const rows = reading.rows.map((row) => ({ ...row, service: undefined }));
    return { ...reading, rows };
  });
  return [
    "",
    `${device} ${status === "matches" && lines.length === 0 ? "needs no lines for it" : statusWords[status]}${showsLines ? ". It has:" : "."}`,
    ...(showsLines ? indented(lines) : []),
    ...(hasRates && counters.length > 0 ? verdictLines(counters) : []),
    ...counters.flatMap((reading) => [
      "",
      ...counterSection(reading, { showsZeros: reading.kind.counts === "policer", hasRates }),
    ]),
  ];
}

function inFull(entry: ShownEntry): string[] {
  const { device, position, lines, notes, live } = entry;
  return [
    oneLine(titleOf(entry)) + at(position),
    ...factsOf(entry),
    ...rateLines(entry),
    ...indented([...section("Lines", indented(lines)), ...(notes.length > 0 ? ["", ...notes] : [])]),
    ...(live ? indented(liveLines(device, live)) : []),
  ];
}

function summaryOf(entry: ShownEntry): Record<string, string | undefined> {
  const { service, position, live } = entry;
  const dropping = live?.dropping;
  return {
    entry: service ? (entry.name ?? "") : titleOf(entry),
    customer: service?.customer ?? undefined,
    where: whereIs(entry),
    tariff: service && service.tariff + (service.temporary ? ` until ${service.temporary.until}` : ""),
    router: live?.status,
    dropping: dropping === undefined ? undefined : dropping === null ? "unknown" : dropping ? "YES" : "no",
    declared: position ? placeText(position).slice(1, -1) : undefined,
  };
}

function inBrief(entries: readonly ShownEntry[]): string[] {
  const summaries = entries.map(summaryOf);
  const columns = Object.keys(summaries[0] ?? {}).filter((name) => summaries.some((each) => each[name] !== undefined));
  const rows = summaries.map((summary) => columns.map((name) => oneLine(summary[name] ?? "-")));
  const ending = `${count(entries.length, "result")}. Name one for its lines and rates, or pass --verbose for those of all.`;
  return [...textTable([columns, ...rows]), "", ending];
}

export function entriesAsText(entries: readonly ShownEntry[], isVerbose: boolean): string[] {
  if (entries.length > MOST_IN_FULL && !isVerbose) return inBrief(entries);
  return entries.flatMap((entry, index) => [...(index > 0 ? [""] : []), ...inFull(entry)]);
}
