import { type AclClause, type AclName, Coverage, describeAcl, type PacketMatch } from "../../model/acl.js";
import { groupBy } from "../../../schema/values/collections.js";
import { emptyAcl, missingAcl } from "../../model/common-rules.js";
import type { Rule } from "../../model/rule.js";
import type { QosConfig } from "../../model/qos-config.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import { type Policer, policerKind } from "./policer.js";
import { strictAclKind } from "./strict-acl.js";

function clausesOf({ acl }: Policer, { surroundings }: RouterState): readonly AclClause[] {
  return (acl && surroundings?.acls.get(describeAcl(acl))) ?? [];
}

const aclIsMissing: Rule<Policer> = { code: "UNKNOWN_ACL", check: ({ acl }, router) => missingAcl(acl, router) };

const aclIsEmpty: Rule<Policer> = { code: "EMPTY_ACL", check: ({ acl }, router) => emptyAcl(acl, router) };

const vrfIsMissing: Rule<Policer> = {
  code: "UNKNOWN_VRF",
  *check({ vrf }, { surroundings }) {
    if (vrf === undefined || surroundings?.vrfs.has(vrf) !== false) return;
    yield { severity: "warning", message: `The router has no VRF ${vrf}.`, hint: "Check the name.", field: "vrf" };
  },
};

const denyBypassesPolicer: Rule<Policer> = {
  code: "ACL_DENY_BYPASS",
  *check(policer, router) {
    const { acl, port } = policer;
    if (!acl || clausesOf(policer, router).every(({ permits }) => permits)) return;
    if (strictAclKind.isOn(router.qos, onPort(port))) return;
    const message = `What ${describeAcl(acl)} denies is forwarded on ${port} at any rate, not dropped (QoS guide p.25).`;
    yield { severity: "warning", message, hint: "To drop it, put the port in a StrictAcl.", field: "acl" };
  },
};

/** For each ACL policer that no packet reaches, an earlier one that takes its packets. */
function findShadows(router: RouterState): Map<string, Policer> {
  const shadows = new Map<string, Policer>();
  const listOf = ({ port, direction, acl }: Policer): string | undefined => acl && `${port} ${direction} ${acl.family}`;
  for (const list of groupBy(router.qos.all(policerKind), listOf).values()) {
    const earlier = new Coverage<Policer>();
    for (const policer of list) {
      const narrow = ({ addresses, terms }: PacketMatch): PacketMatch => ({
        addresses,
        terms: [...terms, policer.priority ?? "", policer.vrf ?? ""],
      });
      const clauses = clausesOf(policer, router);
      const takers = clauses.filter(({ permits }) => permits).map(({ match }) => match && earlier.find(narrow(match)));
      if (takers[0] && takers.every(Boolean)) shadows.set(policerKind.key(policer), takers[0]);
      for (const { match } of clauses) if (match) earlier.add(narrow(match), policer);
    }
  }
  return shadows;
}

const shadowsOn = new WeakMap<RouterState, Map<string, Policer>>();

const policerIsShadowed: Rule<Policer> = {
  code: "ACL_SHADOWED",
  *check(policer, router) {
    if (!policer.acl) return;
    if (!shadowsOn.has(router)) shadowsOn.set(router, findShadows(router));
    const first = shadowsOn.get(router)?.get(policerKind.key(policer))?.acl;
    if (!first) return;
    const message = `On port ${policer.port}, no packet reaches the policer for ${describeAcl(policer.acl)}: ${describeAcl(first)} comes first, and the first clause that matches ends the search (QoS guide p.30).`;
    yield { severity: "warning", message, hint: "Put the narrower ACL first.", field: "acl" };
  },
};

const portHasFilter: Rule<Policer> = {
  code: "ACL_FILTER_CONFLICT",
  *check({ acl, port }, { surroundings }) {
    if (!acl) return;
    for (const filter of surroundings?.filters.get(port) ?? []) {
      // The guides state the rule for ACLs of one kind.
      const isStated = filter.family === acl.family;
      yield {
        severity: isStated ? "error" : "warning",
        message: `Port ${port} filters with ${describeAcl(filter)}, and ${isStated ? "cannot" : "may refuse to"} have an ACL policer as well (QoS guide p.8).`,
        hint: "Remove the filter from the port, and let a StrictAcl drop what the policer's ACL denies.",
        field: "acl",
      };
    }
  },
};

function aclsByPortAndFamily(qos: QosConfig): Map<string, AclName> {
  return new Map(qos.all(policerKind).flatMap(({ port, acl }) => (acl ? [[`${port} ${acl.family}`, acl]] : [])));
}

const layer2MeetsIp: Rule<Policer> = {
  code: "ACL_KINDS_CLASH",
  *check({ acl, port }, { qos, hardware, surroundings }) {
    if (!acl || acl.family === "ipv6" || familyIn(hardware) !== "chassis") return;
    const opposite = acl.family === "ipv4" ? "layer2" : "ipv4";
    const filter = surroundings?.filters.get(port)?.find(({ family }) => family === opposite);
    const other = qos.derive(aclsByPortAndFamily).get(`${port} ${opposite}`) ?? filter;
    if (!other) return;
    const message = `Port ${port} also has ${describeAcl(other)}, and takes Layer 2 or IPv4 ACLs, but not both (Security Guide p.74).`;
    yield { message, hint: "Use one kind of ACL for all of the port's filters and policers.", field: "acl" };
  },
};

const orderIsBeyondUs: Rule<Policer> = {
  code: "UNMANAGED_ORDER",
  *check({ acl, port }, { surroundings }) {
    if (acl === undefined) return;
    const other = surroundings?.unread.find((line) => line.port === port && /^rate-limit .*access-g/.test(line.text));
    if (!other) return;
    const message = `Port ${port} also has "${other.text}", which is left alone. A policer that is added or changed comes after it.`;
    yield { severity: "warning", message, hint: "Check the order on the router afterwards.", field: "acl" };
  },
};

const hasAcl = ({ acl }: Policer): boolean => acl !== undefined;

export const aclRules: readonly Rule<Policer>[] = [
  aclIsMissing,
  aclIsEmpty,
  vrfIsMissing,
  denyBypassesPolicer,
  policerIsShadowed,
  portHasFilter,
  layer2MeetsIp,
  orderIsBeyondUs,
].map((rule) => ({ ...rule, concerns: hasAcl }));
