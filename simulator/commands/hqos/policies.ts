import { getOrCreate, sortedEntries } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { Arguments } from "../../shell/arguments.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { subMode, type Mode } from "../../shell/modes.js";
import { checkName, checkRepeated } from "../checks.js";
import { policies, Policy, QUEUE_LEVEL, requirePolicy, SERVICE_LEVEL, SHAPER_SETTING, type Flow } from "./tree.js";

export const DEFAULT_BURST_KB = 10;
const SCHEDULER_MODE = "hqos-scheduler-policy";
const QUEUE_MODE = "hqos-queue-policy";
const HEADER =
  "hqos (scheduler-policy <name:word> level <depth:level-0|level-1|level-2|level-3> | queue-policy <name:word>)";
const FLOW =
  "scheduler-flow <flow:word> scheduler-input <input:0-7> [weight <share:1-64>] scheduler-policy <child:word>";

function modeOf({ name, level }: Policy): Mode {
  const kind = level === QUEUE_LEVEL ? QUEUE_MODE : SCHEDULER_MODE;
  return subMode(kind, name, `${kind} ${name}`);
}

function typedLevel(args: Arguments): number {
  return args.has("depth") ? Number(args.word("depth").at(-1)) : QUEUE_LEVEL;
}

function checkLevel({ name, level }: Policy, args: Arguments): void {
  if (level === typedLevel(args)) return;
  refuse(`HQoS policy ${name} is a ${level === QUEUE_LEVEL ? "queue" : `level-${level} scheduler`} policy`);
}

function checkUnbound({ name, boundPorts }: Policy): void {
  if (boundPorts > 0) refuse(`HQoS policy ${name} is in use; only its shaper rate and burst size can change`);
}

function enterPolicy({ config, args, enter }: ConfigContext): void {
  const name = args.word("name");
  checkName(name);
  const policy = getOrCreate(config.state(policies), name, () => new Policy(name, typedLevel(args)));
  checkLevel(policy, args);
  enter(modeOf(policy));
}

function deletePolicy({ config, args, discardModes }: ConfigContext): void {
  const policy = requirePolicy(config, args.word("name"));
  checkLevel(policy, args);
  checkUnbound(policy);
  discardModes(modeOf(policy));
  config.state(policies).delete(policy.name);
}

function setShaper({ config, args, mode }: ConfigContext): void {
  const policy = requirePolicy(config, mode.subject);
  if (args.has("kbps")) {
    if (args.has("no")) checkRepeated("shaper-rate", args.number("kbps"), policy.rateKbps);
    policy.rateKbps = args.has("no") ? undefined : args.number("kbps");
  } else {
    const kbytes = args.number("kbytes");
    if (args.has("no")) checkRepeated("shaper-burst-size", kbytes, policy.burstKb ?? DEFAULT_BURST_KB);
    policy.burstKb = args.has("no") || kbytes === DEFAULT_BURST_KB ? undefined : kbytes;
  }
}

function typeLine({ type, forOtherTraffic }: Pick<Policy, "type" | "forOtherTraffic">): string {
  return `scheduler-type${forOtherTraffic ? "-other" : ""} ${type}`;
}

function setType({ config, args, mode }: ConfigContext): void {
  const policy = requirePolicy(config, mode.subject);
  const typed = { type: args.word("type"), forOtherTraffic: args.has("scheduler-type-other") };
  if (typed.forOtherTraffic && policy.level !== SERVICE_LEVEL) refuse("scheduler-type-other needs a level-3 policy");
  if (args.has("no") && typeLine(typed) !== typeLine(policy)) refuse(`${typeLine(typed)} is not configured`);

  const result = args.has("no") ? { type: "strict", forOtherTraffic: false } : typed;
  if (typeLine(result) !== typeLine(policy)) checkUnbound(policy);
  Object.assign(policy, result);
}

function flowLine(name: string, { input, weight, child }: Flow): string {
  const share = weight === undefined ? "" : ` weight ${weight}`;
  return `scheduler-flow ${name} scheduler-input ${input}${share} scheduler-policy ${child}`;
}

function setFlow({ config, args, mode }: ConfigContext): void {
  const policy = requirePolicy(config, mode.subject);
  const name = args.word("flow");
  const flow = { input: args.number("input"), weight: args.optionalNumber("share"), child: args.word("child") };
  const existing = policy.flows.get(name);
  checkUnbound(policy);
  if (args.has("no")) {
    const line = flowLine(name, flow);
    if (!existing || flowLine(name, existing) !== line) refuse(`${line} is not configured`);
    policy.flows.delete(name);
    return;
  }
  checkName(name);
  checkName(flow.child);
  if (name.includes(".")) refuse("a flow name cannot contain a dot");
  if (existing) refuse(`flow ${name} already exists`);
  if ([...policy.flows.values()].some(({ input }) => input === flow.input)) {
    refuse(`scheduler-input ${flow.input} is already in use`);
  }
  policy.flows.set(name, flow);
}

function printPolicy(config: Configuration, policy: Policy): string[] {
  const { name, level, rateKbps, burstKb, flows } = policy;
  const isQueue = level === QUEUE_LEVEL;
  return [
    // A real router puts two spaces before "level".
    isQueue ? `hqos queue-policy ${name}` : `hqos scheduler-policy ${name}  level level-${level}`,
    ...(rateKbps === undefined ? [] : [` shaper-rate ${rateKbps}`]),
    ...(burstKb === undefined ? [] : [` shaper-burst-size ${burstKb}`]),
    ...(isQueue ? [] : [` ${typeLine(policy)}`]),
    ...[...flows].sort(([, a], [, b]) => b.input - a.input).map((entry) => ` ${flowLine(...entry)}`),
    ...config.keptIn(modeOf(policy)),
    "!",
  ];
}

export const hqosPolicies: Feature = {
  family: "chassis",
  help: {
    hqos: "Hierarchical QoS",
    "queue-policy": "A template for a queue",
    "scheduler-flow": "Feed a child policy into an input",
    "scheduler-policy": "A template for a scheduler",
    "scheduler-type": "How the inputs share bandwidth",
    "scheduler-type-other": "The same, for the eight queues of unmapped traffic",
    "shaper-burst-size": "Burst in KB",
    "shaper-rate": "Rate in kbit/s",
  },
  claims: /^(hqos (scheduler|queue)-policy|shaper-(rate|burst-size)|scheduler-(type|flow))\b/,
  commands: [
    { modes: ["global"], syntax: HEADER, configure: enterPolicy },
    { modes: ["global"], syntax: `no ${HEADER}`, configure: deletePolicy },
    { modes: [SCHEDULER_MODE, QUEUE_MODE], syntax: `[no] ${SHAPER_SETTING}`, configure: setShaper },
    {
      modes: [SCHEDULER_MODE],
      syntax: "[no] (scheduler-type | scheduler-type-other) <type:strict|weighted|mixed>",
      configure: setType,
    },
    { modes: [SCHEDULER_MODE], syntax: `[no] ${FLOW}`, configure: setFlow },
  ],
  sections: {
    hqos: (config) =>
      sortedEntries(config.state(policies))
        .sort(([, a], [, b]) => a.level - b.level)
        .flatMap(([, policy]) => printPolicy(config, policy)),
  },
};
