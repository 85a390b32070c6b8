import { reaching } from "../../flags/connecting.js";
import { lookingUp } from "../../flags/lookup.js";
import { POLICY } from "../../flags/values.js";
import { run } from "../../program.js";
import type { ShowFlags } from "./run.js";

export function defineShow(): void {
  const command = reaching("show")
    .description("look up a service, a customer or a VLAN: its tariff, lines and rates, and what the router has")
    .argument("<policy>", POLICY)
    .argument("[service]", "a service's id, a customer's name or a part of it, or a VLAN")
    .option("--live", "also read the lines and the counters from the routers that have it");
  lookingUp(command).action((path: string, search: string | undefined, flags: ShowFlags) =>
    run(async (output) => (await import("./run.js")).runShow(path, search, flags, output)),
  );
}
