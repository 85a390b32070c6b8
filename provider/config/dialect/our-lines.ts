import type { BlockKind } from "../../../schema/policy/dialect-spec.js";

export interface OurLine {
  readonly template: string;
  /** The start of the template that says what is set. A later line with the same subject replaces it, or clashes. */
  readonly subject: string;
  readonly under: readonly BlockKind[];
  /** Set for a header. */
  readonly opens?: BlockKind;
  /** Set for a line that is never typed: a router prints it for several of these, with `{more}` for the others' values. */
  readonly joins?: string;
}

/** A bar stands between the subject and its value. */
function line(written: string, under: BlockKind[], opens?: BlockKind): OurLine {
  const [subject = ""] = written.split(" | ");
  return { template: written.replace(" | ", " "), subject, under, opens };
}

const under = (blocks: BlockKind | BlockKind[], ...lines: string[]): OurLine[] =>
  lines.map((written) => line(written, [blocks].flat()));
const header = (block: BlockKind, written: string, opens: BlockKind): OurLine => line(written, [block], opens);

const joined = (block: BlockKind, written: string, joins: string): OurLine => ({ ...line(written, [block]), joins });

const policers = (start: string): string[] => [`${start} | {rate} {burst}`, `${start} | policy-map {map}`];
const numbered = (prefix: string, numbers: string): string => numbers.replace(/\d/g, `{${prefix}$&}`);
const CURVE = "qos queue-type {queue} wred drop-precedence {dp}";

