import { isDeepStrictEqual } from "node:util";
import { forms } from "../../../schema/resources/command-forms.js";
import { limits } from "../../../schema/resources/limits.js";
import { clause, GLOBAL } from "../../model/command.js";
import { foldedDropPrecedence, outsideLimit, unused } from "../../model/common-rules.js";
import type { KindWithRules, Rule } from "../../model/rule.js";
import { familyIn } from "../../model/hardware.js";
import { belowOneFrame, belowOneStep, isNearRate, isSameRate, type PolicedRate, roundingOf } from "./rates.js";

export interface Bucket {
  readonly rate: PolicedRate;
  readonly burstBytes: number;
}

/** In the order of the guide's syntax line (p.4). */
export const excessActions = [
  { action: "dropPrecedence", keyword: "excess-dp" },
  { action: "dscp", keyword: "excess-dscp" },
  { action: "priority", keyword: "excess-priority" },
  { action: "pcp", keyword: "excess-pcp" },
  { action: "exp", keyword: "excess-exp" },
] as const satisfies readonly { action: keyof typeof limits; keyword: string }[];

export type Marks = Partial<Record<(typeof excessActions)[number]["action"], number>>;

export interface PolicyMap {
  readonly name: string;
  /** Left out of an empty map. */
  readonly committed?: Bucket;
  readonly excess?: Bucket;
  readonly marks: Marks;
}

export const policyMapKey = (name: string): string => `policy map ${name}`;

/** A router may print `eir 0 ebs 0` for a map without a second bucket, and need not take that when it is typed. */
export function withoutEmptyExcess(map: PolicyMap): PolicyMap {
  const isEmpty = map.excess?.rate.bps === 0 && map.excess.burstBytes === 0 && marksClause(map.marks) === "";
  return isEmpty ? { ...map, excess: undefined } : map;
}

const marksClause = (marks: Marks): string =>
  excessActions.map(({ action, keyword }) => clause(keyword, marks[action])).join("");

function meterLine({ committed, excess, marks }: PolicyMap): string | undefined {
  const second = clause("eir", excess?.rate.bps) + clause("ebs", excess?.burstBytes) + marksClause(marks);
  return committed && `cir ${committed.rate.bps} cbs ${committed.burstBytes}${second}`;
}

function differsInRatesOnly(left: PolicyMap, right: PolicyMap): boolean {
  const rest = ({ committed, excess, marks }: PolicyMap): unknown => [
    committed?.burstBytes,
    excess?.burstBytes,
    marksClause(marks),
  ];
  return isDeepStrictEqual(rest(left), rest(right));
}

const valueIsOutOfRange: Rule<PolicyMap> = {
  code: "OUT_OF_RANGE",
  *check({ name, committed, excess }, { hardware }) {
    const isFixed = familyIn(hardware) === "fixed";
    yield* outsideLimit(name.length, isFixed ? limits.policyMapName : limits.chassisMapName, "name");
    for (const [bucket, rateField, burstField, fixedLimit] of [
      [committed, "cir", "cbs", limits.fixedMapRate],
      [excess, "eir", "ebs", limits.fixedExcessRate],
    ] as const) {
      const rateLimit = isFixed ? fixedLimit : limits.chassisMapRate;
      yield* outsideLimit(bucket?.rate.writtenBps ?? bucket?.rate.bps, rateLimit, rateField);
      yield* belowOneStep(bucket?.rate, hardware, rateField);
      yield* outsideLimit(bucket?.burstBytes, limits.mapBurst, burstField);
    }
  },
};

const nameIsReserved: Rule<PolicyMap> = {
  code: "RESERVED_NAME",
  *check({ name }) {
    if (name.toLowerCase() === "multicast") {
      const message = '"policy-map multicast" is thought to be the start of another command.';
      yield { severity: "warning", message, hint: "Choose another name.", field: "name" };
    }
  },
};

