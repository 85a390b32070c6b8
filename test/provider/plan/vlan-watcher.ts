// The tests' own account of what typed lines do to each VLAN. It shares nothing with the planner.

type State = "policed" | "unpoliced" | "blocked";

const QUEUES = ["q0", "q1", "q2", "q3"];
const POLICER =
  /^(no )?rate-limit (input|output)(?: group (\d+))?(?: priority (q\d))?(?: vlan-id (\d+))? (?:policy-map (\S+)|(\d+) \d+)$/;

interface Policer {
  lane: string;
  /** `group 1`, `vlan 100` or `all`. */
  match: string;
  queue?: string;
  map?: string;
  bps: number;
}

function slot<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

class Policers {
  private block = "";
  private readonly maps = new Map<string, number | undefined>();
  private readonly groupsOf = new Map<number, Set<string>>();
  /** By lane, by match, by queue. */
  private readonly lanes = new Map<string, Map<string, Map<string | undefined, Policer>>>();

  /** Gives the lane and the VLANs that the line may have changed. What is left out means all. */
  type(line: string): { lane?: string; vlans?: number[] } | undefined {
    const [header, name] = [this.block.replace(/ \S+$/, ""), this.block.split(" ").at(-1)!];
    if (line === "exit") this.block = "";
    else if (line.startsWith("no rl-vlan-group"))
      for (const groups of this.groupsOf.values()) groups.delete(`group ${line.split(" ")[2]}`);
    else if (!this.block && !line.startsWith("no ")) this.block = line;
    else if (header === "policy-map") {
      this.maps.set(name, line.startsWith("no ") ? undefined : Number(line.split(" ")[1]));
      return {};
    } else if (header === "rl-vlan-group") {
      const [first, last = first] = line.match(/\d+/g)!.map(Number) as [number, number?];
      const vlans = Array.from({ length: last - first + 1 }, (_, index) => first + index);
      for (const vlan of vlans)
        slot(this.groupsOf, vlan, () => new Set<string>())[line.startsWith("no ") ? "delete" : "add"](`group ${name}`);
      return { vlans };
    } else if (POLICER.test(line)) {
      const [, no, direction, group, queue, vlan, map, bps] = POLICER.exec(line)!;
      const [lane, match] = [`${name} ${direction}`, group ? `group ${group}` : vlan ? `vlan ${vlan}` : "all"];
      const byQueue = slot(
        slot(this.lanes, lane, () => new Map<string, Map<string | undefined, Policer>>()),
        match,
        () => new Map<string | undefined, Policer>(),
      );
      if (no) byQueue.delete(queue);
      else byQueue.set(queue, { lane, match, queue, map, bps: Number(bps) });
      if (group)
        return { lane, vlans: [...this.groupsOf].filter(([, groups]) => groups.has(match)).map(([member]) => member) };
      return { lane, vlans: vlan ? [Number(vlan)] : undefined };
    }
    return undefined;
  }

  on(lane: string, vlan: number) {
    const matches = ["all", `vlan ${vlan}`, ...(this.groupsOf.get(vlan) ?? [])];
    return matches.flatMap((match) => [...(this.lanes.get(lane)?.get(match)?.values() ?? [])]);
  }

  stateOf(policers: Policer[], queue: string): State {
    const rates = policers
      .filter((each) => (each.queue ?? queue) === queue)
      .map(({ map, bps }) => (map ? this.maps.get(map) : bps));
    return rates.includes(0) ? "blocked" : rates.some(Boolean) ? "policed" : "unpoliced";
  }

  get laneNames() {
    return [...this.lanes.keys()];
  }

  get vlans() {
    const own = [...this.lanes.values()]
      .flatMap((lane) => [...lane.keys()])
      .filter((match) => match.startsWith("vlan"));
    return [...this.groupsOf.keys(), ...own.map((match) => Number(match.slice(5)))];
  }
}

function after(lines: string[]) {
  const policers = new Policers();
  for (const line of lines) policers.type(line);
  return policers;
}

/**
 * Types `script` on a router that has had `setup`. For each VLAN, port and direction that is policed before and after:
 * the most lines for which one of its queues is unpoliced, or blocked without being so before or after.
 */
export function watchVlans(setup: string[], script: string[]) {
  const [first, now, last] = [after(setup), after(setup), after([...setup, ...script])];
  const [allLanes, allVlans] = [last.laneNames, [...new Set([...last.vlans, 4094])]];
  const since = new Map<string, number>();
  const gaps = new Map<string, number>();
  const overlaps = new Set<string>();
  for (const [index, line] of script.entries()) {
    const touched = now.type(line);
    for (const lane of !touched ? [] : touched.lane ? [touched.lane] : allLanes) {
      for (const vlan of touched!.vlans ?? allVlans) {
        const name = `${lane} VLAN ${vlan}`;
        const held = [first, now, last].map((policers) => [policers, policers.on(lane, vlan)] as const);
        if (new Set(held[1]![1].map(({ match }) => match).filter((match) => match !== "all")).size > 1)
          overlaps.add(name);
        for (const queue of QUEUES) {
          const [before, state, atEnd] = held.map(([policers, on]) => policers.stateOf(on, queue));
          if (before === "unpoliced" || atEnd === "unpoliced") continue;
          const start = since.get(name + queue);
          if (state !== "policed" && state !== before && state !== atEnd) since.set(name + queue, start ?? index);
          else if (start !== undefined) {
            gaps.set(name, Math.max(gaps.get(name) ?? 0, index - start));
            since.delete(name + queue);
          }
        }
      }
    }
  }
  return { gaps, longest: Math.max(0, ...gaps.values()), overlaps };
}
