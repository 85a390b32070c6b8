import type { HqosMatch } from "../../../../schema/resources/hqos.js";
import type { Port } from "../../../../schema/values/ports.js";
import { matchText, type NodeSettings, type NodeShaper } from "../model.js";

// A router cannot mark a node as spare, so the name of its flow does. It is one that nobody would choose by hand.
const SPARE_FLOW = /^auto-spare[1-8]$/;

/** They count from 1. */
export const spareFlow = (number: number): string => `auto-spare${number}`;
export const isSpareFlow = (name: string | undefined): boolean => SPARE_FLOW.test(name ?? "");

/** Among a service's shapers, its own. The others go by the names of its queues' flows. */
export const OWN_SHAPER = "";

/** The `hqos-map` lines of one spare. Without a match, they are what a service has left behind. */
export interface SpareService {
  readonly port: Port;
  readonly match?: HqosMatch;
  /** Empty until the service is placed. */
  readonly path: string;
  readonly shapers: ReadonlyMap<string, NodeShaper>;
  /** Set until the service is placed. Its queues have their default names until then. */
  readonly request?: Request;
}

export interface Request {
  /** The path of a node that the spare must be below. The root's is empty. */
  readonly group?: string;
  /** The root that the port must be bound to. */
  readonly policy?: string;
}

/** A service is known by its traffic, since its id never reaches the router and its place is not the user's choice. */
export function spareServiceKey({ port, match, path }: Pick<SpareService, "port" | "match" | "path">): string {
  if (!match) return `HQoS spare ${path} on ${port}`;
  return `HQoS service for ${String(matchText(match)).replace(/^vlan/, "VLAN")} on ${port}`;
}

export const parentOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf("."), 0));

export const pathBelow = (parent: string, name: string): string => [parent, name].filter(Boolean).join(".");

/** A path and those above it, without the root's. */
export const withAncestors = (path: string): string[] => (path ? [path, ...withAncestors(parentOf(path))] : []);

export const isBelow = (path: string, group: string | undefined): boolean => !group || path.startsWith(`${group}.`);

/** A message lists this many groups. */
export const MOST_NAMED = 6;

export const describeGroup = (path: string): string => path || "the root";

/** The spare that a node is, or whose queue it is. */
export function spareAt(path: string): { path: string; shaper: string } | undefined {
  const names = path.split(".");
  if (isSpareFlow(names.at(-1))) return { path, shaper: OWN_SHAPER };
  return isSpareFlow(names.at(-2)) ? { path: parentOf(path), shaper: names.at(-1) ?? "" } : undefined;
}

/** The same lines by their nodes' paths, as a binding has its own. */
export function nodesOfService({ path, match, shapers }: SpareService): Map<string, NodeSettings> {
  const names = [...new Set([OWN_SHAPER, ...shapers.keys()])].sort();
  return new Map(
    names.map((name) => [pathBelow(path, name), { ...shapers.get(name), ...(name === OWN_SHAPER && { match }) }]),
  );
}

/** The name by which rules and readers point at a shaper of a service. */
export const shaperField = (shaper: string, part: "rate" | "burst"): string => `${shaper} ${part}`.trim();
