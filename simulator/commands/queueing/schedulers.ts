import type { ConfigContext, Feature } from "../../shell/feature.js";
import { setting } from "../settings.js";
import { hasFourQueues } from "./tm-queues.js";

const SCHEDULER = { modes: ["port"], nameLength: 2, defaults: ["qos scheduler strict"] };

function weights(count: number): string {
  return Array<string>(count).fill("<weight:1-128>").join(" ");
}

/** The warning for eight weights is the router's (p.158). The one for five weights is modelled on it. */
function warnOfIgnoredWeights({ config, args, print }: ConfigContext): void {
  if (args.has("no") || args.has("strict") || !hasFourQueues(config)) return;
  const ignored = args.numbers("weight").slice(0, -4);
  const quoted = ignored.map((weight) => `"${weight}"`).join(", ");
  const subject = args.has("mixed") ? `weight ${quoted} for priority 4` : `weights ${quoted} for priority 7-4`;
  print(`Current max TM queues is 4 - ${subject} will not have any effect.`);
}

export const chassisSchedulers: Feature = {
  family: "chassis",
  help: {
    "egress-weight": "How unicast and multicast share the port",
    mixed: "Some queues strict, the others weighted",
    scheduler: "How the queues share the port",
    strict: "The highest queue first",
    weighted: "A share for each queue",
  },
  claims: /^qos (scheduler|egress-weight)( |$)/,
  commands: [
    setting({
      ...SCHEDULER,
      syntax: `qos scheduler (strict | weighted ${weights(8)} | mixed ${weights(5)})`,
      after: warnOfIgnoredWeights,
    }),
    setting({
      modes: ["port"],
      syntax: "qos egress-weight unicast <weight:1-255> multicast <weight:1-255>",
      nameLength: 2,
    }),
  ],
};

/** A CES or CER picks one of its eight profiles by name. */
export const fixedSchedulers: Feature = {
  family: "fixed",
  help: { scheduler: "How the queues share the port", strict: "The highest queue first" },
  commands: [
    setting({ ...SCHEDULER, syntax: "qos scheduler <profile:strict|WRR0|WRR1|WRR2|mixed0|mixed1|mixed2|mixed3>" }),
  ],
};
