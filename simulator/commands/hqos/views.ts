import { upTo } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { QUEUES, SERVICE_QUEUES } from "../../counters/groups.js";
import { refuse } from "../../errors.js";
import type { ExecContext, Feature, Reply } from "../../shell/feature.js";
import { enabledModes } from "../../shell/modes.js";
import { poolTables } from "../queueing/buffer-pools.js";
import { columns, typedPort } from "../counter-commands.js";
import { DEFAULT_BURST_KB } from "./policies.js";
import { overrideOn, rootOn } from "./ports.js";
import { type Policy, QUEUE_LEVEL, requirePolicy } from "./tree.js";
import { primaryOfSecondary } from "../surroundings/lags.js";

/** The root's ID in the guide's sample (p.191). How a router numbers the other nodes is not known. */
const ROOT_ID = 0x310000;

interface TreeNode {
  readonly name: string;
  readonly path: string;
  readonly id: string;
  readonly policy: Policy;
  readonly parent?: TreeNode;
}

/** The tree on the typed port. `boundPort` is the port that has the binding, which in a LAG is the primary. */
export function typedTree(context: ExecContext): { boundPort: string; root: string } {
  const port = typedPort(context);
  const boundPort = primaryOfSecondary(context.config, port) ?? port;
  return { boundPort, root: rootOn(context.config, boundPort) ?? refuse(`port ${port} has no HQoS service policy`) };
}

export const withoutRoot = (root: string, name: string): string =>
  name.startsWith(`${root}.`) ? name.slice(root.length + 1) : name;

/** Lists the schedulers of a tree, level by level. */
function listSchedulers(config: Configuration, root: string): TreeNode[] {
  const nodes: TreeNode[] = [];
  const add = (node: Omit<TreeNode, "id">): void => {
    nodes.push({ ...node, id: `0x${(ROOT_ID + nodes.length).toString(16)}` });
  };
  add({ name: root, path: "", policy: requirePolicy(config, root) });
  for (const parent of nodes) {
    for (const [name, { child }] of parent.policy.flows) {
      const policy = requirePolicy(config, child);
      if (policy.level < QUEUE_LEVEL)
        add({ name, path: parent.path ? `${parent.path}.${name}` : name, policy, parent });
    }
  }
  return nodes;
}

function printNode(config: Configuration, port: string, { name, path, id, policy, parent }: TreeNode): string[] {
  const rateKbps = overrideOn(config, port, `${path} shaper-rate`) ?? policy.rateKbps;
  const burstKb = overrideOn(config, port, `${path} shaper-burst-size`) ?? policy.burstKb ?? DEFAULT_BURST_KB;
  return [
    `Scheduler-Node Type: ${parent ? `Level-${policy.level}` : "Root"}`,
    `Scheduler-Node Name: ${name}`,
    `Scheduler-Node ID: ${id}`,
    `Scheduler-Node Scheduler Type: ${policy.type.replace(/^./, (first) => first.toUpperCase())}`,
    `Scheduler-Node Shaper Rate: ${rateKbps === undefined ? "None" : `${rateKbps} Kbps`}`,
    `Scheduler-Node Shaper Rate Burst Size: ${burstKb} KB`,
    ...(parent
      ? [`Scheduler-Node-Parent Node Name: ${parent.name}`, `Scheduler-Node-Parent Node ID: ${parent.id}`]
      : []),
  ];
}

function showNodes(context: ExecContext): Reply {
  const { config, args } = context;
  const { boundPort, root } = typedTree(context);
  const nodes = listSchedulers(config, root);
  const typed = args.optionalWord("node") ?? root;
  const chosen =
    nodes.find(({ path, id }) => [id, path || root, `${root}.${path}`].includes(typed)) ??
    refuse(`${typed} is not a scheduler node of HQoS policy ${root}`);
  const shown = args.has("child") ? nodes.filter(({ parent }) => parent === chosen) : [chosen];
  return { lines: shown.flatMap((node, index) => [...(index > 0 ? [""] : []), ...printNode(config, boundPort, node)]) };
}

/** The defaults of Tables 48 and 49, which no known command changes. */
function showPools(): Reply {
  const queues = (title: string, count: number): string[] =>
    [[title, "Buffer Type"], ...upTo(count).map((index) => [index, index === count - 1 ? "GOLD" : "BRONZE"])].map(
      (row) => columns([17], row),
    );
  const tables = poolTables({ gold: 100, bronze: 95 }, ["8x10"]);
  return { lines: [...queues("Other Queue", QUEUES), "", ...queues("Customer Queue", SERVICE_QUEUES), "", ...tables] };
}

export const hqosViews: Feature = {
  family: "chassis",
  help: { child: "The nodes that feed it", "scheduler-node": "One node, by its path or ID" },
  commands: [
    {
      availableIn: enabledModes,
      syntax: "show hqos interface ethernet <port:port> [scheduler-node <node:word>] [child]",
      run: showNodes,
    },
    { availableIn: enabledModes, syntax: "show hqos buffer-pool", run: showPools },
  ],
};
