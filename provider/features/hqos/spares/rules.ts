import { limits } from "../../../../schema/resources/limits.js";
import { groupBy } from "../../../../schema/values/collections.js";
import type { Port } from "../../../../schema/values/ports.js";
import { missingVlan, outsideLimit, vlanOffPort } from "../../../model/common-rules.js";
import type { QosConfig } from "../../../model/qos-config.js";
import { type Rule, rulesFor } from "../../../model/rule.js";
import { treeBindingKind } from "../binding.js";
import { matchText, treeBindingKey } from "../model.js";
import { isSpare } from "../templates.js";
import { findPolicy, policyAt } from "../tree.js";
import { spareServiceKind } from "./kind.js";
import { mappedNodes } from "./layout.js";
import { describeGroup, parentOf, pathBelow, shaperField, type SpareService, spareServiceKey } from "./model.js";

/** Undefined where the port has no tree, which is reported as a missing reference. */
function rootOn(qos: QosConfig, port: Port): string | undefined {
  const root = qos.get(treeBindingKind, treeBindingKey(port))?.root;
  return root !== undefined && findPolicy(qos, root) ? root : undefined;
}

const spareIsGone: Rule<SpareService> = {
  code: "HQOS_SPARE_IN_USE",
  *check({ port, path, match }, { qos }) {
    const root = rootOn(qos, port);
    if (root === undefined || !match) return;
    const [spare, flow] = [policyAt(qos, root, path), path.split(".").at(-1) ?? ""];
    if (spare && isSpare(flow, spare)) return;
    yield {
      message: `On port ${port}, ${String(matchText(match))} is in ${path}, and the tree ${root} would not have that spare.`,
      hint: `A service never moves by itself. Give ${describeGroup(parentOf(path))} at least ${flow.slice(-1)} spares, or cease the service first.`,
    };
  },
};

const shaperHasNoNode: Rule<SpareService> = {
  code: "HQOS_UNKNOWN_NODE",
  *check({ port, path, match, shapers }, { qos }) {
    const root = rootOn(qos, port);
    if (root === undefined || (match && !policyAt(qos, root, path))) return;
    for (const name of shapers.keys()) {
      if (policyAt(qos, root, pathBelow(path, name))) continue;
      yield {
        message: `Port ${port} has a shaper for ${pathBelow(path, name)}, and the tree ${root} has no such node.`,
        hint: "Remove the shaper, or give the spares that queue.",
        field: shaperField(name, "rate"),
      };
    }
  },
};

const bySpare = (qos: QosConfig): Map<string, SpareService[]> =>
  groupBy(qos.all(spareServiceKind), ({ port, path }) => `${port} ${path}`);

const spareIsTaken: Rule<SpareService> = {
  code: "HQOS_SPARE_IN_USE",
  *check({ port, path }, { qos }, key) {
    const users = qos.derive(bySpare).get(`${port} ${path}`) ?? [];
    const other = users.find((user) => spareServiceKey(user) !== key);
    if (!other) return;
    const state = other.match ? `is in use for ${String(matchText(other.match))}` : "has shapers of no service";
    const message = `On port ${port}, ${path} ${state}.`;
    yield { message, hint: "A spare holds one service." };
  },
};

interface Matches {
  /** Those of the tree's own nodes, with their paths. */
  readonly ofTree: ReadonlyMap<string | undefined, string>;
  readonly hasIsid: boolean;
  readonly treeHasPlainVlan: boolean;
}

function matchesByPort(qos: QosConfig): Map<string, Matches> {
  const entries = qos.all(treeBindingKind).map(({ port, nodes }): [string, Matches] => {
    const ofTree = new Map([...nodes].map(([path, { match }]) => [matchText(match), path]));
    const hasIsid = [...mappedNodes(qos, port).values()].some(({ match }) => match !== "other" && match?.isid);
    const treeHasPlainVlan = [...nodes.values()].some(({ match }) => match && match !== "other" && !match.isid);
    return [port, { ofTree, hasIsid, treeHasPlainVlan }];
  });
  return new Map(entries);
}

const matchCollides: Rule<SpareService> = {
  code: "HQOS_MATCH_CONFLICT",
  *check({ port, match }, { qos }) {
    const matches = qos.derive(matchesByPort).get(port);
    if (!match || !matches) return;
    const text = String(matchText(match));
    const node = matches.ofTree.get(text);
    if (node !== undefined) {
      const message = `On port ${port}, the tree's own node ${node} matches ${text} already.`;
      yield { message, hint: "Give the service another VLAN, or take the match from that node.", field: "vlan" };
    }
    if (match.isid === undefined ? matches.hasIsid : matches.treeHasPlainVlan) {
      const message = `With ${text}, port ${port} would have both I-SID services and plain VLANs, which a tree does not take (QoS guide p.178).`;
      yield { message, hint: "Give every service an I-SID, or none.", field: "vlan" };
    }
  },
};

const shaperIsOutOfRange: Rule<SpareService> = {
  code: "OUT_OF_RANGE",
  *check({ shapers }) {
    for (const [name, { rateKbps, burstKb }] of shapers) {
      yield* outsideLimit(rateKbps, limits.hqosRate, shaperField(name, "rate"));
      yield* outsideLimit(burstKb, limits.hqosBurst, shaperField(name, "burst"));
    }
  },
};

const vlanIsMissing: Rule<SpareService> = {
  code: "UNKNOWN_VLAN",
  check: ({ match }, router) => missingVlan(match?.vlan, router, "vlan"),
};

const vlanIsNotOnPort: Rule<SpareService> = {
  code: "VLAN_NOT_ON_PORT",
  check: ({ match, port }, router) => vlanOffPort(match?.vlan, port, router, "vlan"),
};

export const spareServiceRules = rulesFor(spareServiceKind, [
  spareIsGone,
  shaperHasNoNode,
  spareIsTaken,
  matchCollides,
  shaperIsOutOfRange,
  vlanIsMissing,
  vlanIsNotOnPort,
]);
