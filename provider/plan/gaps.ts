import type { Port } from "../../schema/values/ports.js";
import { groupBy } from "../../schema/values/collections.js";
import { treeBindingKind } from "../features/hqos/index.js";
import {
  bumKind,
  LONGEST_GAP,
  NO_LIMIT,
  type Policer,
  policerKind,
  policyMapKey,
  policyMapKind,
  rateOfMap,
} from "../features/policing/index.js";
import type { QosConfig } from "../model/qos-config.js";
import { END, History, memberKey, START } from "./history.js";
import type { Plan } from "./plan.js";
import { type PolicedTraffic, policedTraffic, versionsOf } from "./policed-traffic.js";

export const gapStates = ["unpoliced", "at rate 0", "without HQoS"] as const;

/** A stretch of a plan in which traffic is in a state that it has neither before the plan nor after. */
export interface Gap {
  readonly traffic: string;
  readonly port: Port;
  readonly state: (typeof gapStates)[number];
  /** From the line that begins it to the one that ends it. */
  readonly lines: number;
}

export interface Exposure {
  /** Those that are longer than a move from one policer to another may take, the longest first. */
  readonly gaps: readonly Gap[];
  /** The VLANs that have their new policer before they lose the old. */
  readonly overlaps: readonly string[];
}

type Stretch = Pick<Gap, "state" | "lines">;

/** Undefined is a state that harms nobody. */
type StateAt = (line: number) => Gap["state"] | undefined;

const ascending = (lines: readonly number[]): number[] => [...new Set(lines)].sort((left, right) => left - right);

/** `lines` are those at which the state may change. */
function stretches(lines: readonly number[], stateAt: StateAt): Stretch[] {
  const meant = [undefined, stateAt(START), stateAt(END)];
  const found: Stretch[] = [];
  let open: { state: Gap["state"]; since: number } | undefined;
  for (const line of lines) {
    const state = stateAt(line);
    if (state && !meant.includes(state)) open ??= { state, since: line };
    else if (open) {
      found.push({ state: open.state, lines: line - open.since });
      open = undefined;
    }
  }
  return found;
}

function longest(found: readonly Stretch[], traffic: string, port: Port): Gap[] {
  const [stretch] = found.filter(({ lines }) => lines > LONGEST_GAP).sort((left, right) => right.lines - left.lines);
  return stretch ? [{ traffic, port, ...stretch }] : [];
}

/** Follows one VLAN, ACL or port through the script. */
class Follower {
  private readonly lines: readonly number[];
  private readonly queues = new Set<Policer["priority"]>([undefined]);

  constructor(
    private readonly history: History,
    private readonly traffic: PolicedTraffic,
  ) {
    this.lines = ascending([...traffic.own, ...traffic.wide].flatMap((key) => this.linesOf(key)));
  }

  get gaps(): Gap[] {
    const { lines, traffic } = this;
    if ((lines.at(-1) ?? 0) - (lines[0] ?? 0) <= LONGEST_GAP) return [];
    const found = [...this.queues].flatMap((queue) => {
      const alone: StateAt = (line) => this.stateOf(traffic.own, queue, line);
      // The port's policer can block any traffic, but stands in only for what comes from it or goes to it.
      const standsIn = [START, END].map(alone).includes("unpoliced");
      return stretches(lines, (line) => {
        const state = this.stateOf([...traffic.own, ...traffic.wide], queue, line);
        return standsIn || state === "at rate 0" ? state : alone(line);
      });
    });
    return longest(found, traffic.name, traffic.port);
  }

  get overlaps(): boolean {
    const { own } = this.traffic;
    const hasTwo = (line: number): boolean =>
      new Set(this.policersAt(own, line).map((each) => each.vlanGroup)).size > 1;
    return own.length > 1 && !hasTwo(START) && !hasTwo(END) && this.lines.some(hasTwo);
  }

