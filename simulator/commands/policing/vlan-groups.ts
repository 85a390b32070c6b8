import { getOrCreate, sortedEntries, upTo } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { Arguments } from "../../shell/arguments.js";
import type { ConfigContext, Feature } from "../../shell/feature.js";
import { subMode, type Mode } from "../../shell/modes.js";
import { policersByPort } from "./policer-store.js";

export const GROUP_NUMBER = "<group-number:1-65535>";
const HEADER = "rl-vlan-group";

const groups = (): Map<number, Set<number>> => new Map();

function groupMode(number: number): Mode {
  return subMode(HEADER, String(number), "vlan-rate-group");
}

function requireGroup(config: Configuration, number: number): Set<number> {
  return config.state(groups).get(number) ?? refuse(`${HEADER} ${number} does not exist`);
}

export function requireMembers(config: Configuration, number: number): void {
  if (requireGroup(config, number).size === 0) refuse(`${HEADER} ${number} has no VLANs`);
}

function checkUnbound(config: Configuration, number: number): void {
  for (const [port, policers] of config.state(policersByPort)) {
    if (policers.find("group", ({ vlanGroup }) => vlanGroup === number)) {
      refuse(`${HEADER} ${number} is in use on port ${port}`);
    }
  }
}

function enterGroup({ config, args, enter }: ConfigContext): void {
  const number = args.number("group-number");
  getOrCreate(config.state(groups), number, () => new Set());
  enter(groupMode(number));
}

function deleteGroup({ config, args, discardModes }: ConfigContext): void {
  const number = args.number("group-number");
  requireGroup(config, number);
  checkUnbound(config, number);
  discardModes(groupMode(number));
  config.state(groups).delete(number);
}

function typedVlans(args: Arguments): Set<number> {
  const vlans = new Set<number>();
  let first = 0;
  for (const [name, value] of args.captures) {
    if (name !== "id" && name !== "last") continue;
    const id = Number(value);
    if (name === "id") first = id;
    if (id < first) refuse(`${first} to ${id} is not an ascending range`);
    for (const offset of upTo(id - first + 1)) vlans.add(first + offset);
  }
  return vlans;
}

function setMembers({ config, args, mode }: ConfigContext): void {
  const number = Number(mode.subject);
  const members = requireGroup(config, number);
  const typed = typedVlans(args);
  if (!args.has("no")) {
    for (const id of typed) members.add(id);
    return;
  }
  const stranger = [...typed].find((id) => !members.has(id));
  if (stranger !== undefined) refuse(`vlan ${stranger} is not in ${HEADER} ${number}`);
  if (typed.size === members.size) checkUnbound(config, number);
  for (const id of typed) members.delete(id);
}

function formatVlans(members: ReadonlySet<number>): string {
  return [...members]
    .sort((a, b) => a - b)
    .flatMap((id) => {
      if (!members.has(id - 1)) return [id];
      return members.has(id + 1) ? [] : ["to", id];
    })
    .join(" ");
}

function printGroups(config: Configuration): string[] {
  return sortedEntries(config.state(groups)).flatMap(([number, members]) => [
    `${HEADER} ${number}`,
    ...(members.size > 0 ? [` vlan ${formatVlans(members)}`] : []),
    ...config.keptIn(groupMode(number)),
    "!",
  ]);
}

export const vlanGroups: Feature = {
  family: "chassis",
  help: { [HEADER]: "VLANs that share one policer" },
  claims: /^rl-vlan-group( |$)/,
  claimsIn: { [HEADER]: /^vlan( |$)/ },
  commands: [
    { modes: ["global"], syntax: `${HEADER} ${GROUP_NUMBER}`, configure: enterGroup },
    { modes: ["global"], syntax: `no ${HEADER} ${GROUP_NUMBER}`, configure: deleteGroup },
    { modes: [HEADER], syntax: "[no] vlan (<id:1-4094> [to <last:1-4094>]) ...", configure: setMembers },
  ],
  sections: { "policy-maps": printGroups },
};
