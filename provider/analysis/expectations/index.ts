import type { RouterState } from "../../model/router.js";
import { type Declaration, describeDeclaration } from "../../../schema/resources/declaration.js";
import {
  type Diagnostic,
  type FieldPath,
  NetironError,
  type Position,
} from "../../../schema/diagnostics/diagnostics.js";
import { writeDscp } from "../../../schema/values/dscp.js";
import type { ExpectationSpec } from "../../../schema/resources/expectations.js";
import { parseRate } from "../../../schema/values/units.js";
import type { Cause } from "../cause.js";
import { offerOf, toAssumptions, toDscp, toOffer, toPacket } from "../packet.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { isDropped, type Trace, trace } from "../trace/index.js";
import { classify } from "../trace/ingress.js";
import { Bandwidth, type Bound, type Outbound } from "./bandwidth.js";

/** A tolerance. The router rounds rates, and `keeps: 20Mbps` must still hold for a policer of 20Mbps. */
const ROUNDING = 0.01;

export interface Verdict {
  readonly name: string;
  readonly position?: Position;
  /** Empty if the expectation holds. */
  readonly failures: readonly Diagnostic[];
  /** The assumptions behind the verdict that no configuration or source confirms. */
  readonly assumptions: readonly string[];
}

interface Miss {
  readonly at: FieldPath;
  readonly message: string;
  readonly causes: readonly Cause[];
}

type Locate = (path: FieldPath) => Position | undefined;
const below =
  (locate: Locate, ...at: FieldPath): Locate =>
  (path) =>
    locate([...at, ...path]);

function* missesOfPacket(spec: ExpectationSpec, traced: Trace, locate: Locate): Iterable<Miss> {
  const causes = traced.steps;
  if (traced.dropped !== (spec.dropped ?? false))
    yield {
      at: ["dropped"],
      message: traced.dropped ? "The packets are dropped." : "The packets are not dropped.",
      causes,
    };
  for (const [key, name] of [
    ["priority", "priority"],
    ["dropPrecedence", "drop precedence"],
  ] as const) {
    const expected = spec[key];
    if (expected !== undefined && expected !== traced[key])
      yield { at: [key], message: `The packets get ${name} ${traced[key]}, not ${expected}.`, causes };
  }
  for (const field of ["dscp", "pcp", "exp"] as const) {
    const written = spec.egress?.[field];
    const actual = traced.egress[field] ?? undefined;
    const expected = field === "dscp" && written !== undefined ? toDscp(written, locate(["egress", field])) : written;
    if (expected === undefined || expected === actual) continue;
    const name = field.toUpperCase();
    const mark = actual === undefined ? `no ${name}` : `${name} ${field === "dscp" ? writeDscp(actual) : actual}`;
    yield { at: ["egress", field], message: `The packets leave with ${mark}, not ${String(written)}.`, causes };
  }
}

function missOfRate(key: "keeps" | "atMost", rate: string, bound: Bound): Miss[] {
  const expected = parseRate(rate);
  const holds = key === "keeps" ? bound.bps >= expected * (1 - ROUNDING) : bound.bps <= expected * (1 + ROUNDING);
  if (holds) return [];
  const [actual, because] = [roundedRate(bound.bps), bound.reason ? `, because ${bound.reason}` : ""];
  const message =
    key === "keeps"
      ? `The traffic keeps ${actual}, not ${roundedRate(expected)}${because}.`
      : `The traffic can reach ${actual}, which is more than ${roundedRate(expected)}.`;
  return [{ at: [key], message, causes: [bound] }];
}

function hintOf({ causes }: Miss): string {
  const lines = causes.flatMap(({ line, position }) =>
    line === undefined ? [] : `"${line}"${position?.line === undefined ? "" : ` (${position.file}:${position.line})`}`,
  );
  const deciders = lines.length > 0 ? `See ${[...new Set(lines)].join(", ")}. ` : "";
  return `${deciders}Correct the QoS, or the expectation.`;
}

function judge(declaration: Declaration, router: RouterState, bandwidth: Bandwidth): Omit<Verdict, "name"> {
  const spec = declaration.spec as ExpectationSpec;
  const locate: Locate = (path) => declaration.locate?.(path);
  const packet = toPacket(spec.traffic, router.hardware, below(locate, "traffic"));
  const assumptions = toAssumptions(spec.assume ?? {}, below(locate, "assume"));
  const others = spec.against?.map((flow, index) =>
    toOffer({ out: packet.out, ...flow }, router.hardware, below(locate, "against", index)),
  );
  // Compiling has refused an expectation that needs an egress port and has none.
  const outbound = packet as Outbound;
  const boundOf = (key: "keeps" | "atMost", rate: string): Bound => {
    if (key === "atMost") return bandwidth.peak(outbound, assumptions);
    if (others) return bandwidth.delivered([offerOf(packet, parseRate(rate))], others, assumptions);
    return bandwidth.guarantee(outbound, assumptions);
  };
  const rates = (["keeps", "atMost"] as const).flatMap((key) => {
    const rate = spec[key];
    return rate === undefined ? [] : { key, rate, bound: boundOf(key, rate) };
  });

  // Follow only the stages that the verdict depends on, and name only their assumptions.
  const classified = classify(router, packet);
  const needsTrace = spec.egress !== undefined || spec.dropped === true || isDropped(router, packet, classified);
  const grounds: Trace = needsTrace
    ? trace(router, packet, assumptions)
    : { dropped: false, egress: {}, ...classified };
  const misses = [
    ...missesOfPacket(spec, grounds, locate),
    ...rates.flatMap(({ key, rate, bound }) => missOfRate(key, rate, bound)),
  ];
  const failures = misses.map((miss): Diagnostic => ({
    severity: "error",
    code: "EXPECTATION_BROKEN",
    message: miss.message,
    hint: hintOf(miss),
    position: locate(miss.at),
  }));
  const doubts = [
    ...grounds.assumptions,
    ...grounds.steps.flatMap(({ unverified }) => unverified ?? []),
    ...rates.flatMap(({ bound }) => bound.assumptions),
  ];
  return { failures, assumptions: [...new Set(doubts)] };
}

/** The declarations have passed their review, and `router` is as they would leave it. */
export function checkExpectations(declarations: readonly Declaration[], router: RouterState): Verdict[] {
  const bandwidth = new Bandwidth(router);
  const orRefusal = (declaration: Declaration): Omit<Verdict, "name"> => {
    try {
      return judge(declaration, router, bandwidth);
    } catch (error) {
      if (error instanceof NetironError) return { failures: [error.diagnostic], assumptions: [] };
      throw error;
    }
  };
  return declarations
    .filter(({ type }) => type === "Expectation")
    .map((declaration) => {
      const { failures, assumptions } = orRefusal(declaration);
      const subject = describeDeclaration(declaration);
      const position = declaration.locate?.([]);
      return {
        name: declaration.name,
        position,
        assumptions,
        failures: failures.map((each) => ({ ...each, subject })),
      };
    });
}

export function brokenExpectations(declarations: readonly Declaration[], router: RouterState): Diagnostic[] {
  return checkExpectations(declarations, router).flatMap(({ failures }) => failures);
}
