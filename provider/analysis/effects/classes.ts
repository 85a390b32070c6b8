import { groupBy } from "../../../schema/values/collections.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { type Packet, valuesOf } from "../packet.js";
import { classify } from "../trace/ingress.js";
import { type Classified, levelNames } from "../trace/step.js";
import type { Transition, Wording } from "./effect.js";
import { codePoints, runsOf } from "./wording.js";

const levels = ["priority", "dropPrecedence"] as const;

/** Second headers to try each field with, since a force or a trust matters only in a packet that has two. */
const companions: Record<HeaderField, Record<string, Packet>> = {
  dscp: { "PCP 0": { pcp: 0 } },
  pcp: { "DSCP 0": { dscp: 0 }, "EXP 0": { exp: 0 }, DEI: { dei: true } },
  exp: { "PCP 0": { pcp: 0 } },
};

interface Probe {
  readonly old: Classified;
  readonly next: Classified;
  readonly moved: readonly (keyof Classified)[];
}

interface ValueProbe extends Probe {
  readonly value: number;
}

const stays = ({ moved }: Probe): boolean => moved.length === 0;

function probe({ before, after }: Transition, packet: Packet): Probe {
  const [old, next] = [classify(before, packet), classify(after, packet)];
  return { old, next, moved: levels.filter((level) => old[level] !== next[level]) };
}

function changeOf(alike: readonly Probe[]): string {
  const side = (name: "old" | "next", level: keyof Classified): string =>
    runsOf(alike.map((each) => each[name][level]));
  return (alike[0]?.moved ?? [])
    .map((level) => `${levelNames[level]} ${side("old", level)} to ${side("next", level)}`)
    .join("; ");
}

/** Code points that change in the same way share one message: `DSCP 8-63: priority 1-7 to 0`. */
function fieldWordings(transition: Transition, place: Packet, field: HeaderField): Wording[] {
  const probesOf = (values: readonly number[], companion: Packet): ValueProbe[] =>
    values.map((value) => ({ value, ...probe(transition, { ...place, ...companion, [field]: value }) }));
  const wordingsOf = (probes: readonly ValueProbe[], suffix: string): Wording[] => {
    const alike = groupBy(
      probes,
      ({ next, moved }) => moved.map((level) => `${level} ${next[level]}`).join() || undefined,
    );
    return [...alike.values()].map((group) => [
      codePoints(
        field,
        group.map(({ value }) => value),
      ) + suffix,
      changeOf(group),
    ]);
  };
  const alone = probesOf(valuesOf(field), {});
  // A code point that changes class on its own is reported once, and not again with each second header.
  const unmoved = alone.filter(stays).map(({ value }) => value);
  const withCompanions = Object.entries(companions[field]).flatMap(([name, companion]) =>
    companion.dei === true || stays(probe(transition, { ...place, ...companion }))
      ? wordingsOf(probesOf(unmoved, companion), ` with ${name}`)
      : [],
  );
  return [...wordingsOf(alone, ""), ...withCompanions];
}

export function classWordings(transition: Transition, place: Packet): Wording[] {
  const bare = changeOf([probe(transition, place)]);
  const ofFields = (["dscp", "pcp", "exp"] as const).flatMap((field) => fieldWordings(transition, place, field));
  return bare ? [...ofFields, ["A frame without marks", bare]] : ofFields;
}
