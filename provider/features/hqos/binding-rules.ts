import { lineCards } from "../../../schema/hardware/catalogue.js";
import { limits } from "../../../schema/resources/limits.js";
import { missingVlan, outsideLimit, vlanOffPort } from "../../model/common-rules.js";
import type { Rule } from "../../model/rule.js";
import { lineCardOf } from "../../model/hardware.js";
import {
  depthOf,
  flowsOf,
  type Match,
  matchText,
  nodeField,
  ROOT_LEVEL,
  SERVICE_LEVEL,
  SERVICE_QUEUES,
  type TreeBinding,
} from "./model.js";
import { findPolicy, policyAt } from "./tree.js";

function matchesOf({ nodes }: TreeBinding): { path: string; match: Match; field: string }[] {
  return [...nodes].flatMap(([path, { match }]) => (match ? { path, match, field: nodeField(path, "match") } : []));
}

const moduleLacksHqos: Rule<TreeBinding> = {
  code: "UNSUPPORTED_MODULE",
  *check({ port }, { hardware }) {
    const card = lineCardOf(hardware, port);
    if (!card || card.hqos) return;
    const capable = lineCards.filter(({ hqos }) => hqos).map(({ product }) => product);
    const isKnown = card.hqos === false;
    yield {
      severity: isKnown ? "error" : "warning",
      message: `Port ${port} is on module ${card.product}, which ${isKnown ? "has no" : "is not known to have"} HQoS (QoS guide p.172).`,
      hint: `Use a port of module ${capable.join(" or ")}.`,
    };
  },
};

const rootIsNotLevelZero: Rule<TreeBinding> = {
  code: "HQOS_LEVELS",
  *check({ root, port }, { qos }) {
    const policy = findPolicy(qos, root);
    if (!policy || depthOf(policy) === ROOT_LEVEL) return;
    yield {
      message: `Port ${port} is bound to ${root}, which is not a level-0 scheduler.`,
      hint: "Bind the tree's root.",
    };
  },
};

const pathLeadsNowhere: Rule<TreeBinding> = {
  code: "HQOS_UNKNOWN_NODE",
  *check({ root, nodes }, { qos }) {
    if (!findPolicy(qos, root)) return;
    for (const [path, { match, rateKbps }] of nodes) {
      if (policyAt(qos, root, path)) continue;
      const field = nodeField(path, match ? "match" : rateKbps ? "rate" : "burst");
      yield {
        message: `${root} has no node ${path}.`,
        hint: "A path is the names of the flows below the root, joined by dots.",
        field,
      };
    }
  },
};

const matchIsNotOnService: Rule<TreeBinding> = {
  code: "HQOS_MATCH_NOT_ON_SERVICE",
  *check(binding, { qos }) {
    for (const { path, match, field } of matchesOf(binding)) {
      const policy = policyAt(qos, binding.root, path);
      if (!policy) continue;
      if (depthOf(policy) !== SERVICE_LEVEL) {
        yield {
          message: `${path} has a match, but is not a service.`,
          hint: "Move the match to a node at level 3.",
          field,
        };
      } else if (
        match !== "other" &&
        (policy.scheduler?.isOther || flowsOf(policy).some(({ input }) => input >= SERVICE_QUEUES))
      ) {
        const message = `${path} matches ${matchText(match) ?? ""}, but a service has four queues, on inputs 0 to 3 (QoS guide p.209).`;
        yield { message, hint: "Inputs 4 to 7 are for the other-traffic branch.", field };
      }
    }
  },
};

const matchesCollide: Rule<TreeBinding> = {
  code: "HQOS_MATCH_CONFLICT",
  *check(binding) {
    const matches = matchesOf(binding);
    const hasIsid = (match: Match): boolean => match !== "other" && match.isid !== undefined;
    const isPbb = matches.some(({ match }) => hasIsid(match));
    const firstPaths = new Map<string | undefined, string>();
    for (const { path, match, field } of matches) {
      const text = matchText(match) ?? "";
      const first = firstPaths.get(text);
      if (first)
        yield {
          message: `On port ${binding.port}, ${first} and ${path} both match ${text}.`,
          hint: "Give each service its own match.",
          field,
        };
      else firstPaths.set(text, path);
      if (isPbb && match !== "other" && !hasIsid(match)) {
        const message = `Port ${binding.port} has I-SID services, and then takes no plain VLAN such as ${path}'s ${text} (QoS guide p.178).`;
        yield { message, hint: "Give every service an I-SID, or none.", field };
      }
    }
  },
};

const overrideIsOutOfRange: Rule<TreeBinding> = {
  code: "OUT_OF_RANGE",
  *check({ nodes }) {
    for (const [path, { rateKbps, burstKb }] of nodes) {
      yield* outsideLimit(rateKbps, limits.hqosRate, nodeField(path, "rate"));
      yield* outsideLimit(burstKb, limits.hqosBurst, nodeField(path, "burst"));
    }
  },
};

const vlanIsMissing: Rule<TreeBinding> = {
  code: "UNKNOWN_VLAN",
  *check(binding, router) {
    for (const { match, field } of matchesOf(binding))
      if (match !== "other") yield* missingVlan(match.vlan, router, field);
  },
};

const vlanIsNotOnPort: Rule<TreeBinding> = {
  code: "VLAN_NOT_ON_PORT",
  *check(binding, router) {
    for (const { match, field } of matchesOf(binding))
      if (match !== "other") yield* vlanOffPort(match.vlan, binding.port, router, field);
  },
};

export const bindingRules: readonly Rule<TreeBinding>[] = [
  moduleLacksHqos,
  rootIsNotLevelZero,
  pathLeadsNowhere,
  matchIsNotOnService,
  matchesCollide,
  overrideIsOutOfRange,
  vlanIsMissing,
  vlanIsNotOnPort,
];
