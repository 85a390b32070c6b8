import { forms } from "../../schema/resources/command-forms.js";
import { isError } from "../../schema/diagnostics/diagnostics.js";
import { limits } from "../../schema/resources/limits.js";
import type { Port } from "../../schema/values/ports.js";
import { catalogue, type Code } from "../../schema/diagnostics/codes/index.js";
import { type Command, portMode } from "../model/command.js";
import { RELOAD } from "../model/object-kind.js";
import { familyIn } from "../model/hardware.js";
import { commandsOf } from "../plan/plan.js";
import type { RunningConfig } from "../config/running-config.js";
import { placeLines } from "../config/config-diff.js";
import { mayOverwriteUnread } from "./lookalikes.js";
import { type NamedObjects, requireNamedObjects, sorts } from "./named-objects.js";
import { type Bench, type FormName, NAME, nameOf, type Probe } from "./probe.js";
import { probes, probesWithVariants } from "./probes/index.js";
import { requireSparePort } from "./spare-port.js";
import { type PlannedStage, rehearse, type Stage, toStages } from "./stages.js";

export interface Request {
  readonly port: Port;
  readonly named: NamedObjects;
  readonly beyondPort: boolean;
  /** No probe that sends one of these is run. */
  readonly skip: readonly FormName[];
  /** Sends each variant of each line, as a dialect needs. */
  readonly triesVariants?: boolean;
}

export interface ScheduledProbe {
  readonly probe: Probe;
  readonly stages: readonly Stage[];
  /** What it sends if the router takes every line. */
  readonly commands: readonly Command[];
  /** The router's release or module is not known to have it. */
  readonly isInDoubt: boolean;
  /** Why it is not run. This goes into the report, so it quotes nothing of the router's. */
  readonly obstacle?: string;
}

/** These forms are typed on the port, but act on its whole traffic manager. */
const TRAFFIC_MANAGER_FORMS: readonly FormName[] = ["flowControl", "multicastShaper"];
/** With these warnings, a refusal would be due to the router's settings, and say nothing about the form. */
const SPOILING_WARNINGS: readonly Code[] = ["PRIORITY_POLICING_OFF", "FOUR_QUEUES"];
const DOUBTS: readonly Code[] = ["UNSUPPORTED_FIRMWARE", "UNSUPPORTED_MODULE"];

export function reachesBeyond(port: Port, { mode, form }: Command): boolean {
  return mode.join() !== portMode(port).join() || TRAFFIC_MANAGER_FORMS.includes(nameOf(form));
}

function benchFor({ port, named }: Request, { surroundings }: RunningConfig): Bench {
  const isUsed = (vlan: number): boolean =>
    [surroundings?.vlans, surroundings?.serviceVlans].some((all) => all?.has(vlan));
  const unusedFrom = (highest: number): number => {
    let vlan = highest;
    while (vlan > limits.vlan.min && isUsed(vlan)) vlan -= 1;
    return vlan;
  };
  const unusedVlan = unusedFrom(3900);
  // A placeholder only lets a probe be rehearsed. One that lacks what it needs is never run.
  const { vlan = 1, ve = 1, acl = 1, layer2Acl = limits.layer2Acl.min } = named;
  const { vrf = NAME, vpls = NAME, namedAcl = NAME, ipv6Acl = NAME } = named;
  return {
    ...{ vlan, ve, acl, layer2Acl, vrf, vpls, namedAcl, ipv6Acl, port },
    ports: [port],
    vplsId: surroundings?.vplsIds.get(vpls) ?? 1,
    matchedVlan: named.vlan ?? unusedVlan,
    otherVlan: unusedFrom(Math.max(limits.vlan.min, unusedVlan - 100)),
  };
}

function missingFlags({ needs = [] }: Probe, commands: readonly Command[], request: Request): string | undefined {
  const lacking = needs.filter((key) => request.named[key] === undefined).map((key) => sorts[key]);
  const isTooWide = !request.beyondPort && commands.some((command) => reachesBeyond(request.port, command));
  const reasons = [
    ...(isTooWide ? ["It reaches beyond the port: pass --beyond-port."] : []),
    ...lacking.map(({ what, flag }) => `It needs an existing ${what}: name one with ${flag}.`),
  ];
  return reasons.length > 0 ? reasons.join(" ") : undefined;
}

function clash({ disturbs }: Probe, planned: readonly PlannedStage[], start: RunningConfig): string | undefined {
  const declared = planned.flatMap((stage) => stage.declared);
  const lines = placeLines(start).map(({ text }) => text);
  if (declared.some(({ key }) => start.qos.objects.has(key) || start.qos.referrers(key).length > 0))
    return "The router already has this object, or refers to it.";

  const words = new Set(lines.flatMap((line) => line.toLowerCase().split(/[ "]/)));
  const name = declared.flatMap(({ kind, value }) => kind.name?.(value) ?? []).find((ours) => words.has(ours));
  if (name !== undefined) return `The router already uses the name ${name}.`;
  if (lines.some((line) => disturbs?.test(line))) return "The router has settings of its own that this could disturb.";

  // A line that cannot be read may be this very object, and no undo could restore it.
  const mayBeOurs =
    start.surroundings?.unread.some(({ key }) => declared.some((object) => object.key === key)) === true ||
    mayOverwriteUnread(commandsOf(planned.flatMap(({ steps }) => steps)), start);
  return mayBeOurs ? "The router has a line of this kind that cannot be read." : undefined;
}

function brokenRule(planned: readonly PlannedStage[]): string | undefined {
  if (planned.some(({ steps }) => steps.some(({ followUp }) => followUp === RELOAD))) return "It needs a reload.";
  const found = planned
    .flatMap(({ diagnostics }) => diagnostics)
    .find((diagnostic) => isError(diagnostic) || SPOILING_WARNINGS.includes(diagnostic.code));
  return found && `It is ruled out by ${found.code}. ${catalogue[found.code].meaning}`;
}

function scheduleOne(probe: Probe, bench: Bench, request: Request, start: RunningConfig): ScheduledProbe {
  const stages = toStages(probe.stages(bench));
  const planned = rehearse(start, stages);
  const commands = commandsOf(planned.flatMap(({ steps }) => steps));
  const unwanted = request.skip.find((name) => commands.some(({ form }) => form === forms[name]));
  const obstacle =
    (unwanted && `It is left out by --skip ${unwanted}.`) ??
    missingFlags(probe, commands, request) ??
    clash(probe, planned, start) ??
    brokenRule(planned);
  const isInDoubt = planned.some(({ diagnostics }) => diagnostics.some(({ code }) => DOUBTS.includes(code)));
  return { probe, stages, commands, isInDoubt, obstacle };
}

/** Decides, without typing anything, which of the family's probes this router can take. Throws for a bad request. */
export function schedule(request: Request, start: RunningConfig): ScheduledProbe[] {
  requireSparePort(request.port, start);
  requireNamedObjects(request.named, start.surroundings);
  const [family = "chassis", bench] = [familyIn(start.hardware), benchFor(request, start)];
  return (request.triesVariants ? probesWithVariants : probes)
    .filter((probe) => (probe.family ?? family) === family)
    .filter((probe) => probe.forms.every((name) => forms[name].support[family] !== "no"))
    .map((probe) => scheduleOne(probe, bench, request, start));
}
