import { Duplex, Transform } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { anyProfile } from "../../plan/arbitraries/index.js";
import { routerOptions, stateOf } from "../support.js";
import { edgeConfig, withLines } from "../../../support/lab.js";
import { learnFrom, scheduleFor, troubleWith } from "./support.js";

// These spellings are invented too, and come from other code than the simulator's: patterns over its output.

type Rewrite = readonly [RegExp, string | ((...groups: string[]) => string)];

/** The router takes our lines, and its configuration is printed through the rewrites. */
function rewriting(router: SimulatedRouter, rewrites: readonly Rewrite[]) {
  return () => {
    const terminal = router.openTerminal();
    let held = "";
    const output = new Transform({
      transform(chunk, _, done) {
        held += String(chunk);
        const isConfig = held.includes("Current configuration");
        if (isConfig && !/\nend\r?\n/.test(held)) return done();
        const [whole, unix] = [held, held.replaceAll("\r\n", "\n")];
        held = "";
        const rewritten = () => rewrites.reduce((text, [pattern, by]) => text.replace(pattern, by), unix);
        done(null, isConfig ? rewritten().replaceAll("\n", "\r\n") : whole);
      },
    });
    return Duplex.from({ writable: terminal, readable: terminal.pipe(output) });
  };
}

const over = (digits: string, divisor: number) => Math.floor(Number(digits) / divisor);
const probesNamed = (names: RegExp) => scheduleFor(edgeConfig).filter(({ probe }) => names.test(probe.name));

const EVERYTHING: Rewrite[] = [
  [
    /^ rate-limit (in|out)put (.*?)(\d+) (\d+)$/gm,
    (_, way, match, rate, burst) => ` police ${way} ${match}bc ${over(burst, 8)} ${over(rate, 1000)}k`,
  ],
  [/^ rate-limit (in|out)put (.*)policy-map (\S+)$/gm, " police $1 $2meter=$3"],
  [
    /^policy-map multicast (\S+)(.*)$/gm,
    (_, name, rest) => `multicast-meter ${name}${rest.replace(/ \S+ \d+/g, "\n$&")}`,
  ],
  [/^policy-map (\S+)$/gm, 'meter "$1"\n  mode color-blind'],
  [/^ +cir (\d+) cbs (\d+)/gm, "  cbs $2 cir $1"],
  [/excess-(\w+) (\d+)/g, "yellow $1 $2"],
  [/drop-precedence/g, "dp"],
  [
    /^( *)(dscp|pcp|exp)-value ([\d ]+) to/gm,
    (_, indent, field, list) => `${indent}from ${field} ${list.replaceAll(" ", ",")} to`,
  ],
  [/^qos-tos map dscp-dscp ([\d ]+) to/gm, (_, list) => `qos-tos rewrite ${list.replaceAll(" ", ",")} to`],
  [/^qos queue-type (\d) wred/gm, "wred queue $1"],
  [/^ qos shaper priority (\d) (\d+)$/gm, " qos shaper $2 queue $1\n qos shaper queue $1 burst auto"],
  [/^ qos scheduler weighted (.*)$/gm, (_, list) => ` qos wfq ${list.split(" ").reverse().join(" ")}`],
  [/^hqos scheduler-policy (\S+) level level-(\d)$/gm, "hqos node $1 depth $2"],
  [/^( +)shaper-burst-size (\d+)$/gm, (_, indent, size) => `${indent}burst ${Number(size) * 1024}`],
  [/^( +)scheduler-type strict$/gm, "$1scheduler-type sp"],
  [/^ *scheduler-flow (\S+) scheduler-input (\d)/gm, "input $2 flow $1"],
  [/^rl-vlan-group (\d+)\n vlan/gm, "vlan-set $1\n member"],
];

test("a router that differs in many lines at once is learned in one run, and then takes random policies", async () => {
  const router = new SimulatedRouter(routerOptions("mlx"));
  const [before, stream] = [stateOf(router), rewriting(router, EVERYTHING)];
  const { report, gaps, dialect } = await learnFrom(router, { stream, probes: scheduleFor(edgeConfig) });
  expect([gaps, report.outcome, stateOf(router)]).toEqual([[], "passed", before]);
  const policies = fc.sample(anyProfile(false), { seed: 1, numRuns: 8 });
  expect(await troubleWith(router, dialect, policies, stream)).toBeUndefined();
});

async function learnRewritten(names: RegExp, rewrites: Rewrite[], config = edgeConfig) {
  const router = new SimulatedRouter({ config });
  const before = stateOf(router);
  const result = await learnFrom(router, { stream: rewriting(router, rewrites), probes: probesNamed(names) });
  expect(stateOf(router)).toEqual(before);
  return result;
}

test("variants that are respelled alike get one entry", async () => {
  const { learned } = await learnRewritten(/put policer for (the port|a VLAN)( and a queue)?$/, [
    [/^ rate-limit (\w+)(.*) (\d+) (\d+)$/gm, " police $1 rate $3 burst $4$2"],
  ]);
  expect(learned).toEqual([
    {
      ours: "rate-limit {direction} [priority q{queue}] [vlan-id {vlan}] {rate} {burst}",
      prints: "police {direction} rate {rate} burst {burst} [priority q{queue}] [vlan-id {vlan}]",
    },
  ]);
});

