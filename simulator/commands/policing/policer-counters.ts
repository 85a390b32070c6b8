import type { Count, CounterReadings } from "../../counters/readings.js";
import { groups } from "../../counters/groups.js";
import type { ExecContext, Feature } from "../../shell/feature.js";
import { globalMode } from "../../shell/modes.js";
import { clearCommand, columns, selectedPorts, showCommand } from "../counter-commands.js";
import { policersByPort } from "./policer-store.js";

const WIDTHS = [10, 22, 7, 0];
const ARP_GROUP = "arp";

interface Counted {
  readonly line: string;
  readonly group: string;
}

function selectedPolicers(context: ExecContext): [port: string, policers: Counted[]][] {
  const byPort = context.config.state(policersByPort);
  return selectedPorts(context).flatMap((port): [string, Counted[]][] => {
    const policers = (byPort.get(port)?.all ?? [])
      .filter(({ match }) => (match.kind === "BUM") === context.args.has("bum-drop"))
      .map(({ match, meter }) => `${match.text} ${meter}`)
      .map((line) => ({ line, group: groups.policer(port, line) }));
    return policers.length > 0 ? [[port, policers]] : [];
  });
}

function meterLines(counters: CounterReadings, group: string, remarkedIn: keyof Count): string[] {
  const bytes = (...names: string[]): bigint => counters.count(group, ...names).bytes;
  const remarked = counters.count(group, "remarked")[remarkedIn];
  return [
    columns(WIDTHS, ["Fwd:", bytes("forwarded"), "Drop:", `${bytes("dropped")} bytes`]),
    columns(WIDTHS, ["Re-mark:", remarked, "Total:", `${bytes("forwarded", "dropped")} bytes`]),
  ];
}

function showPolicers(context: ExecContext, counters: CounterReadings): string[] {
  return selectedPolicers(context).flatMap(([port, policers]) => [
    `interface e ${port}`,
    ...policers
      .flatMap(({ line, group }) => [line, ...meterLines(counters, group, "packets")])
      .map((line) => `  ${line}`),
  ]);
}

function showBumDrops(context: ExecContext, counters: CounterReadings): string[] {
  return selectedPolicers(context).flatMap(([port, policers]) => {
    const dropped = policers.reduce((sum, { group }) => sum + counters.count(group, "dropped").bytes, 0n);
    return [`interface e ${port}`, `  Drop: ${dropped} bytes`];
  });
}

export const policerCounters: Feature = {
  help: { "bum-drop": "What the BUM policers dropped", clear: "Reset counters", counters: "What the policers counted" },
  commands: [
    showCommand("rate-limit counters [interface [ethernet] <port:port>]", showPolicers),
    showCommand("rate-limit counters bum-drop", showBumDrops),
    clearCommand("rate-limit counters [bum-drop] [[interface] [ethernet] <port:port>]", (context) =>
      selectedPolicers(context).flatMap(([, policers]) => policers.map(({ group }) => group)),
    ),
  ],
};

/** A traffic file cannot describe ARP packets, so these counters stay at 0. */
export const arpCounters: Feature = {
  family: "chassis",
  help: {},
  commands: [
    showCommand("rate-limit arp", ({ config }, counters) =>
      config.settings.get(globalMode, "ip rate-limit arp") === undefined
        ? []
        : meterLines(counters, ARP_GROUP, "bytes"),
    ),
    clearCommand("rate-limit arp", () => [ARP_GROUP]),
  ],
};
