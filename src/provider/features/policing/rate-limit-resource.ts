import type { RateLimitSpec } from "../../../schema/specs/policing.js";
import { formatSize } from "../../../schema/units.js";
import { writeAcl } from "../acl.js";
import { groupBy } from "../collections.js";
import type { Compilation } from "../compilation.js";
import type { Imported, ResourceType } from "../feature.js";
import { writePorts } from "../import-ports.js";
import type { Hardware } from "../router.js";
import { type Meter, type Policer, policerKind } from "./policer.js";
import { policedRate, writeRate } from "./rates.js";

function compileMeter(spec: RateLimitSpec, out: Compilation): Meter {
  const { rate, burst, policyMap } = spec;
  if (policyMap !== undefined) {
    if ((rate ?? burst) !== undefined) {
      const message = "The policer has numbers of its own, and a policy map too.";
      out.report("CONFLICTING_KEYS", ["policyMap"], message, "Keep rate and burst, or policyMap.");
    }
    return { kind: "shared", policyMap };
  }
  if (rate !== undefined && burst !== undefined) {
    return {
      kind: "direct",
      rate: policedRate(out.bps(rate, ["rate"]), out.hardware),
      burstBits: out.bits(burst, ["burst"]),
    };
  }
  if ((rate ?? burst) !== undefined) out.together(spec, "rate", "burst");
  else out.report("MISSING_KEY", [], "The policer has no rate.", "Add rate and burst, or policyMap.");
  // Never sent, after that error. It lets the rules go on to the port and the match.
  return { kind: "direct", rate: { bps: 100e6 }, burstBits: 1e6 };
}

function writePolicer(
  { direction, priority, vlan, vlanGroup, acl, vrf, meter }: Policer,
  hardware: Hardware,
): Omit<RateLimitSpec, "port"> {
  const numbers =
    meter.kind === "shared"
      ? { policyMap: meter.policyMap }
      : { rate: writeRate(meter.rate, hardware), burst: formatSize(meter.burstBits) };
  return { direction, priority, vlan, vlanGroup, ...(acl && writeAcl(acl)), vrf, ...numbers };
}

function labelOf(
  ports: string,
  { direction, priority, vlan, vlanGroup, acl, ipv6Acl, vrf }: Omit<RateLimitSpec, "port">,
): string {
  const numbered = Object.entries({ acl, vlan, group: vlanGroup }).map(([noun, id]) =>
    typeof id === "number" ? noun + String(id) : id,
  );
  const place = ports.startsWith("lag ") ? ports.replaceAll(" ", "-") : `e${ports}`;
  return [place, direction === "input" ? "in" : "out", vrf, ...numbered, ipv6Acl, priority].filter(Boolean).join("-");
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

  import: ({ qos, hardware }) => importPolicers(qos.all(policerKind), hardware),
};
