import { getOrCreate, sortedEntries, upTo } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { ConfigContext, ExecContext, Feature, Reply } from "../../shell/feature.js";
import { anyMode } from "../../shell/modes.js";
import { checkRepeated } from "../checks.js";
import { DEFAULT_QUEUE_SIZE_KB, DEFAULT_WEIGHT, defaultCurve, type Curve } from "./defaults.js";

const MIN = "min-avg-queue-size";
const MAX = "max-avg-queue-size";
const PARAMETERS = [MIN, MAX, "drop-probability-max", "packet-size-max"] as const;
const LARGEST_THRESHOLD_KB = 32768;
const LARGEST_QUEUE_KB = 65536;
const CORRECTION_KB = 64;

class Queue {
  enabled = false;
  weight = DEFAULT_WEIGHT;
  sizeKb = DEFAULT_QUEUE_SIZE_KB;
  /** By drop precedence. A curve that was never used has no entry. */
  readonly curves = new Map<number, Curve>();

  constructor(readonly type: number) {}

  curve(dropPrecedence: number): Curve {
    return getOrCreate(this.curves, dropPrecedence, () => defaultCurve(this.type, dropPrecedence));
  }
}

const queues = (): Map<number, Queue> => new Map();

function queueOf(config: Configuration, type: number): Queue {
  return getOrCreate(config.state(queues), type, () => new Queue(type));
}

/** The queue's size. A configured size of 0 means the largest size. */
export function queueSizeBytes(config: Configuration, type: number): number {
  const sizeKb = config.state(queues).get(type)?.sizeKb ?? DEFAULT_QUEUE_SIZE_KB;
  return (sizeKb || LARGEST_QUEUE_KB) * 1024;
}

function typedQueue({ config, args }: ConfigContext): Queue {
  return queueOf(config, args.number("type"));
}

/** The setting's new value: the typed one, or the default after `no`. */
function valueAfter({ args }: ConfigContext, keyword: string, current: number, standard: number): number {
  const typed = args.number(`${keyword}-value`);
  if (!args.has("no")) return typed;
  checkRepeated(keyword, typed, current);
  return standard;
}

function setWeight(context: ConfigContext): void {
  const queue = typedQueue(context);
  queue.weight = valueAfter(context, "averaging-weight", queue.weight, DEFAULT_WEIGHT);
}

function setQueueSize(context: ConfigContext): void {
  const queue = typedQueue(context);
  queue.sizeKb = valueAfter(context, "max-queue-size", queue.sizeKb, DEFAULT_QUEUE_SIZE_KB);
}

function restoreDefaults(context: ConfigContext): void {
  const queue = typedQueue(context);
  queue.weight = DEFAULT_WEIGHT;
  queue.curves.clear();
}

function setCurve(context: ConfigContext): void {
  const { args, print, afterLoad } = context;
  const queue = typedQueue(context);
  const dropPrecedence = args.number("level");
  const standard = defaultCurve(queue.type, dropPrecedence);
  const typed = PARAMETERS.filter((parameter) => args.has(parameter));
  const curve = { ...queue.curve(dropPrecedence) };
  for (const parameter of typed)
    curve[parameter] = valueAfter(context, parameter, curve[parameter], standard[parameter]);

  if (args.has(MIN) || args.has(MAX)) {
    // While loading, wait for all lines: the minimum may exceed the default maximum until the next line sets that.
    if (afterLoad) afterLoad(() => separateThresholds(queue.curve(dropPrecedence), typed, print));
    else separateThresholds(curve, typed, print);
  }
  queue.curves.set(dropPrecedence, curve);
}

/** Equal thresholds are accepted and then moved apart (p.126). */
function separateThresholds(curve: Curve, typed: readonly string[], print: (line: string) => void): void {
  if (curve[MIN] > curve[MAX]) refuse(`${MIN} ${curve[MIN]} would be above ${MAX} ${curve[MAX]}`);
  if (curve[MIN] < curve[MAX]) return;

  const canRaise = curve[MAX] + CORRECTION_KB <= LARGEST_THRESHOLD_KB;
  const canLower = curve[MIN] > CORRECTION_KB;
  if (typed.includes(MAX) ? !canRaise : canLower) {
    curve[MIN] -= CORRECTION_KB;
    print(`Warning - ${MIN} is decreased to ${curve[MIN]} as min and max should be different to be effective.`);
  } else {
    curve[MAX] += CORRECTION_KB;
    const change = typed.length > 1 ? `increased to ${curve[MAX]} as` : `is increased to ${curve[MAX]} as the`;
    print(`Warning - ${MAX} ${change} min & max should be different to be effective.`);
  }
}

