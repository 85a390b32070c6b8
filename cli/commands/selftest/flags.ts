import { limits } from "../../../schema/resources/limits.js";
import { connecting } from "../../flags/connecting.js";
import { collect, wholeNumber } from "../../flags/values.js";
import { run } from "../../program.js";
import type { SelftestFlags } from "./run.js";

export function defineSelftest(): void {
  connecting("selftest")
    .description("try each QoS command on a spare port of a lab router, undo it, and write a report")
    .requiredOption("--target <url>", "the router, as ssh://user@host:port")
    .requiredOption("--port <slot/number>", "the spare port, which is disabled and has no configuration")
    .option("--beyond-port", "also try the commands that reach beyond that port, which can affect traffic")
    .option("--vlan <id>", "an existing VLAN that the test may match and configure", wholeNumber(limits.vlan))
    .option("--ve <number>", "an existing VE that the test may configure", wholeNumber(limits.ve))
    .option("--vrf <name>", "an existing VRF that the test may match and configure")
    .option("--vpls <name>", "an existing VPLS instance that the test may configure")
    .option("--acl <number>", "an existing numbered IPv4 ACL that the test may refer to", wholeNumber(limits.ipv4Acl))
    .option("--named-acl <name>", "an existing named IPv4 ACL that the test may refer to")
    .option("--ipv6-acl <name>", "an existing IPv6 ACL that the test may refer to")
    .option(
      "--layer2-acl <number>",
      "an existing Layer 2 ACL that the test may refer to",
      wholeNumber(limits.layer2Acl),
    )
    .option("--skip <form>", 'do not try this command; use its "form" in a report; may be repeated', collect)
    .option("--learn <file>", "learn how this router spells its lines, and write or extend this dialect file")
    .option("--out <file>", "write the report to this file", "netiron-selftest.json")
    .option("-y, --yes", "run without asking")
    .action((flags: SelftestFlags) => run(async (output) => (await import("./run.js")).runSelftest(flags, output)));
}