/** Every line that a plan can hold, as a dialect names it. Each may also follow `no`. */
export const ourLines: readonly OurLine[] = [
  header("top", "qos-mapping", "qos-mapping"),
  header("qos-mapping", "{field} decode-map {name}", "decode-map"),
  header("qos-mapping", "{field} encode-map {name}", "encode-map"),
  ...under("decode-map", "{field}-value | {values} to priority {priority} [drop-precedence {dp}]"),
  ...under("encode-map", "priority {priority} [drop-precedence {dp}] | to {field}-value {value}"),
  joined(
    "encode-map",
    "priority {priority} drop-precedence {dp} | {more} to {field}-value {value}",
    "priority {priority} drop-precedence {dp} to {field}-value {value}",
  ),
  ...under(["top", "port"], "qos {field} decode-policy | {map}", "qos {field} encode-policy | {map}"),
  ...under("port", "qos {field} encode-policy | {switch}"),

  ...under(["port", "vlan"], "priority | {priority}", "priority force"),
  ...under("port", "drop-precedence | {dp}", "drop-precedence force"),
  ...under("port", "qos {field} force", "qos use-dei", "qos decode-cvlan-pcp"),
  ...under(["port", "ve"], "qos-tos trust | {trust}", "qos-tos mark | {mark}"),
  ...under(
    "top",
    `qos-tos map {table} | ${numbered("d", "0 1 2 3 4 5 6 7")}`,
    "qos-tos map dscp-dscp {values} | to {value}",
  ),
  ...under("top", "extended-qos-mode"),

  header("top", "policy-map {name}", "policy-map"),
  ...under(
    "policy-map",
    "cir | {cir} cbs {cbs}",
    "cir | {cir} cbs {cbs} eir {eir} ebs {ebs} [excess-dp {dp}] [excess-dscp {dscp}] [excess-priority {priority}] [excess-pcp {pcp}] [excess-exp {exp}]",
  ),
  header("top", "rl-vlan-group {group}", "rl-vlan-group"),
  ...under("rl-vlan-group", "vlan {vlan} | [to {last}]"),
  joined("rl-vlan-group", "vlan {vlan} | {more}", "vlan {vlan}"),
  ...under(
    "port",
    ...policers("rate-limit {direction} [priority q{queue}] [vlan-id {vlan}]"),
    ...policers("rate-limit {direction} access-group {acl} [priority q{queue}]"),
    ...policers("rate-limit {direction} access-group name {family} {acl} [priority q{queue}]"),
    ...policers("rate-limit input vrf {vrf} access-group {acl} [priority q{queue}]"),
    ...policers("rate-limit input vrf {vrf} access-group name {family} {acl} [priority q{queue}]"),
    ...policers("rate-limit input group {group} [priority q{queue}]"),
    "rate-limit input broadcast [unknown-unicast] [multicast] | {rate} [{burst}] [shutdown]",
    "rate-limit input unknown-unicast [multicast] | {rate} [{burst}] [shutdown]",
    "rate-limit input multicast | {rate} [{burst}] [shutdown]",
    "rate-limit strict-acl",
  ),
  ...under("top", "ip rate-limit arp | policy-map {map}", "rl-cpu-copy {priority} | {rate}"),
  header("top", "qos-policy", "qos-policy"),
  ...under("qos-policy", "rate-limit internal-priority-based"),

  ...under(
    "port",
    "qos scheduler | strict",
    `qos scheduler | weighted ${numbered("w", "7 6 5 4 3 2 1 0")}`,
    `qos scheduler | mixed ${numbered("w", "4 3 2 1 0")}`,
    "qos scheduler | WRR{profile}",
    "qos scheduler | mixed{profile}",
    "qos egress-weight | unicast {unicast} multicast {multicast}",
    "qos shaper | {rate}",
    "qos shaper priority {priority} | {rate}",
  ),
  ...under("top", "qos buffer-pool {pool} | {percent}", "qos queue-type {queue} buffer-pool | {pool}"),
  ...under("top", "system-init max-tm-queues | {count}", "enable-qos-statistics", "snmp-server enable mib np-qos-stat"),
  header("top", "cpu-port", "cpu-port"),
  ...under("cpu-port", "shaper | {rate}"),
  header("top", "statistics", "statistics"),
  ...under("statistics", "tm-voq-collection"),

  ...under(
    "port",
    "qos multicast flow-control",
    "qos multicast shaper {class} | rate {rate}",
    "qos multicast egress-max-buffer | port {guaranteed} {best-effort}",
  ),
  ...under("top", "policy-map multicast {name} | [cir {cir}] [cbs {cbs}] [priority {priority}] [queue-type {queue}]"),
  ...under(["vlan", "vpls"], "{ip} multicast policy-map {map} {acl}"),
  ...under(["top", "vrf"], "{ip} multicast-routing policy-map {map} {acl}"),
  ...under("top", "qos-multicast {keyword} | {first} {second}", "qos-multicast {keyword} | [{values}]"),

  ...under(
    "top",
    "qos queue-type {queue} wred enable",
    "qos queue-type {queue} wred averaging-weight | {weight}",
    "qos queue-type {queue} max-queue-size | {size}",
    `${CURVE} min-avg-queue-size | {size}`,
    `${CURVE} max-avg-queue-size | {size}`,
    `${CURVE} drop-probability-max | {percent}`,
    `${CURVE} packet-size-max | {size}`,
  ),

  header("top", "hqos scheduler-policy {name} | level level-{level}", "hqos-policy"),
  header("top", "hqos queue-policy {name}", "hqos-policy"),
  ...under(
    "hqos-policy",
    "shaper-rate | {rate}",
    "shaper-burst-size | {burst}",
    "scheduler-type | {type}",
    "scheduler-type-other | {type}",
    "scheduler-flow {flow} | scheduler-input {input} [weight {weight}] scheduler-policy {child}",
  ),
  ...under(
    "port",
    "hqos service-policy | output {name}",
    "hqos-map {path} match | vlan {vlan} [isid {isid}]",
    "hqos-map {path} match | vlan {vlan} inner-vlan {inner-vlan}",
    "hqos-map {path} match | other",
    "hqos-map {path} shaper-rate | {rate}",
    "hqos-map {path} shaper-burst-size | {burst}",
  ),
];
