import { comparePorts } from "../../schema/values/ports.js";
import { groupBy } from "../../schema/values/collections.js";
import type { Step } from "../model/step.js";

type Steps = readonly Step[];

const PORT_HEADER = "interface ethernet ";

/** The line that enters the interface, for a step that is typed under one alone. */
function interfaceOf({ commands }: Step): string | undefined {
  const header = commands[0]?.mode[0];
  return header?.startsWith("interface ") && commands.every(({ mode }) => mode[0] === header) ? header : undefined;
}

function portOf(step: Step): string | undefined {
  const header = interfaceOf(step);
  return header?.startsWith(PORT_HEADER) ? header.slice(PORT_HEADER.length) : undefined;
}

const isOnPort = (step: Step): boolean => portOf(step) !== undefined;

/** Brings each interface's steps together, without taking any past a step that is on no interface. */
function gathered(steps: Steps): Steps {
  const groups: Step[][] = [];
  const open = new Map<string | undefined, Step[]>();
  for (const step of steps) {
    const header = interfaceOf(step);
    if (header === undefined) open.clear();
    const group = open.get(header) ?? [];
    if (group.length === 0) groups.push(group);
    group.push(step);
    open.set(header, group);
  }
  return groups.flat();
}

/** One visit to each port, with what has to come before all of them and after. */
class Round {
  private readonly before: Steps[] = [];
  private readonly onPorts: Steps[] = [];
  private readonly after: Steps[] = [];

  get steps(): Steps {
    const byPort = [...groupBy(this.onPorts.flat(), portOf)].sort(([left], [right]) => comparePorts(left, right));
    return [this.before.flat(), ...byPort.map(([, steps]) => steps), this.after.flat()].flat();
  }

  /** Takes a feature's steps, unless other features' lines would then come between two that traffic feels together. */
  join(steps: Steps): boolean {
    const [start, end] = [steps.findIndex(isOnPort), steps.findLastIndex(isOnPort) + 1];
    if (start === -1) {
      (this.onPorts.length === 0 ? this.before : this.after).push(steps);
      return true;
    }
    const [before, onPorts, after] = [steps.slice(0, start), steps.slice(start, end), steps.slice(end)];
    if (!onPorts.every(isOnPort) || ![...before, ...after].every(({ isInert }) => isInert)) return false;
    this.before.push(before);
    this.onPorts.push(onPorts);
    this.after.push(after);
    return true;
  }
}

/**
 * Merges the features' steps so that each port is entered once. The order within a port stays, and so does the order
 * between a feature's steps on ports and its others, such as a map's definition, its bindings and its deletion.
 */
export function inPortOrder(byFeature: readonly Steps[]): Steps {
  const done: Steps[] = [];
  let round = new Round();
  for (const steps of byFeature) {
    if (round.join(steps)) continue;
    // A port may be without its HQoS between two visits, or under a global map until its own is bound.
    done.push(round.steps, steps);
    round = new Round();
  }
  return [...done, round.steps].flatMap(gathered);
}
