import { upTo } from "../../config/collections.js";
import type { CounterReadings } from "../../counters/readings.js";
import { groups, OTHER_NODE, QUEUES, SERVICE_QUEUES } from "../../counters/groups.js";
import { refuse } from "../../errors.js";
import type { ExecContext, Feature } from "../../shell/feature.js";
import { clearCommand, fieldLines, showCommand, typedPort } from "../counter-commands.js";
import { isMappedService } from "./ports.js";
import { typedTree, withoutRoot } from "./views.js";

const SUBJECT = "hqos statistics ethernet <port:port> queue <node:word> [index <queue-index:0-7>]";

function selectedQueues(context: ExecContext): { heading: string; group: string }[] {
  const { config, args } = context;
  const { boundPort, root } = typedTree(context);
  const typed = args.word("node");
  const node = isMappedService(config, boundPort, typed) ? typed : withoutRoot(root, typed);
  const isOther = node === OTHER_NODE;
  if (!isOther && !isMappedService(config, boundPort, node)) refuse(`${typed} is not a mapped level-3 node`);
  const only = args.optionalNumber("queue-index");
  const indexes = upTo(isOther ? QUEUES : SERVICE_QUEUES).filter((index) => index === (only ?? index));
  if (indexes.length === 0) refuse(`${typed} has queues 0 to ${SERVICE_QUEUES - 1}`);
  return indexes.map((index) => {
    const [name, priorities] = isOther ? ["implicit_match_all", [index]] : [node, [2 * index + 1, 2 * index]];
    return {
      heading: `Node: ${name}  Queue index: ${index}  Priorities: ${priorities.join(",")}`,
      group: groups.hqos(typedPort(context), node, index),
    };
  });
}

function showQueues(context: ExecContext, counters: CounterReadings): string[] {
  return selectedQueues(context).flatMap(({ heading, group }) => {
    const [passed, discarded] = [counters.count(group, "passed"), counters.count(group, "discarded")];
    const [depth, peak] = counters.readDepth(group);
    const fields = fieldLines("  ", 38, [
      ["EnQueue Packet Count", passed.packets],
      ["EnQueue Byte Count", passed.bytes],
      ["DeQueue Packet Count", passed.packets],
      ["DeQueue Byte Count", passed.bytes],
      ["Total Discard Packet Count", discarded.packets],
      ["Total Discard Byte Count", discarded.bytes],
      ["Oldest Discard Packet Count", 0],
      ["Oldest Discard Byte Count", 0],
      ["Current Queue Depth", depth],
      ["Maximum Queue Depth Since Last Read", peak],
    ]);
    return [heading, ...fields];
  });
}

export const hqosCounters: Feature = {
  family: "chassis",
  help: { index: "One of the node's queues", queue: "The queues of a level-3 node, or default-other" },
  commands: [
    showCommand(SUBJECT, showQueues),
    clearCommand(SUBJECT, (context) => selectedQueues(context).map(({ group }) => group)),
  ],
};
