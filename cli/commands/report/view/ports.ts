import type { DeviceSummary, Allowance, PolicerSummary, PortEgress, PortSetting } from "../../../../provider/engine.js";
import { roundedRate } from "../../../../schema/values/readable-rate.js";
import type { Port } from "../../../../schema/values/ports.js";
import { count } from "../../../output/text-layout.js";
import { dscpNamesIn, serviceWords } from "./filter/findable.js";
import { type Content, markup } from "./markup.js";
import { buyerOf, folded, lines, note, portList, quiet, type Row, size, table } from "./parts.js";

/** A longer list starts folded, so that the sections after it can be reached. */
const MOST_OPEN_POLICERS = 40;

function describeEgress(egress: PortEgress): Content {
  const shaped = egress.shapedBps !== undefined && `shaped to ${roundedRate(egress.shapedBps)}`;
  const [what, detail] =
    "hqos" in egress
      ? [
          `HQoS ${egress.hqos}`,
          count(egress.services, "service") +
            (egress.freeSpares > 0 ? `, ${count(egress.freeSpares, "free spare")}` : ""),
        ]
      : [
          egress.scheme ?? quiet("strict (default)"),
          egress.shapedQueues > 0 && count(egress.shapedQueues, "shaped queue"),
        ];
  return [what, [detail, shaped].map((part) => part && quiet(`, ${part}`))];
}

function countByDirection(policers: readonly PolicerSummary[]): string | undefined {
  const counts = ["input", "output"].flatMap((wanted) => {
    const { length } = policers.filter(({ direction }) => direction === wanted);
    return length > 0 ? `${length} ${wanted}` : [];
  });
  return counts.join(", ") || undefined;
}

function describeSetting({ line, sharedBy }: PortSetting): Content {
  return [markup`<code>${line}</code>`, sharedBy && markup`<div class="quiet">shared by ${portList(sharedBy)}</div>`];
}

export function portsSection(groups: DeviceSummary["ports"]): Content {
  if (groups.length === 0) return note("No port has QoS of its own.");
  const rows = groups.map(({ ports, lag, speedBps, policers, egress, settings }) => ({
    find: {
      ports,
      words: ["hqos" in egress ? `HQoS ${egress.hqos}` : egress.scheme, ...settings.map(({ line }) => line)],
    },
    cells: [
      [markup`<b>${portList(ports)}</b>`, lag && markup` ${quiet(`LAG ${lag.name}: ${portList(lag.ports)}`)}`],
      speedBps === undefined
        ? quiet("unknown")
        : markup`<span class="phrase">${lag && `${lag.ports.length} × `}${roundedRate(speedBps)}</span>`,
      countByDirection(policers),
      describeEgress(egress),
      settings.length > 0 ? lines(settings.map(describeSetting)) : undefined,
    ],
  }));
  return table(["Ports", "Speed", "Policers", "Scheduler", "Other settings"], rows);
}

function describeAllowance(allowance: Allowance | undefined): Content {
  if (!allowance) return undefined;
  const { rateBps, burstBytes } = allowance;
  const burst = burstBytes !== undefined && markup` ${quiet(`burst ${size(burstBytes)}`)}`;
  return markup`<span class="rate" title="${rateBps} bit/s">${roundedRate(rateBps)}</span>${burst}`;
}

function policerRow(policer: PolicerSummary, ports: readonly Port[]): Row {
  const { name, service, direction, match, vlans, policyMap, committed, excess, actions } = policer;
  const above = [describeAllowance(excess), ...actions].filter(Boolean);
  return {
    find: {
      ports,
      vlans,
      words: [name, ...serviceWords(service), direction, match, policyMap, ...actions.flatMap(dscpNamesIn)],
    },
    cells: [
      markup`<b>${portList(ports)}</b> ${direction}`,
      name ?? service?.id,
      service && buyerOf(service),
      match,
      policyMap,
      describeAllowance(committed) ?? "no rate",
      above.length > 0 ? lines(above) : quiet("dropped"),
    ],
  };
}

export function policersSection(groups: DeviceSummary["policers"]): Content {
  const rows = groups.flatMap(({ ports, policers }) => policers.map((policer) => policerRow(policer, ports)));
  if (rows.length === 0) return false;
  const list = table(["Ports", "Name", "Customer and tariff", "Traffic", "Policy map", "Committed", "Excess"], rows);
  return rows.length > MOST_OPEN_POLICERS ? folded(count(rows.length, "policer"), list) : list;
}
