import { run } from "../../program.js";
import type { TraceFlags } from "./run.js";
import { analysing, assuming } from "../../flags/analysis-input.js";

export function defineTrace(): void {
  const command = analysing("trace")
    .description("show how one packet is classified, policed, queued and marked")
    .option("--in <port>", "the port that the packet arrives on")
    .option("--out <port>", "the port that it leaves by")
    .option("--dscp <value>", "its DSCP, such as 46 or ef, which makes it an IP packet")
    .option("--pcp <0-7>", "its PCP, which makes it a tagged frame")
    .option("--dei", "its tag has the drop-eligible bit set")
    .option("--exp <0-7>", "its EXP, which makes it an MPLS packet")
    .option("--vlan <id>", "its VLAN: the outer tag with --inner-vlan, the B-VLAN with --isid")
    .option("--inner-vlan <id>", "its inner tag")
    .option("--isid <id>", "its PBB I-SID")
    .option("--ve <number>", "the VE that it arrives on")
    .option("--vrf <name>", "the VRF that it arrives in")
    .option("--kind <kind>", "unicast, multicast, broadcast or unknown-unicast (default: unicast)")
    .option("--priority <0-7>", "its internal priority, in place of what the router would decode")
    .option("--drop-precedence <0-3>", "its drop precedence, in place of what the router would decode")
    .option("--protocol <protocol>", "for ACLs: its IP protocol, such as udp or 17")
    .option("--source <address>", "for ACLs: its IPv4 or IPv6 source")
    .option("--destination <address>", "for ACLs: its IPv4 or IPv6 destination")
    .option("--source-port <number>", "for ACLs: its TCP or UDP source port")
    .option("--destination-port <number>", "for ACLs: its TCP or UDP destination port")
    .option("--source-mac <address>", "for Layer 2 ACLs: its source")
    .option("--destination-mac <address>", "for Layer 2 ACLs: its destination");
  assuming(command).action((source: string, flags: TraceFlags) =>
    run(async (output) => (await import("./run.js")).runTrace(source, flags, output)),
  );
}
