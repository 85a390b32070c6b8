import type { Direction, RateLimitSpec } from "../../../schema/resources/policing.js";
import { writeAcl } from "../../model/acl.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Imported, ResourceType } from "../../model/feature.js";
import { writePorts } from "../../model/import-ports.js";
import type { Hardware } from "../../model/hardware.js";
import { compileMeter, writeMeter } from "./meter.js";
import { type Policer, policerKind } from "./policer.js";

function writePolicer(
  { direction, priority, vlan, vlanGroup, acl, vrf, meter }: Policer,
  hardware: Hardware,
): Omit<RateLimitSpec, "port"> {
  return { direction, priority, vlan, vlanGroup, ...(acl && writeAcl(acl)), vrf, ...writeMeter(meter, hardware) };
}

export function placeLabel(ports: string, direction: Direction): string {
  return `${ports.startsWith("lag ") ? ports.replaceAll(" ", "-") : `e${ports}`}-${direction === "input" ? "in" : "out"}`;
}

function labelOf(
  ports: string,
  { direction, priority, vlan, vlanGroup, acl, ipv6Acl, vrf }: Omit<RateLimitSpec, "port">,
): string {
  const numbered = Object.entries({ acl, vlan, group: vlanGroup }).map(([noun, id]) =>
    typeof id === "number" ? noun + String(id) : id,
  );
  return [placeLabel(ports, direction), vrf, ...numbered, ipv6Acl, priority].filter(Boolean).join("-");
}

/** Neighbouring ports with the same policer share a range. ACL policers stay apart, since each port has its own order. */
function importPolicers(policers: readonly Policer[], hardware: Hardware): Imported<RateLimitSpec>[] {
  const written = policers.map((policer, index) => ({
    port: policer.port,
    keys: writePolicer(policer, hardware),
    alone: policer.acl && index,
  }));
  return [...groupBy(written, ({ keys, alone }) => alone ?? JSON.stringify(keys)).values()].flatMap((group) => {
    const ranges = writePorts(
      group.map(({ port }) => port),
      hardware,
    );
    return group
      .slice(0, 1)
      .flatMap(({ keys }) => ranges.map((port) => ({ name: labelOf(port, keys), spec: { port, ...keys } })));
  });
}

export const rateLimitResource: ResourceType<RateLimitSpec> = {
  name: "RateLimit",

  compile(spec, out) {
    const { direction, priority, vlan, vlanGroup, vrf } = spec;
    out.atMostOne(spec, ["vlan", "vlanGroup", "acl", "ipv6Acl"]);
    if (spec.ipv6Acl === undefined) out.requires(spec, "vrf", "acl");
    const match = { direction, priority, vlan, vlanGroup, acl: out.acl(spec), vrf, meter: compileMeter(spec, out) };
    const fields = {
      reference: [spec.policyMap === undefined ? "vlanGroup" : "policyMap"],
      acl: [spec.ipv6Acl === undefined ? "acl" : "ipv6Acl"],
    };
    for (const port of out.portRange(spec.port, ["port"])) out.add(policerKind, { port, ...match }, [], fields);
  },

  outputs(held) {
    const meter = held.all(policerKind)[0]?.meter;
    return { actualRateBps: meter?.kind === "direct" ? meter.rate.bps : undefined };
  },

  import({ qos, hardware }, isLeft) {
    const policers = qos.all(policerKind).filter((policer) => isLeft(policerKind.key(policer)));
    return importPolicers(policers, hardware);
  },
};
