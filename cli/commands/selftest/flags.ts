import { limits } from "../../../schema/resources/limits.js";
import { collect, run, wholeNumber } from "../../program.js";
import type { SelftestOptions } from "./run.js";
import { connecting } from "../../flags/connecting.js";

const within = ({ min, max }: { min: number; max: number }): ((text: string) => number) => wholeNumber(min, max);

export function defineSelftest(): void {
  connecting("selftest")
    .description("try each command form on a spare port of a lab router, undo it, and write a report")
    .requiredOption("--target <url>", "the router, as ssh://user@host:port")
    .requiredOption("--port <slot/number>", "a port that is disabled and has no configuration")
    .option("--beyond-port", "also try global settings, definitions, and those of a whole traffic manager")
    .option("--vlan <id>", "an existing VLAN that probes may match, and put QoS into", within(limits.vlan))
    .option("--ve <number>", "an existing VE that probes may put QoS on", within(limits.ve))
    .option("--vrf <name>", "an existing VRF that probes may match, and put QoS into")
    .option("--vpls <name>", "an existing VPLS instance that probes may put QoS into")
    .option("--acl <number>", "an existing numbered IPv4 ACL that probes may refer to", within(limits.ipv4Acl))
    .option("--named-acl <name>", "the same for a named IPv4 ACL")
    .option("--ipv6-acl <name>", "the same for an IPv6 ACL")
    .option("--layer2-acl <number>", "the same for a Layer 2 ACL", within(limits.layer2Acl))
    .option("--skip <form>", "leave out the probes that send this form; may be repeated", collect)
    .option("--learn <file>", "write a dialect for the lines that the router prints in its own way, or add to one")
    .option("--out <file>", "where the report goes", "netiron-selftest.json")
    .option("-y, --yes", "do not ask")
    .action((options: SelftestOptions) => run(async (output) => (await import("./run.js")).selftest(options, output)));
}
