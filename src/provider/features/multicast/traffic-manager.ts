import { forms } from "../../../schema/command-forms.js";
import { trafficManagerSize } from "../../../schema/hardware.js";
import { collapsePorts, type Port, splitPort } from "../../../schema/ports.js";
import type { MulticastShaperSpec } from "../../../schema/specs/multicast.js";
import { formatKbps } from "../../../schema/units.js";
import { groupBy } from "../collections.js";
import { type Command, portMode } from "../command.js";
import type { ConfigReader } from "../config-reader.js";
import type { ResourceType } from "../feature.js";
import { importByPort } from "../import-ports.js";
import type { ObjectKind, Rule } from "../object-kind.js";
import { type Hardware, lagWithSecondary, lineCardOf } from "../router.js";
import { requirePort, type Scope } from "../scope.js";
import type { Words } from "../words.js";

const aspects = {
  guaranteed: "guaranteed multicast shaper",
  bestEffort: "best-effort multicast shaper",
  flowControl: "multicast flow control",
} as const;
type Aspect = keyof typeof aspects;

/** Typed on one port, it acts on all of that traffic manager's, and the router copies the line to them (p.133). */
interface TmSetting {
  readonly aspect: Aspect;
  /** A shaper's rate in kbit/s, or whether flow control is on. */
  readonly value: number | boolean;
  /** Every port of the traffic manager. */
  readonly members: readonly Port[];
  /** Those of them that were named, or that show the line. */
  readonly ports: readonly Port[];
}

/** Where the grouping is not known, the port stands alone. */
function trafficManagerOf(port: Port, hardware: Hardware): Port[] {
  const card = lineCardOf(hardware, port);
  const size = (card && trafficManagerSize(card)?.ports) ?? 1;
  const { slot, number } = splitPort(port);
  const first = number - ((number - 1) % size);
  return Array.from({ length: size }, (_, offset) => `${slot}/${first + offset}`);
}

function commandOn(port: Port | undefined, { aspect, value }: TmSetting, prefix: "" | "no " = ""): Command {
  const mode = portMode(port);
  if (aspect === "flowControl") return { mode, text: `${prefix}qos multicast flow-control`, form: forms.flowControl };
  const keyword = aspect === "guaranteed" ? aspect : "best-effort";
  return { mode, text: `${prefix}qos multicast shaper ${keyword} rate ${String(value)}`, form: forms.multicastShaper };
}

const actsOnSiblings: Rule<TmSetting> = {
  code: "SHARED_TRAFFIC_MANAGER",
  *check({ aspect, value, members, ports }, { hardware }) {
    const others = members.filter((port) => !ports.includes(port) && !lagWithSecondary(hardware, port));
    if (value === false || others.length === 0) return;
    const card = lineCardOf(hardware, members[0] ?? "");
    const verb = card && trafficManagerSize(card)?.evidence === "unverified" ? "is thought to act" : "acts";
    const message = `The ${aspects[aspect]} ${verb} on ${collapsePorts(others).join(", ")} too, by the same traffic manager (p.133).`;
    yield { severity: "warning", message, hint: "List those ports as well.", field: "port" };
  },
};

export const tmSettingKind: ObjectKind<TmSetting> = {
  key: ({ aspect, members }) => `${aspects[aspect]} on ${collapsePorts(members).join()}`,
  port: ({ ports }) => ports[0],
  isDefault: ({ value }) => value === false,
  rules: [actsOnSiblings],

  commands(from, to) {
    if (!to || to.value === false) return from && from.value !== false ? [commandOn(from.ports[0], from, "no ")] : [];
    return from?.value === to.value ? [] : [commandOn(to.ports[0], to)];
  },
};

function readValue(words: Words): [Aspect, number | boolean] | undefined {
  if (words.take("flow-control", 3)) return ["flowControl", true];
  if (!words.take("shaper")) return undefined;
  const keyword = words.oneOf(["guaranteed", "best-effort"], 3);
  words.expect("rate");
  return [keyword === "guaranteed" ? keyword : "bestEffort", words.amount("the rate")];
}

export function readTmSetting(words: Words, scope: Scope, reader: ConfigReader): boolean {
  const isNegated = words.take("no");
  const [aspect, value] = (words.takeAll(["qos", "multicast"]) && readValue(words)) || [];
  if (aspect === undefined || value === undefined) return false;
  words.end();
  const port = requirePort(scope, `the ${aspects[aspect]}`);
  const setting = { aspect, value, members: trafficManagerOf(port, reader.hardware), ports: [port] };
  const key = tmSettingKind.key(setting);
  const earlier = reader.get(tmSettingKind, key);
  if (earlier && earlier.value !== value && earlier.ports.some((other) => other !== port)) {
    const message = `Port ${port} shares its traffic manager with ${String(earlier.ports[0])}, so this rate replaces the ${String(earlier.value)} there (p.133).`;
    reader.report("SHARED_TRAFFIC_MANAGER", { severity: "warning", message, hint: "Give the ports one rate." });
  }
  if (isNegated) reader.remove(key);
  else reader.put(tmSettingKind, { ...setting, ports: [...new Set([...(earlier?.ports ?? []), port])] });
  return true;
}

export const multicastShaperResource: ResourceType<MulticastShaperSpec> = {
  name: "MulticastShaper",

  compile(spec, out) {
    out.atLeastOne(spec, ["guaranteed", "bestEffort", "flowControl"]);
    const values = new Map<Aspect, number | boolean | undefined>([
      ["guaranteed", out.kbps(spec.guaranteed, ["guaranteed"])],
      ["bestEffort", out.kbps(spec.bestEffort, ["bestEffort"])],
      ["flowControl", spec.flowControl],
    ]);
    const named = out.ports(spec.ports, "ports");
    for (const [first, ports] of groupBy(named.keys(), (port) => trafficManagerOf(port, out.hardware)[0])) {
      const members = trafficManagerOf(first, out.hardware);
      // A secondary among them is covered by its traffic manager, but cannot be entered.
      const enterable = ports.filter((port) => !lagWithSecondary(out.hardware, port));
      for (const [aspect, value] of values) {
        if (value === undefined) continue;
        const setting = { aspect, value, members, ports: enterable.length > 0 ? enterable : ports };
        out.add(tmSettingKind, setting, [aspect], { port: named.get(ports[0] ?? "") ?? [] });
      }
    }
  },

  import({ qos, hardware }) {
    const entries = [...groupBy(qos.all(tmSettingKind), ({ members }) => members[0]).values()].flatMap((settings) => {
      const keys: Omit<MulticastShaperSpec, "ports"> = Object.fromEntries(
        settings.map(({ aspect, value }) => [aspect, typeof value === "number" ? formatKbps(value) : value]),
      );
      const { guaranteed, bestEffort, flowControl } = keys;
      const ports = new Set(settings.flatMap((setting) => setting.ports));
      return [...ports].map((port) => [port, { guaranteed, bestEffort, flowControl }] as const);
    });
    return importByPort(entries, hardware, ({ guaranteed, bestEffort }) => bestEffort ?? guaranteed ?? "flow-control");
  },
};
