import type { Port } from "../../../schema/values/ports.js";
import { groupBy } from "../../../schema/values/collections.js";
import { type PolicerControl, policerControls } from "../../analysis/controls.js";
import { Dialect } from "../../config/dialect/dialect.js";
import { arpPolicerKind, bumKind } from "../../features/policing/index.js";
import type { Hardware } from "../../model/hardware.js";
import { absent, type CounterKind, identityOf, type Choice, type Query, type Row } from "../model.js";
import type { Printout, Values } from "../printout.js";
import { distinctPorts, isChosen, membersWith } from "../ports.js";

const INTERFACE = /^interface e(?:thernet|the?)? ?(\d+\/\d+)$/i;
const POLICER = /^rate-limit (input|output)(.*?) (?:policy-map \S+|\d+ \d+|\d+(?: shutdown)?)$/;
const FORWARDED = /^Fwd: ?(\d+)(?: bytes)? Drop: ?(\d+) bytes$/i;

/** The configuration has a LAG's policers on its primary, whichever member is asked for. */
function policedPorts(policers: readonly { port: Port }[], hardware: Hardware, choice: Choice): Port[] {
  const ports = distinctPorts(policers.map(({ port }) => port));
  return ports.filter((port) => membersWith(hardware, port).some((member) => isChosen(choice, member)));
}

function requirePorts(printout: Printout, rows: Row[], ports: readonly Port[]): Row[] {
  const shown = new Set(rows.map(({ labels }) => labels.port));
  const missing = ports.find((port) => !shown.has(port));
  if (missing !== undefined) throw printout.problem(`printed nothing for ${missing}, which has a policer`);
  return rows;
}

function readMeter(printout: Printout, remarked: "remarkedPackets" | "remarkedBytes"): Values {
  const unit = remarked === "remarkedBytes" ? "bytes" : "packets";
  const total = new RegExp(`^Re-mark: ?(\\d+)(?: ${unit})? Total: ?(\\d+) bytes$`, "i");
  return {
    ...printout.numbers(FORWARDED, '"Fwd:" and "Drop:"', ["forwardedBytes", "droppedBytes"]),
    ...printout.numbers(total, '"Re-mark:" and "Total:"', [remarked, "offeredBytes"]),
  };
}

function labelsOf(port: Port, [direction = "", match = ""]: readonly string[]): Row["labels"] {
  return { port, direction, match: match.trim() || "all" };
}

/** The counters repeat a policer's line, which may be in our spelling or in the router's. */
function byIdentity(policers: readonly PolicerControl[], dialect = Dialect.plain): Map<string, PolicerControl> {
  const entries = policers.flatMap((policer) => {
    const ours = policer.object.kind.commands(undefined, policer.object.value);
    return [...ours, ...dialect.spell(ours)].flatMap(({ text = "" }): [string, PolicerControl][] => {
      const groups = POLICER.exec(text)?.slice(1);
      return groups ? [[identityOf({ labels: labelsOf(policer.port, groups) }), policer]] : [];
    });
  });
  return new Map(entries);
}

function readPolicers(printout: Printout, known: ReadonlyMap<string, PolicerControl>): Row[] {
  return printout.blocks(INTERFACE, "an interface", ([port = ""]) =>
    printout.blocks(POLICER, "a rate-limit line", (groups) => {
      const labels = labelsOf(port, groups);
      return [{ labels, values: readMeter(printout, "remarkedPackets"), control: known.get(identityOf({ labels })) }];
    }),
  );
}

/** A policer without a row must not pass for one that drops nothing. */
function rowsOf(printout: Printout, rows: readonly Row[], policers: readonly PolicerControl[]): Row[] {
  const byPolicer = groupBy(rows, ({ control }) => control);
  return policers.flatMap((policer) => {
    const found = byPolicer.get(policer);
    if (!found) throw printout.problem(`printed nothing for the ${policer.key}`);
    return found;
  });
}

const byteMeasures = [
  { name: "offeredBytes", help: "Bytes that met the policer." },
  { name: "forwardedBytes", help: "Bytes that the policer let pass." },
  { name: "droppedBytes", help: "Bytes that the policer dropped." },
];

export const rateLimitCounters: CounterKind = {
  name: "rate-limit",
  title: "Rate limits",
  layout: { evidence: "unverified", source: "pp.9 and 27-28 give the commands, Re-mark and Total" },
  measures: [...byteMeasures, { name: "remarkedPackets", help: "Packets that were re-marked for exceeding the CIR." }],
  counts: "policer",

  queries({ qos, hardware, dialect }, choice) {
    const { wants } = choice;
    const policers = policerControls(qos);
    const wanted = wants ? policers.filter(wants) : policers;
    const ports = policedPorts(wanted, hardware, choice);
    if (ports.length === 0) return absent("There is no policer.");
    const known = byIdentity(policers, dialect);
    // The router clears a whole port, and with it the other customers' counters.
    const mayClear = !wants || policers.every((policer) => wants(policer) || !ports.includes(policer.port));
    const query = (only: Port | undefined): Query => ({
      show: `show rate-limit counters${only === undefined ? "" : ` interface ${only}`}`,
      clear: mayClear ? [`clear rate-limit counters${only === undefined ? "" : ` ${only}`}`] : [],
      parse(printout) {
        const rows = requirePorts(printout, readPolicers(printout, known), only === undefined ? ports : [only]);
        const onPort = wanted.filter(({ port }) => port === only);
        return wants ? rowsOf(printout, rows, onPort) : rows;
      },
    });
    return (choice.ports ?? wants) ? ports.map(query) : [query(undefined)];
  },
};

export const bumCounters: CounterKind = {
  name: "bum",
  title: "BUM rate limits",
  layout: { evidence: "unverified", source: "pp.13-14 say that the counters exist" },
  measures: [{ name: "droppedBytes", help: "Bytes of broadcast, unknown unicast and multicast that were dropped." }],

  queries({ qos, hardware }, choice) {
    const ports = policedPorts(qos.all(bumKind), hardware, choice);
    if (ports.length === 0) return absent("There is no BUM policer.");
    const parse = (printout: Printout): Row[] => {
      const rows = printout.blocks(INTERFACE, "an interface", ([port = ""]): Row[] => [
        { labels: { port }, values: printout.numbers(/^Drop: ?(\d+) bytes$/i, '"Drop:"', ["droppedBytes"]) },
      ]);
      return requirePorts(printout, rows, ports).filter(({ labels }) => ports.some((port) => port === labels.port));
    };
    // Never "clear rate-limit bum interface", which is said to delete the policer (p.12).
    const clear = ports.map((port) => `clear rate-limit counters bum-drop ${port}`);
    return [{ show: "show rate-limit counters bum-drop", clear, parse }];
  },
};

export const arpCounters: CounterKind = {
  name: "arp",
  title: "ARP rate limit",
  family: "chassis",
  layout: { evidence: "unverified", source: "pp.38-39 give the commands, Re-mark and Total" },
  measures: [...byteMeasures, { name: "remarkedBytes", help: "Bytes that were re-marked for exceeding the CIR." }],

  queries({ qos }, { ports }) {
    if (qos.all(arpPolicerKind).length === 0) return absent("There is no ARP policer.");
    if (ports) return absent("The ARP policer belongs to no port.");
    const parse = (printout: Printout): Row[] => [{ labels: {}, values: readMeter(printout, "remarkedBytes") }];
    return [{ show: "show rate-limit arp", clear: ["clear rate-limit arp"], parse }];
  },
};
