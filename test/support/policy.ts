import { Link } from "../../provider/device/link.js";
import { review } from "../../provider/review/review.js";
import { parseRunningConfig } from "../../provider/config/running-config.js";
import { isSingle, type Profile, sections } from "../../schema/policy/policy-file.js";
import type { SimulatedRouter } from "../../simulator/router.js";
import { baseConfig } from "./lab.js";

export function declarationsOf(profile: Profile) {
  return Object.entries(sections)
    .flatMap(([section, type]) => {
      const content = profile[section as keyof Profile];
      const byName = content && isSingle(section) ? { [section]: content } : content;
      return Object.entries(byName ?? {}).map(([name, spec]) => ({ type, name, spec }));
    })
    .map((declaration, rank) => ({ ...declaration, rank }));
}

export function read(router: SimulatedRouter) {
  return parseRunningConfig(router.runningConfig(), { file: "running-config" });
}

export function reviewOn(router: SimulatedRouter, profile: Profile, prune = false) {
  const running = read(router);
  return { running, ...review(running, { declarations: declarationsOf(profile), prune }) };
}

/** The kinds of error and warning that a profile gets on a router, sorted. */
export function findings(profile: object, config = baseConfig, prune = false) {
  const running = parseRunningConfig(config, { file: "r.cfg" });
  const { diagnostics } = review(running, { declarations: declarationsOf(profile), prune });
  const kinds = diagnostics
    .filter(({ severity }) => severity !== "info")
    .map(({ severity, code }) => `${severity} ${code}`);
  return [...new Set(kinds)].sort();
}

/** The real dialogue, without SSH. */
export function linkTo(
  router: SimulatedRouter,
  { timeoutMs = 60_000, stream = () => router.openTerminal(), folder = undefined as string | undefined } = {},
) {
  const link = new Link(
    {
      address: "simulator",
      timeoutMs,
      async open() {
        const opened = stream();
        return { stream: opened, enable: { username: "netops", password: "any" }, close: () => opened.destroy() };
      },
    },
    undefined,
    folder,
  );
  link.retryDelayMs = 0;
  return link;
}

const QOS_LINE =
  /^\s*(no )?(qos|hqos|(ip )?rate-limit|rl-|policy-map|cir|shaper|scheduler|(dscp|pcp|exp)[ -]|priority (\d$|force|\d (drop|to))|drop-precedence|ip(v6)? multicast\S* policy-map|extended-qos|cpu-port|system-init max-tm|statistics|tm-voq|enable-qos|snmp-server enable mib np-qos)/;

/** The configuration of the same router before it had any QoS. */
export function stripQos(config: string) {
  let isInQosBlock = false;
  const lines = config.split("\n").filter((line) => {
    if (/^\S/.test(line)) isInQosBlock = QOS_LINE.test(line);
    return !isInQosBlock && !QOS_LINE.test(line);
  });
  return lines.join("\n");
}

/** The other lines, each with its block. A port that has only QoS has no block without it. */
export function withoutQos(config: string) {
  let block = "";
  return stripQos(config)
    .split("\n")
    .flatMap((line) => {
      if (/^\S/.test(line)) block = line;
      return /^(!|interface ethernet.*)$/.test(line) ? [] : `${block}: ${line}`;
    });
}
