import { type FieldPath, quote } from "../../../schema/diagnostics/diagnostics.js";
import { namePattern } from "../../../schema/values/names.js";
import type { Port } from "../../../schema/values/ports.js";
import type { HqosPolicySpec } from "../../../schema/resources/hqos.js";
import { didYouMean } from "../../../schema/diagnostics/suggest.js";
import type { Compilation } from "../../model/compilation.js";
import { treeBindingKind } from "./binding.js";
import { compileMatch, compileOverride } from "./compile-values.js";
import { type Match, nodeField, type NodeSettings } from "./model.js";
import { spareServiceKind } from "./spares/kind.js";
import { OWN_SHAPER, spareAt, type SpareService } from "./spares/model.js";

const pathSyntax = new RegExp(namePattern);

export interface TreeNode {
  readonly at: FieldPath;
  /** A service needs a match. What lies below a template is not known here. */
  readonly role: "service" | "template" | "inner";
  readonly match?: Match;
}

/** Every node and queue of a tree, by its dotted path. */
export type TreeNodes = ReadonlyMap<string, TreeNode>;

function mayHaveNode(tree: TreeNodes, path: string): boolean {
  const above = path.split(".").map((_, depth, names) => names.slice(0, depth).join("."));
  return tree.has(path) || (pathSyntax.test(path) && above.some((start) => tree.get(start)?.role === "template"));
}

interface Override {
  readonly ports: readonly Port[];
  readonly path: string;
  readonly at: FieldPath;
  readonly settings: NodeSettings;
}

function compileOverrides(
  { overrides = {} }: HqosPolicySpec,
  tree: TreeNodes,
  bound: ReadonlyMap<Port, unknown>,
  out: Compilation,
): Override[] {
  return Object.entries(overrides).flatMap(([range, byPath]) => {
    const ports = out.portRange(range, ["overrides", range]);
    const stray = ports.find((port) => !bound.has(port));
    if (stray && out.isKnown(["ports"])) {
      out.report("INVALID_PORT", ["overrides", range], `The tree is not bound to port ${stray}.`, "Add it to ports.");
    }
    return Object.entries(byPath).flatMap(([path, override]) => {
      const at = ["overrides", range, path];
      const settings = { match: compileMatch(override, at, out), ...compileOverride(override, at, out) };
      if (mayHaveNode(tree, path)) return { ports, path, at, settings };
      if (out.isKnown(path.split(".").flatMap((name) => ["children", name]))) {
        const hint = didYouMean(path, tree.keys()) ?? "A path is the names of the children, joined by dots.";
        out.report("HQOS_UNKNOWN_NODE", at, `The tree has no node ${quote(path)}.`, hint);
      }
      return [];
    });
  });
}

/** A tree may itself give a spare a match or a shaper. Those lines are an object of their own, as they are when read. */
function splitOffSpares(
  port: Port,
  nodes: ReadonlyMap<string, NodeSettings>,
): { own: Map<string, NodeSettings>; services: SpareService[] } {
  const [own, services] = [new Map(nodes), new Map<string, SpareService>()];
  for (const [node, { match, ...shaper }] of nodes) {
    const spare = spareAt(node);
    if (!spare || match === "other" || (match && spare.shaper !== OWN_SHAPER)) continue;
    const before = services.get(spare.path);
    const shapers = new Map(before?.shapers).set(spare.shaper, shaper);
    services.set(spare.path, { port, path: spare.path, match: match ?? before?.match, shapers });
    own.delete(node);
  }
  return { own, services: [...services.values()] };
}

/** One binding for each port: the tree's matches, with that port's overrides laid over them. */
export function compilePorts(spec: HqosPolicySpec, root: string, tree: TreeNodes, out: Compilation): void {
  const bound = out.ports(spec.ports, "ports");
  const overrides = compileOverrides(spec, tree, bound, out);
  for (const [port, portAt] of bound) {
    const nodes = new Map<string, NodeSettings>();
    const fields: Record<string, FieldPath> = {};
    const lay = (path: string, at: FieldPath, { match, rateKbps, burstKb, burstTime }: NodeSettings): void => {
      const below = nodes.get(path);
      nodes.set(path, {
        match: match ?? below?.match,
        rateKbps: rateKbps ?? below?.rateKbps,
        burstKb: burstKb ?? below?.burstKb,
        ...(burstKb === undefined && (burstTime ?? below?.burstTime) && { burstTime: burstTime ?? below?.burstTime }),
      });
      if (match) fields[nodeField(path, "match")] = [...at, "vlan"];
      for (const part of ["rate", "burst"] as const) fields[nodeField(path, part)] = [...at, part];
    };
    for (const [path, { at, match }] of tree) if (match) lay(path, at, { match });
    for (const { ports, path, at, settings } of overrides) if (ports.includes(port)) lay(path, at, settings);

    for (const [path, { at, role }] of tree) {
      if (
        role !== "service" ||
        spareAt(path) ||
        nodes.get(path)?.match ||
        !out.isKnown(at) ||
        !out.isKnown(["overrides"])
      )
        continue;
      out.report("NO_EFFECT", at, `On port ${port}, service ${path} matches no traffic.`, "Give it a vlan.", "warning");
    }
    const { own, services } = splitOffSpares(port, nodes);
    out.add(treeBindingKind, { port, root, nodes: own }, portAt, fields);
    for (const service of services) out.add(spareServiceKind, service, portAt);
  }
}