function settingsOf(queue: Queue): string[] {
  const settings: string[] = [];
  if (queue.sizeKb !== DEFAULT_QUEUE_SIZE_KB) settings.push(`max-queue-size ${queue.sizeKb}`);
  if (queue.enabled) settings.push("wred enable");
  if (queue.weight !== DEFAULT_WEIGHT) settings.push(`wred averaging-weight ${queue.weight}`);
  for (const [dropPrecedence, curve] of sortedEntries(queue.curves)) {
    const standard = defaultCurve(queue.type, dropPrecedence);
    for (const parameter of PARAMETERS.filter((candidate) => curve[candidate] !== standard[candidate])) {
      settings.push(`wred drop-precedence ${dropPrecedence} ${parameter} ${curve[parameter]}`);
    }
  }
  return settings;
}

function printQueues(config: Configuration): string[] {
  const lines = sortedEntries(config.state(queues)).flatMap(([type, queue]) =>
    settingsOf(queue).map((setting) => `qos queue-type ${type} ${setting}`),
  );
  return lines.length > 0 ? [...lines, "!"] : [];
}

const COLUMNS = "QType|Enable|AverWt  |MaxQSz|DropPrec|MinAvgQSz|MaxAvgQSz|MaxDropProb|MaxPktSz".split("|");

function rowsOf(queue: Queue): (string | number)[][] {
  if (!queue.enabled) return [[queue.type, "No"]];
  const weight = `${queue.weight}(${Math.floor(10_000 / 2 ** queue.weight) / 100}%)`;
  return upTo(4).map((dropPrecedence) => {
    const curve = queue.curve(dropPrecedence);
    const lead = dropPrecedence === 0 ? [queue.type, "Yes", weight, queue.sizeKb] : ["", "", "", ""];
    const probability = `${curve["drop-probability-max"]}%`;
    return [...lead, dropPrecedence, curve[MIN], curve[MAX], probability, curve["packet-size-max"]];
  });
}

function showWred({ config }: ExecContext): Reply {
  const rows = [COLUMNS, ...upTo(8).flatMap((type) => rowsOf(queueOf(config, type)))];
  const pad = (cell: string | number, column: number): string => String(cell).padEnd(COLUMNS[column]?.length ?? 0);
  return { lines: rows.map((row) => row.map(pad).join(" ").trimEnd()) };
}

const QUEUE = "qos queue-type <type:0-7>";
const setting = (keyword: string, range: string): string => `${keyword} <${keyword}-value:${range}>`;
const threshold = (keyword: string): string => setting(keyword, `1-${LARGEST_THRESHOLD_KB}`);
const CURVE_SETTINGS = [
  `${threshold(MIN)} [${threshold(MAX)}]`,
  `${threshold(MAX)} [${threshold(MIN)}]`,
  setting("drop-probability-max", "0-100%"),
  setting("packet-size-max", "16-32768"),
].join(" | ");

export const wred: Feature = {
  family: "chassis",
  help: {
    "averaging-weight": "How slowly the average follows the queue's size",
    "default-params": "Restore the weight and the thresholds",
    "drop-probability-max": "Percent dropped at the upper threshold",
    [MAX]: "Upper threshold in KB",
    "max-queue-size": "Tail-drop limit in KB; 0 is the largest",
    [MIN]: "Lower threshold in KB",
    "packet-size-max": "Packet size in bytes that meets the full probability",
    "queue-type": "The queues of one priority",
    wred: "Weighted random early discard",
  },
  claims: /^qos queue-type\b/,
  commands: [
    {
      modes: ["global"],
      syntax: `[no] ${QUEUE} wred enable`,
      configure: (context) => {
        typedQueue(context).enabled = !context.args.has("no");
      },
    },
    { modes: ["global"], syntax: `[no] ${QUEUE} wred ${setting("averaging-weight", "1-13")}`, configure: setWeight },
    {
      modes: ["global"],
      syntax: `[no] ${QUEUE} wred drop-precedence <level:0-3> (${CURVE_SETTINGS})`,
      configure: setCurve,
    },
    { modes: ["global"], syntax: `${QUEUE} wred default-params`, configure: restoreDefaults },
    {
      modes: ["global"],
      syntax: `[no] ${QUEUE} ${setting("max-queue-size", `0-${LARGEST_QUEUE_KB}`)}`,
      configure: setQueueSize,
    },
    { availableIn: anyMode, syntax: "show qos wred", run: showWred },
  ],
  sections: { "global-qos": printQueues },
};