  private linesOf(key: string): number[] {
    const { history, traffic } = this;
    const own = history.linesOf(key);
    const versions = [START, ...own].flatMap((line) => history.at(policerKind, key, line) ?? []);
    for (const { priority } of versions) this.queues.add(priority);
    const referred = versions.flatMap(({ meter, vlanGroup }) => [
      ...(meter.kind === "shared" ? [policyMapKey(meter.policyMap)] : []),
      ...(vlanGroup === undefined ? [] : [memberKey(vlanGroup, traffic.vlan ?? NaN)]),
    ]);
    return [...own, ...referred.flatMap((each) => history.linesOf(each))];
  }

  private policersAt(keys: readonly string[], line: number): Policer[] {
    const { history, traffic } = this;
    return keys
      .flatMap((key) => history.at(policerKind, key, line) ?? [])
      .filter(({ vlanGroup }) => vlanGroup === undefined || history.hasMember(vlanGroup, traffic.vlan ?? NaN, line));
  }

  private stateOf(keys: readonly string[], queue: Policer["priority"], line: number): ReturnType<StateAt> {
    const rates = this.policersAt(keys, line)
      .filter(({ priority }) => priority === undefined || priority === queue)
      .map(({ meter }) =>
        meter.kind === "direct"
          ? meter.rate.bps
          : rateOfMap(this.history.at(policyMapKind, policyMapKey(meter.policyMap), line)),
      );
    return rates.includes(0) ? "at rate 0" : rates.every((rate) => rate === NO_LIMIT) ? "unpoliced" : undefined;
  }
}

/** For traffic that needs any one of some objects. */
function otherGaps(history: History): Gap[] {
  const needs = [
    ...versionsOf(history, treeBindingKind).map(({ key, value: { port } }) => ({
      ...{ traffic: "output traffic", port, key },
      ...{
        state: "without HQoS" as const,
        has: (line: number) => history.at(treeBindingKind, key, line) !== undefined,
      },
    })),
    ...versionsOf(history, bumKind).flatMap(({ key, value: { port, traffic } }) =>
      traffic.map((kind) => ({
        ...{ traffic: `${kind} traffic`, port, key },
        ...{ state: "unpoliced" as const, has: (line: number) => history.at(bumKind, key, line) !== undefined },
      })),
    ),
  ];
  return [...groupBy(needs, ({ traffic, port }) => traffic + port).values()].flatMap(([first, ...more]) => {
    if (!first) return [];
    const lines = ascending([first, ...more].flatMap(({ key }) => history.linesOf(key)));
    const found = stretches(lines, (line) => ([first, ...more].some(({ has }) => has(line)) ? undefined : first.state));
    return longest(found, first.traffic, first.port);
  });
}

function measure(running: QosConfig, steps: Plan): Exposure {
  // A plan that only adds objects leaves no gap.
  if (!steps.some(({ changes }) => changes?.some(({ from }) => from))) return { gaps: [], overlaps: [] };
  const history = new History(running, steps);
  const [gaps, overlaps]: [Gap[], string[]] = [otherGaps(history), []];
  for (const traffic of policedTraffic(history)) {
    const follower = new Follower(history, traffic);
    gaps.push(...follower.gaps);
    if (follower.overlaps) overlaps.push(`${traffic.name} on ${traffic.port}`);
  }
  return { gaps: gaps.sort((left, right) => right.lines - left.lines), overlaps };
}

const measured = new WeakMap<Plan, Exposure>();

/** Worked out from the plan's final lines, not by the planner. Cached, since a plan's warnings and views both ask. */
export function exposureOf(running: QosConfig, steps: Plan): Exposure {
  const exposure = measured.get(steps) ?? measure(running, steps);
  measured.set(steps, exposure);
  return exposure;
}

export const gapsOf = (running: QosConfig, steps: Plan): readonly Gap[] => exposureOf(running, steps).gaps;

export function describeGap({ traffic, port, state, lines }: Gap): string {
  return `${traffic} on ${port} is ${state} for ${lines} lines`;
}
