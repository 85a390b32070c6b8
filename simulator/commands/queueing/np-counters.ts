import { upTo } from "../../config/collections.js";
import type { CounterReadings } from "../../counters/readings.js";
import { groups, QUEUES } from "../../counters/groups.js";
import type { ExecContext, Feature } from "../../shell/feature.js";
import { clearCommand, columns, selectedPorts, showCommand, SLOT } from "../counter-commands.js";
import { collectsPriorities } from "./statistics.js";

function showClasses(context: ExecContext, counters: CounterReadings): string[] {
  const ports = selectedPorts(context);
  if (!collectsPriorities(context.config)) return ["QoS statistics are not enabled"];
  const side = (port: string, name: string): string[] => [
    `  ${name} counters:`,
    ...upTo(QUEUES).map((cos) => {
      const { packets, bytes } = counters.count(groups.np(port), `${name} ${cos}`);
      return `    ${columns([36], [`COS ${cos}: packets ${packets}`, `bytes ${bytes}`])}`;
    }),
  ];
  return ports.flatMap((port) => [`Port ${port}`, ...side(port, "Ingress"), ...side(port, "Egress")]);
}

const selectedGroups = (context: ExecContext): string[] => selectedPorts(context).map(groups.np);

export const npCounters: Feature = {
  help: { np: "The network processors" },
  commands: [
    showCommand(`np qos statistics (ethernet <port:port> | ${SLOT})`, showClasses),
    clearCommand("np qos statistics ethernet <port:port>", selectedGroups),
    showCommand("np statistics", showClasses),
    clearCommand("np statistics", selectedGroups),
  ],
};
