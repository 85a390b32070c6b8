import type { HqosPolicySpec, HqosTemplateSpec } from "../../../schema/resources/hqos.js";
import type { ResourceType } from "../../model/feature.js";
import { compilePorts } from "./compile-ports.js";
import { TreeCompiler } from "./compile.js";
import { importHqosPolicies, importHqosTemplates } from "./import.js";
import { OTHER_QUEUES, ROOT_LEVEL, SERVICE_LEVEL, SERVICE_QUEUES } from "./model.js";

export const hqosPolicyResource: ResourceType<HqosPolicySpec> = {
  name: "HqosPolicy",
  import: importHqosPolicies,
  compile(spec, out) {
    const root = out.name(spec.name);
    const compiler = new TreeCompiler(out);
    compiler.group(spec, ROOT_LEVEL, { policy: root, path: [], at: [] }, spec.other);
    compilePorts(spec, root, compiler.nodes, out);
  },
};

const GROUP_KEYS = ["scheduler", "children", "spares", "spare", "minSpares"] as const;
const SERVICE_KEYS = ["scheduler", "queues", "omitQueues"] as const;
const keysByLevel: Record<HqosTemplateSpec["level"], readonly string[]> = {
  1: GROUP_KEYS,
  2: GROUP_KEYS,
  3: SERVICE_KEYS,
  other: [...SERVICE_KEYS, "plainType"],
  queue: [],
};

export const hqosTemplateResource: ResourceType<HqosTemplateSpec> = {
  name: "HqosTemplate",
  import: importHqosTemplates,
  compile({ level, ...spec }, out) {
    for (const key of new Set([...GROUP_KEYS, ...SERVICE_KEYS, "plainType"] as const)) {
      if (spec[key] === undefined || keysByLevel[level].includes(key)) continue;
      out.report(
        "CONFLICTING_KEYS",
        [key],
        `A template of level ${level} has no ${key}.`,
        "Remove it, or change the level.",
      );
    }
    const place = { policy: out.name(spec.name), path: [], at: [] };
    const compiler = new TreeCompiler(out);
    if (level === "queue") compiler.policy(spec, place);
    else if (level === "other") compiler.queues(spec, OTHER_QUEUES, place);
    else if (level === SERVICE_LEVEL) compiler.queues(spec, SERVICE_QUEUES, place);
    else compiler.group(spec, level, place);
    for (const [path, { at, match }] of compiler.nodes) {
      if (!match) continue;
      const hint = "Give the match in the overrides of each tree that uses the template.";
      out.report("CONFLICTING_KEYS", [...at, "vlan"], `${path} has a match, which a template cannot hold.`, hint);
    }
  },
};