test("an entry leaves out the variants and the blocks that are printed our way", async () => {
  const { learned } = await learnRewritten(/put policer for the port$|^(port|VLAN) priority$/, [
    [/^ rate-limit output (\d+) (\d+)$/gm, " rate-limit output $2 $1"],
    [/^(vlan 201\n(?: .*\n)*?) priority (\d)$/gm, "$1 cos $2"],
  ]);
  expect(learned).toEqual([
    { ours: "priority {priority}", under: "vlan", prints: "cos {priority}" },
    { ours: "rate-limit output {rate} {burst}", prints: "rate-limit output {burst} {rate}" },
  ]);
});

test.each<[string, Rewrite]>([
  ["no indentation in ports and VLANs", [/^(interface|vlan) .*(\n .*)+/gm, (block) => block.replace(/^ +/gm, "")]],
  ["a default at the end of a block", [/^hqos queue-policy.*(\n .*)*/gm, "$&\n  queue-depth 256"]],
])("with %s, random policies work after learning", async (_, rewrite) => {
  const { gaps, dialect } = await learnRewritten(/^(port|VLAN) priority$|HQoS (queue policy|shaper)/, [rewrite]);
  const [router, policies] = [
    new SimulatedRouter(routerOptions("mlx")),
    fc.sample(anyProfile(false), { seed: 1, numRuns: 3 }),
  ];
  expect([gaps, await troubleWith(router, dialect, policies, rewriting(router, [rewrite]))]).toEqual([[], undefined]);
});

test("a spelling that the parser takes gets no entry", async () => {
  const { learned, report } = await learnRewritten(/HQoS weights/, [[/( weight \d+)( scheduler-policy \S+)/g, "$2$1"]]);
  expect([learned, report.outcome]).toEqual([[], "passed"]);
});

test.each<[string, Rewrite]>([
  ["a unit that drops digits", [/^( rate-limit input) (\d+)/gm, (_, start, rate) => `${start} ${over(rate, 1e6)}M`]],
  ["an operand that is not printed", [/^( rate-limit input \d+) \d+$/gm, "$1"]],
])("%s is not learned, and that is said", async (_, rewrite) => {
  const { learned, gaps, report } = await learnRewritten(/^input policer( for the port)?$/, [rewrite]);
  expect([learned, report.outcome]).toEqual([[], "failed"]);
  expect(gaps).toMatchObject([
    { ours: "rate-limit input {rate} {burst}", reason: expect.stringContaining("No entry") },
  ]);
});

test("a router's own lines that cannot be read stay, and hold back only the probes that could meet them", async () => {
  const own = "qos queue-type 1 wred averaging-weight 5\npolicy-map gold\n  cir 8144000 cbs 20000";
  const router = new SimulatedRouter({ config: withLines(own, edgeConfig) });
  const before = stateOf(router);
  const stream = rewriting(router, [
    [/^qos( queue-type \d wred averaging-weight)/gm, "tm$1"],
    [/^ +cir \d+ cbs \d+$/gm, "$& color-blind"],
  ]);
  const only = /WRED averaging weight|^policy map( with one bucket)?$/;
  const { learned, untried } = await learnFrom(router, { stream, only });
  expect(learned.map(({ prints }) => prints)).toEqual([
    "cir {cir} cbs {cbs} color-blind",
    "tm queue-type {queue} wred averaging-weight {weight}",
  ]);
  expect(untried).toContainEqual({ forms: ["wredWeight"], reason: expect.stringContaining("already has this object") });
  expect(router.activity.commands.filter((line) => line.includes("queue-type 1"))).toEqual([]);
  expect(stateOf(router)).toEqual(before);
});

test("wherever learning is interrupted or cut off, the router ends as it was and nothing is learned", async () => {
  const rewrites: Rewrite[] = [[/^policy-map (\S+)\n +cir/gm, "meter $1\n  rate"]];
  const probes = probesNamed(/^policer with a policy map$/);
  const whole = new SimulatedRouter({ config: edgeConfig });
  expect((await learnFrom(whole, { stream: rewriting(whole, rewrites), probes })).learned).toHaveLength(2);
  const isOurs = (line: string) => /selftest|^cir/.test(line);
  // The last lines only remove, so a run that is stopped there has come to its end.
  const count = whole.activity.commands.filter(isOurs).length - 2;
  for (let at = 1; at <= count; at += 1) {
    const router = new SimulatedRouter({ config: edgeConfig });
    const [before, controller] = [stateOf(router), new AbortController()];
    let seen = 0;
    router.fault = (line) => {
      if (!isOurs(line) || ++seen !== at) return undefined;
      controller.abort();
      return at % 2 === 0 ? "disconnect" : undefined;
    };
    const stream = rewriting(router, rewrites);
    const { report, learned } = await learnFrom(router, { stream, probes, signal: controller.signal });
    expect([at, report.outcome, learned, stateOf(router)]).toEqual([at, "stopped", [], before]);
  }
});
