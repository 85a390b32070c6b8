import { toLines } from "../../../provider/model/command.js";
import { commandsOf, plan } from "../../../provider/plan/plan.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { edgeConfig } from "../../support/lab.js";
import { read } from "../../support/policy.js";

/** A router's policing, as a test writes it. */
export interface Policing {
  /** By name: the committed rate, or undefined for an empty map. */
  maps?: Record<string, number | undefined>;
  groups?: Record<number, number[]>;
  /** By port: each policer's line after `rate-limit`. */
  ports?: Record<string, string[]>;
  withoutPriorities?: boolean;
}

export const STEP = 8144;
export const meter = (steps: number) => `${steps * STEP} 64000`;
export const upTo = (count: number, first = 1) => Array.from({ length: count }, (_, index) => first + index);
export const ownPolicers = (vlans: number[], numbers = meter(1)) =>
  vlans.map((vlan) => `input vlan-id ${vlan} ${numbers}`);

export function linesOf({ maps = {}, groups = {}, ports = {}, withoutPriorities }: Policing) {
  const block = (header: string, lines: string[]) => [header, ...lines, "exit"];
  return [
    ...(withoutPriorities ? block("qos-policy", ["no rate-limit internal-priority-based"]) : []),
    ...Object.entries(maps).flatMap(([name, bps]) =>
      block(`policy-map ${name}`, bps === undefined ? [] : [`cir ${bps} cbs 2000`]),
    ),
    ...Object.entries(groups).flatMap(([group, vlans]) =>
      block(
        `rl-vlan-group ${group}`,
        vlans.map((vlan) => `vlan ${vlan}`),
      ),
    ),
    ...Object.entries(ports).flatMap(([port, lines]) =>
      block(
        `interface ethernet ${port}`,
        lines.map((line) => `rate-limit ${line}`),
      ),
    ),
  ];
}

/** With a second module that has HQoS. */
const config = edgeConfig.replace(/^module 3 .*$/m, "$&\nmodule 4 ni-mlx-8-port-10g-m");

export function routerWith(lines: string[]) {
  const router = new SimulatedRouter({ config });
  router.configure(lines);
  return router;
}

/** The plan from what some lines make of a router to what others do. */
export function planBetween(from: string[], to: string[]) {
  const [router, goal] = [routerWith(from), routerWith(to)];
  const [running, desired] = [read(router).qos, read(goal).qos];
  const steps = plan(running, desired);
  return { router, goal, running, desired, steps, lines: toLines(commandsOf(steps)) };
}
