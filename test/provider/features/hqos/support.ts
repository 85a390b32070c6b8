import { toLines } from "../../../../provider/model/command.js";
import { commandsOf, plan } from "../../../../provider/plan/plan.js";
import type { SimulatedRouter } from "../../../../simulator/router.js";
import { reviewOn } from "../../../support/policy.js";

export const tree = (root: object) => ({ hqosPolicies: { t: { ports: ["1/1"], ...root } } });

export const eastAndWest = (east = 3) =>
  tree({ children: { east: { rate: "1Gbps", spares: east }, west: { rate: "1Gbps", spares: 2 } } });

/** Services on 1/1, by VLAN. */
export const services = (byVlan: Record<number, object>) => ({
  hqosServices: Object.fromEntries(
    Object.entries(byVlan).map(([vlan, terms]) => [`c${vlan}`, { port: "1/1", vlan: Number(vlan), ...terms }]),
  ),
});

export const inEast = (rate = "100Mbps") => ({ group: "east", rate });

/** The path of each VLAN, as the router prints it. */
export const placesOn = (router: SimulatedRouter) =>
  Object.fromEntries(
    [...router.runningConfig().matchAll(/hqos-map (\S+) match vlan (\d+)/g)].map(([, path, vlan]) => [vlan, path]),
  );

export const mapLines = (lines: readonly string[]) =>
  lines.map((line) => line.trim()).filter((line) => line !== "interface ethernet 1/1" && line !== "exit");

export function linesFor(router: SimulatedRouter, profile: object) {
  const { running, desired } = reviewOn(router, profile);
  return toLines(commandsOf(plan(running.qos, desired)));
}
