import { meter, type Policing, STEP, upTo } from "../policing-states.js";

/** Seeded, and cheap enough to draw thousands of policers. */
export function diceOf(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1);
  const fraction = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    const more = mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61));
    return ((more ^ (more >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    chance: (share: number) => fraction() < share,
    pick: <Item>(items: readonly Item[]) => items[Math.floor(fraction() * items.length)]!,
  };
}

type Dice = ReturnType<typeof diceOf>;

export interface Size {
  vlans: number;
  groups: number;
  ports: number;
}

const MAPS = ["gold", "silver"];

/** Each choice is made once by name. A later policing keeps a share of an earlier one's. */
function draw({ vlans, groups, ports }: Size, choose: <Item>(name: string, items: readonly Item[]) => Item): Policing {
  const numbers = (name: string) =>
    choose(`meter ${name}`, [meter(1), meter(2), ...MAPS.map((map) => `policy-map ${map}`)]);
  const policers = (name: string, line: (queue: string) => string, shapes: string[][]) =>
    choose(name, shapes).map((queue) => `${line(queue && ` priority ${queue}`)} ${numbers(name + queue)}`);
  const some = [[""], [""], [""], [""], ["q0", "q1", "q2", "q3"], ["", "q3"]];

  const members = new Map(upTo(groups).map((group) => [group, [] as number[]]));
  for (const vlan of upTo(vlans)) members.get(choose(`vlan ${vlan}`, upTo(Math.ceil(groups * 1.5))))?.push(vlan);
  const defined = [...members].filter(([group, { length }]) => length > 0 && choose(`group ${group}`, [1, 1, 1, 0]));

  const onPort = (port: string) => {
    const bound = defined.map(([group, held]) => ({
      held,
      lines: policers(`${port} group ${group}`, (queue) => `input group ${group}${queue}`, [...some, [], [], []]),
    }));
    const grouped = new Set(bound.flatMap(({ held, lines }) => (lines.length > 0 ? held : [])));
    return [
      ...bound.flatMap(({ lines }) => lines),
      ...["input", "output"].flatMap((direction) => [
        ...policers(`${port} ${direction}`, (queue) => direction + queue, [[""], ["q0", "q1"], [], [], [], [], [], []]),
        ...upTo(direction === "input" ? vlans : Math.ceil(vlans / 4))
          .filter((vlan) => direction === "output" || !grouped.has(vlan))
          .flatMap((vlan) =>
            policers(`${port} ${direction} ${vlan}`, (queue) => `${direction}${queue} vlan-id ${vlan}`, [...some, []]),
          ),
      ]),
    ];
  };
  return {
    maps: Object.fromEntries(
      MAPS.map((map) => [map, choose(map, [...upTo(6).map((steps) => steps * STEP), 0, 0, undefined])]),
    ),
    groups: Object.fromEntries(defined),
    ports: Object.fromEntries(upTo(ports).map((port) => [`1/${port}`, onPort(`1/${port}`)])),
  };
}

/** A router's policing, and another that differs from it a little or wholly. No VLAN has two policers in either. */
export function twoPolicings(size: Size, dice: Dice): [Policing, Policing] {
  const chosen = new Map<string, unknown>();
  const drawWith = (share: number) =>
    draw(size, <Item>(name: string, items: readonly Item[]) => {
      if (!chosen.has(name) || dice.chance(share)) chosen.set(name, dice.pick(items));
      return chosen.get(name) as Item;
    });
  return [drawWith(1), drawWith(dice.pick([0.1, 0.3, 1]))];
}
