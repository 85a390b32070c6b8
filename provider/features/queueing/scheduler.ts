import { type CommandForm, forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import type { SchedulerType } from "../../../schema/resources/hqos.js";
import type { PortSchedulerSpec, SchedulerProfile } from "../../../schema/resources/queueing.js";
import type { Compilation } from "../../model/compilation.js";
import type { ResourceType } from "../../model/feature.js";
import { importByPort } from "../../model/import-ports.js";
import type { Rule } from "../../model/rule.js";
import { onPort, placeOf, portOf, requirePort } from "../../model/scope.js";
import { declarer, type Setting, settingKind } from "../../model/setting.js";
import { shaperKey } from "./shaper.js";
import { hasFourQueues } from "./tm-queues.js";

const PROFILES: readonly SchedulerProfile[] = ["WRR0", "WRR1", "WRR2", "mixed0", "mixed1", "mixed2", "mixed3"];

/** In the order of the command: highest first (p.129). */
const weightedQueues = { strict: [], mixed: [4, 3, 2, 1, 0], weighted: [7, 6, 5, 4, 3, 2, 1, 0] } as const;
export const STRICT_QUEUES_OF_MIXED = [7, 6, 5];

interface PortScheduler extends Setting {
  readonly scheme: SchedulerType | SchedulerProfile;
  /** Highest queue first. */
  readonly weights: readonly number[];
}

const isType = (scheme: string): scheme is SchedulerType => Object.hasOwn(weightedQueues, scheme);

function formOf({ scheme }: PortScheduler): CommandForm {
  if (isType(scheme)) return scheme === "strict" ? forms.strictScheduler : forms.weightedScheduler;
  return scheme.startsWith("WRR") ? forms.wrrProfile : forms.mixedProfile;
}

const strictQueueIsUnshaped: Rule<PortScheduler> = {
  code: "STRICT_UNSHAPED",
  *check({ scope, scheme }, { qos }) {
    if (!scheme.startsWith("mixed") || hasFourQueues(qos)) return;
    const unshaped = STRICT_QUEUES_OF_MIXED.filter((priority) => !qos.objects.has(shaperKey({ scope, priority })));
    if (unshaped.length === 0) return;
    const message = `The scheduler${placeOf(scope)} serves priority ${unshaped.join(", ")} strictly and without a shaper, which can starve priorities 4 to 0.`;
    yield { severity: "warning", message, hint: "Give each a rate in a PortShaper, or police it where it arrives." };
  },
};

const weightsAreIgnored: Rule<PortScheduler> = {
  code: "FOUR_QUEUES",
  *check({ scheme, weights }, { qos }) {
    if (weights.length === 0 || !hasFourQueues(qos)) return;
    const ignored = scheme === "mixed" ? "weight of queue 4 has" : "weights of queues 7 to 4 have";
    const message = `With four TM queues, the ${ignored} no effect (QoS guide p.158).`;
    yield {
      severity: "warning",
      message,
      hint: "Only queues 0 to 3 carry traffic: queue 0 has priorities 0 and 1, and so on up to queue 3 with 6 and 7.",
    };
  },
};

export const schedulerKind = settingKind<PortScheduler>({
  key: ({ scope }) => `scheduler${placeOf(scope)}`,
  isDefault: ({ scheme }) => scheme === "strict",
  rules: [strictQueueIsUnshaped, weightsAreIgnored],
  line: ({ scheme, weights }) => ["qos scheduler", scheme, ...weights].join(" "),
  // A scheduler is removed by setting the default, since no `no` form is known (p.129).
  removal: () => ({ text: "qos scheduler strict", form: forms.strictScheduler }),
  form: formOf,
  read(words, scope) {
    if (!words.takeAll(["qos", "scheduler"])) return undefined;
    requirePort(scope, '"qos scheduler"');
    const scheme =
      words.takeOneOf(["strict", "weighted", "mixed"]) ??
      PROFILES.find((profile) => words.take(profile.toLowerCase(), profile.length)) ??
      words.fail(`strict, weighted, mixed or one of ${PROFILES.join(", ")}`);
    const queues: readonly number[] = isType(scheme) ? weightedQueues[scheme] : [];
    const weights = queues.map((queue) =>
      words.within({ ...limits.schedulerWeight, what: `weight of queue ${queue}` }),
    );
    return { scope, scheme, weights };
  },
});

function compileWeights({ scheduler, weights = {} }: PortSchedulerSpec, out: Compilation): number[] {
  const queues: readonly (keyof typeof weights)[] = weightedQueues[scheduler ?? "strict"];
  const missing = queues.filter((queue) => weights[queue] === undefined);
  if (missing.length > 0 && out.isKnown(["weights"])) {
    const message = `A ${String(scheduler)} scheduler needs a weight for queue ${missing.join(", ")}.`;
    out.report("MISSING_KEY", ["weights"], message, `Give one for each of ${queues.join(", ")}.`);
  }
  for (const queue of Object.keys(weights).filter((key) => !queues.some((each) => String(each) === key))) {
    const message = `Queue ${queue} has a weight, which ${scheduler ? `a ${scheduler} scheduler` : "a profile"} does not take.`;
    out.report("CONFLICTING_KEYS", ["weights", queue], message, "Remove it, or use scheduler: weighted.");
  }
  return queues.map((queue) => weights[queue] ?? limits.schedulerWeight.min);
}

export const schedulerResource: ResourceType<PortSchedulerSpec> = {
  name: "PortScheduler",

  compile(spec, out) {
    out.atLeastOne(spec, ["scheduler", "profile"]);
    out.atMostOne(spec, ["scheduler", "profile"]);
    const scheme = spec.scheduler ?? spec.profile;
    const value = scheme && { scheme, weights: compileWeights(spec, out) };
    for (const [port, at] of out.ports(spec.ports, "ports"))
      declarer(out, onPort(port), at)(schedulerKind, value, spec.scheduler ? "scheduler" : "profile");
  },

  import({ qos, hardware }) {
    const keysOf = ({ scheme, weights }: PortScheduler): Omit<PortSchedulerSpec, "ports"> => {
      if (!isType(scheme)) return { profile: scheme };
      return { scheduler: scheme, weights: Object.fromEntries(weights.toReversed().entries()) };
    };
    const entries = qos.all(schedulerKind).map((scheduler) => [portOf(scheduler.scope), keysOf(scheduler)] as const);
    return importByPort(entries, hardware, ({ scheduler, profile }) => scheduler ?? profile ?? "");
  },
};
