import { GLOBAL_SCOPE, onPort, type Scope, wrongMode } from "../model/scope.js";
import { LineError } from "../model/words.js";

const QOS_START =
  /^(no\s+)?(qos\b|hqos|(ip\s+)?rate(-l|\s)|policy-m|rl-|cpu-port|drop-p|extended-q|enable-qos|snmp-server enable mib np-qos|port-priority|merge-egress-p|aggregated-vlan-copy-cos|tm-voq|system.init max-tm|cir\s|shaper|scheduler|(dscp|pcp|exp)-value|pr\w*\s+(\d|f\w*)$)/i;

/** Other features, such as receive ACLs, name policy maps too. */
const NAMES_A_MAP = /^(?!port-name|description|remark).*\spolicy-map\s+\S/i;

/** The lines that only one of QoS's own modes takes. */
const modesOfLines: readonly (readonly [line: RegExp, mode: string])[] = [
  [/^tm-voq-collection$/i, "statistics"],
  [/^shaper\s+\d+$/i, "cpu-port"],
  [/^cir\s+\d/i, "policy-map"],
  [/^(dscp|pcp|exp)-value\s+\d/i, "the decode-map of its field"],
  [/^scheduler-(type|flow)\s/i, "hqos scheduler-policy"],
  [/^shaper-(rate|burst-size)\s/i, "an HQoS policy"],
];

export function looksLikeQos(text: string): boolean {
  return QOS_START.test(text) || NAMES_A_MAP.test(text);
}

/** The error for an unread line that belongs in another mode. `fits` tells whether a scope would take the line. */
export function wrongModeError(text: string, scope: Scope, fits: (scope: Scope) => boolean): LineError | undefined {
  const mode = modesOfLines.find(([line]) => line.test(text))?.[1];
  if (mode) return new LineError("WRONG_MODE", "The router does not take this line here.", `Put it under ${mode}.`);
  const [isGlobal, isForPort] = [fits(GLOBAL_SCOPE), fits(onPort("1/1"))];
  // Which of a port's lines a VE takes is not known.
  if (isForPort && scope.kind !== "global") return undefined;
  return isGlobal || isForPort ? wrongMode("this line", [isGlobal ? "global" : "port"]) : undefined;
}