const rateIsRounded: Rule<PolicyMap> = {
  code: "RATE_ROUNDED",
  *check({ name, committed, excess }, { qos }) {
    const held = qos.get(policyMapKind, policyMapKey(name));
    yield* roundingOf(committed?.rate, held?.committed?.rate, "cir");
    yield* roundingOf(excess?.rate, held?.excess?.rate, "eir");
  },
};

const marksDisagree: Rule<PolicyMap> = {
  code: "EXCESS_MARKS_DISAGREE",
  *check({ marks: { dropPrecedence, dscp } }, { hardware }) {
    if (dropPrecedence === undefined || dscp === undefined || ((dscp >> 1) & 3) === dropPrecedence) return;
    yield {
      // The rule is printed for CES and CER only.
      severity: familyIn(hardware) === "fixed" ? "error" : "warning",
      message: `Excess DSCP ${dscp} carries drop precedence ${(dscp >> 1) & 3}, but the map sets ${dropPrecedence} (QoS guide p.5).`,
      hint: "Make them agree, or set only one.",
      field: "excess",
    };
  },
};

const burstIsBelowFrame: Rule<PolicyMap> = {
  code: "BURST_BELOW_FRAME",
  *check({ committed, excess }, router) {
    if (committed?.rate.bps) yield* belowOneFrame(committed.burstBytes, router, "cbs");
    if (excess?.rate.bps) yield* belowOneFrame(excess.burstBytes, router, "ebs");
  },
};

const dropPrecedenceIsFolded: Rule<PolicyMap> = {
  code: "DROP_PRECEDENCE_FOLDED",
  check: ({ marks }, { hardware }) => foldedDropPrecedence(marks.dropPrecedence, hardware, "excess"),
};

const markIsNotOnPlatform: Rule<PolicyMap> = {
  code: "UNSUPPORTED_PLATFORM",
  *check({ marks }, { hardware }) {
    const warning = { severity: "warning", field: "excess" } as const;
    if (familyIn(hardware) === "chassis" && marks.dropPrecedence !== undefined && marks.priority !== undefined) {
      const message = "An MLX or XMR is thought to take an excess priority or drop precedence, but not both.";
      yield { ...warning, message, hint: "Set only one; the router may refuse the line." };
    }
    if (familyIn(hardware) === "chassis" && (marks.pcp ?? marks.exp) !== undefined) {
      const message = "Excess PCP and EXP marks are documented for CES and CER only.";
      yield { ...warning, message, hint: "Set the excess priority, and let an encode map write the field." };
    }
  },
};

const mapIsUnused: Rule<PolicyMap> = {
  code: "UNUSED",
  check: ({ name }, router) => unused(policyMapKey(name), router, "a policer"),
};

export const policyMapKind: KindWithRules<PolicyMap> = {
  key: ({ name }) => policyMapKey(name),
  name: ({ name }) => name,
  rules: [
    valueIsOutOfRange,
    nameIsReserved,
    rateIsRounded,
    burstIsBelowFrame,
    marksDisagree,
    dropPrecedenceIsFolded,
    markIsNotOnPlatform,
    mapIsUnused,
  ],

  satisfies: (running, desired, hardware) =>
    differsInRatesOnly(running, desired) &&
    isSameRate(running.committed?.rate, desired.committed?.rate, hardware) &&
    isSameRate(running.excess?.rate, desired.excess?.rate, hardware),

  mayAdjust: (sent, actual) =>
    differsInRatesOnly(sent, actual) &&
    isNearRate(sent.committed?.rate, actual.committed?.rate) &&
    isNearRate(sent.excess?.rate, actual.excess?.rate),

  commands(from, to) {
    if (!to) return from ? [{ mode: GLOBAL, text: `no policy-map ${from.name}`, form: forms.policyMap }] : [];
    const mode = [`policy-map ${to.name}`];
    const [before, after] = [from && meterLine(from), meterLine(to)];
    if (before === after) return from ? [] : [{ mode, form: forms.policyMap }];
    const form = (after ? to : from)?.excess ? forms.twoBuckets : forms.singleBucket;
    return [{ mode, text: after ?? `no ${before ?? ""}`, form }];
  },
};
