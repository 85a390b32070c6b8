import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SimulatedRouter, type Spelling } from "../../simulator/router.js";
import { namedSpellings, type SpellingName } from "../../simulator/spelling/named.js";
import { edgeConfig } from "../support/lab.js";
import { scratch } from "../support/scratch.js";
import { configuring } from "./operator.js";

const PORT = "interface ethernet 1/1";
const SHAPER = { in: "port", usual: "qos shaper priority {p} {rate}" } as const;
const FLOW = [
  "hqos scheduler-policy top level level-0",
  "scheduler-flow a scheduler-input 1 weight 9 scheduler-policy b",
];
const MAP = ["qos-mapping", "dscp decode-map m", "dscp-value 1 2 to priority 3 drop-precedence 2"];

function routerWith(spellings: readonly Spelling[], ...lines: string[]) {
  const router = new SimulatedRouter({ config: edgeConfig, spellings });
  router.configure(lines);
  return router;
}

async function atPort(spellings: readonly Spelling[], ...lines: string[]) {
  const router = routerWith(spellings, PORT, ...lines);
  const operator = await configuring(router);
  await operator.run(PORT);
  return { router, operator };
}

describe("printing", () => {
  const examples: Record<SpellingName, [typed: string[], printed: string]> = {
    "shaper-rate": [[PORT, "qos shaper priority 7 10000000"], " qos shaper priority 7 rate 10000000"],
    "shaper-rate-only": [[PORT, "qos shaper priority 7 10000000"], " qos shaper priority 7 rate 10000000"],
    "shaper-kbps": [[PORT, "qos shaper 10020833"], " qos shaper 10020"],
    "wred-threshold": [
      ["qos queue-type 1 wred drop-precedence 2 min-avg-queue-size 64"],
      "qos queue-type 1 wred drop-precedence 2 min-threshold 64",
    ],
    "multicast-block": [
      ["policy-map multicast tv cir 5 priority 3"],
      "policy-map multicast tv\n cir 5\n priority 3\n!",
    ],
    "color-blind": [["policy-map m", "cir 8144 cbs 2000"], "  cir 8144 cbs 2000 color-blind"],
    "zero-excess": [["policy-map m", "cir 8144 cbs 2000"], "  cir 8144 cbs 2000 eir 0 ebs 0"],
    "weight-last": [FLOW, " scheduler-flow a scheduler-input 1 scheduler-policy b weight 9"],
    dp: [MAP, "  dscp-value 1 2 to priority 3 dp 2"],
    unindented: [MAP, "qos-mapping\ndscp decode-map m\ndscp-value 1 2 to priority 3 drop-precedence 2"],
  };

  test.each(Object.keys(examples) as SpellingName[])("%s shows wherever a configuration does", async (name) => {
    const [typed, printed] = examples[name];
    const router = routerWith(namedSpellings[name], ...typed);
    const operator = await configuring(router);
    await operator.run("write memory");
    const shown = [await operator.send("show running-config"), await operator.send("show configuration")];
    for (const text of [router.runningConfig(), router.startupConfig(), ...shown]) {
      expect(text).toContain(`\n${printed}\n`);
    }
    expect(router.usualConfig()).toBe(routerWith([], ...typed).runningConfig());
    expect(readFileSync("docs/reference/simulator.md", "utf8")).toContain(`\`${name}\``);
  });

  test("a part of the configuration and a filter see the router's spelling", async () => {
    const { operator } = await atPort(namedSpellings["shaper-rate"], "qos shaper priority 7 10000000");
    expect(await operator.send("show running-config interface ethernet 1/1")).toContain("7 rate 10000000");
    expect(await operator.lines("7 rate")).toEqual([" qos shaper priority 7 rate 10000000"]);
  });

  test("a rule keeps to its kind of block", () => {
    const rule = { in: "vlan", usual: "priority {p}", printed: "prio={p}" } as const;
    const text = routerWith([rule], PORT, "priority 4", "vlan 100", "priority 5").runningConfig();
    expect(text.match(/^.*prio.*$/gm)).toEqual([" prio=5", " priority 4", "  priority 3 3"]);
  });

  test("lines move with their header, and an extra line stands inside it", () => {
    const spellings: Spelling[] = [
      { in: "global", usual: "qos-mapping", indent: 1, bodyIndent: 3 },
      { in: "qos-mapping", usual: "dscp decode-map {name:word}", extra: ["description {name}"] },
    ];
    expect(routerWith(spellings, ...MAP).runningConfig()).toContain(
      "\n qos-mapping\n    dscp decode-map m\n       description m\n       dscp-value 1 2",
    );
  });

  test("the state file and a reload keep the usual spelling", async () => {
    const stateFile = join(scratch(), "state.json");
    const router = new SimulatedRouter({ stateFile, spellings: namedSpellings["shaper-rate-only"] });
    const operator = await configuring(router);
    await operator.run(PORT, "qos shaper priority 7 rate 10000000", "write memory", "end");
    operator.stream.write("reload\r");
    await operator.closed;
    expect(router.runningConfig()).toContain("priority 7 rate 10000000");
    expect(readFileSync(stateFile, "utf8").match(/priority 7 \w+/g)).toEqual(Array(2).fill("priority 7 10000000"));
  });
});

describe("typing", () => {
  const [USUAL, OWN] = ["qos shaper priority 7 10000000", "qos shaper priority 7 rate 10000000"];

  test.each([
    ["usual", [USUAL], [[OWN, "Invalid input -> rate 10000000"]]],
    ["both", [USUAL, OWN, "qos sh pri 7 r 10000000"], [["qos shaper priority 7 rate x", "Invalid input -> x"]]],
    [
      "printed",
      [OWN],
      [
        [USUAL, "Invalid input -> 10000000"],
        ["qos sh pri 7 10000000", "Invalid input -> 10000000"],
        ["qos shaper priority 7 rate", "Incomplete command"],
        ["qos shaper priority 9 rate 5", "9 not between 0 and 7"],
      ],
    ],
  ] as const)("a router that takes %s", async (takes, taken, refused) => {
    const { router, operator } = await atPort([{ ...namedSpellings["shaper-rate"][0], takes }]);
    for (const line of taken) {
      await operator.run(line);
      expect(router.usualConfig()).toContain(USUAL);
      for (const [wrong, reason] of refused) {
        await operator.refused(wrong, reason);
        await operator.refused(`no ${wrong}`, reason);
      }
      await operator.run(`no ${line}`);
      expect(router.usualConfig()).not.toContain("shaper");
    }
  });

  test("the printed line of a router that takes bit/s sets a lower rate", async () => {
    const { operator } = await atPort(namedSpellings["shaper-kbps"], "qos shaper 10000000000");
    await operator.run(...(await operator.lines("shaper")));
    expect(await operator.lines("shaper")).toEqual([" qos shaper 10000"]);
  });

  test("a scaled line can be removed as it prints, although digits are lost", async () => {
    const rule = { in: "port", usual: "rate-limit input {rate} {burst}", takes: "printed" } as const;
    const { router, operator } = await atPort([{ ...rule, printed: "police rate={rate/1000}k {burst/8}" }]);
    await operator.run("police rate=100000k 1000");
    expect(router.usualConfig()).toContain("rate-limit input 99992032 8000");
    await operator.run("no police rate=99992k 1000");
    expect(router.usualConfig()).not.toContain("rate-limit");
  });

  test("a line that reads either way is the usual one", async () => {
    const { operator } = await atPort([{ ...SHAPER, printed: "qos shaper priority {rate} {p}" }]);
    await operator.run("qos shaper priority 3 5", "qos shaper priority 10000000 6");
    expect(await operator.lines("shaper")).toEqual([" qos shaper priority 8333 3", " qos shaper priority 10000000 6"]);
  });

  test("a respelled header enters its mode, from any other", async () => {
    const { router, operator } = await atPort([
      {
        in: "global",
        usual: "policy-map {name:word}",
        printed: "meter {name}",
        extra: ["mode blind"],
        takes: "printed",
      },
    ]);
    await operator.refused("policy-map m", "Invalid input -> policy-map m");
    await operator.run("meter m", "mode blind", "cir 8144 cbs 2000");
    expect(operator.prompt).toContain("(config-policymap m)");
    expect(router.runningConfig()).toContain("meter m\n  mode blind\n  cir 8144 cbs 2000\n");
    await operator.run("no meter m");
    expect(router.usualConfig()).not.toContain("policy-map");
  });

  test("a removal can have a spelling of its own, without the value", async () => {
    const { router, operator } = await atPort(
      [{ in: "port", usual: "no qos shaper {rate}", printed: "no qos shaper", takes: "printed" }],
      ...["qos shaper 10000000", "interface ethernet 1/2", "qos shaper 100000000"],
    );
    await operator.refused("no qos shaper 10000000", "Invalid input -> 10000000");
    await operator.run("no qos shaper");
    await operator.refused("no qos shaper", "qos shaper is not configured");
    expect(router.usualConfig().match(/shaper \d+/g)).toEqual(["shaper 100000000"]);
  });

  test("a block is typed, edited and removed a line at a time", async () => {
    const { router, operator } = await atPort([{ ...namedSpellings["multicast-block"][0], takes: "printed" }]);
    await operator.refused("policy-map multicast tv cir 5", "Invalid input -> cir 5");
    await operator.run("policy-map multicast tv", "priority 3", "cir 5", "cbs 9");
    expect(operator.prompt).toContain("(config-policy-map-multicast)#");
    await operator.run("exit", "policy-map multicast tv", "cir 6", "no cbs 9");
    await operator.refused("priority 8", "8 not between 0 and 7");
    expect(router.usualConfig()).toContain("\npolicy-map multicast tv cir 6 priority 3\n");
    await operator.run("no policy-map multicast tv");
    expect(router.usualConfig()).not.toContain("multicast");
  });

  test("a block waits for the operands that it needs, and keeps its line after a refusal", async () => {
    const usual = "rate-limit input vlan-id {vlan} {rate} {burst}";
    const { router, operator } = await atPort([
      { in: "port", usual, printed: ["rate-limit input vlan-id {vlan}", "rate {rate}", "burst {burst}"] },
    ]);
    await operator.run("rate-limit input vlan-id 100", "rate 8144");
    expect(router.usualConfig()).not.toContain("rate-limit");
    await operator.run("burst 500", "rate 16288");
    await operator.refused("rate 99000000000", /./);
    await operator.refused("no burst 500", "Incomplete command");
    await operator.run("qos shaper 10000000");
    expect(router.usualConfig()).toContain(" qos shaper 10000000\n rate-limit input vlan-id 100 16288 500\n");
  });
});

describe("help", () => {
  async function offered(spellings: readonly Spelling[], line: string, ...before: string[]) {
    const { operator } = await atPort(spellings);
    await operator.run(...before);
    const rows = (await operator.press(`${line}?`, /\n.*SSH@.*#.*$/)).split("\r\n");
    expect(rows.at(-1)).toMatch(new RegExp(`\\)#${line}$`));
    return rows.slice(1, -1).map((row) => row.trim().split(" ")[0]);
  }

  test.each([
    ["usual", ["<1-100000000000>"]],
    ["both", ["<1-100000000000>", "rate"]],
    ["printed", ["rate"]],
  ] as const)("offers what a router that takes %s takes", async (takes, words) => {
    const spellings = [{ ...namedSpellings["shaper-rate"][0], takes }];
    expect(await offered(spellings, "qos shaper priority 7 ")).toEqual(words);
    expect(await offered(spellings, "no qos sh priority 7 ")).toEqual(words);
  });

  test("hides a keyword only if nothing is left behind it", async () => {
    const spellings = [{ ...SHAPER, printed: "queue-shaper {p} bps={rate}", takes: "printed" }] as const;
    expect(await offered(spellings, "q")).toEqual(["qos", "qos-tos", "queue-shaper", "quit"]);
    expect(await offered(spellings, "qos shaper ")).toEqual(["<1-100000000000>"]);
    expect(await offered(spellings, "queue-shaper 1 ")).toEqual(["bps=DECIMAL"]);
    expect(await offered(spellings, "queue-shaper 1 bps=5 ")).toEqual(["<cr>"]);
  });

  test("lists the lines of a block", async () => {
    const words = await offered(namedSpellings["multicast-block"], "", "policy-map multicast tv");
    expect(words).toEqual(["cbs", "cir", "priority", "queue-type"]);
  });
});

test.each([
  [{ in: "ports" }, '"in" is "ports", which must be one or more of global, port'],
  [{ usual: undefined }, '"usual" is missing'],
  [{ usual: "qos shapper {rate}" }, "is no line of the simulator in that block"],
  [{ in: "global", usual: "policy-map {name}" }, "write a name as {name:word}"],
  [{ usual: "qos shaper {rate/8}" }, 'go in "printed"'],
  [{ usual: "qos shaper priority {p} {p}" }, "has {p} twice"],
  [{ printed: "shape {p} {speed}" }, 'has {speed}, which "usual" lacks'],
  [{ printed: "shape {p}" }, "lacks {rate}"],
  [{ printed: "shape {p} {rate/0}" }, "which is no operand"],
  [{ printed: "shape [{p} {rate}" }, "without its partner"],
  [{ printed: [] }, "must be a line or a list of lines"],
  [{ indent: -1 }, "from 0 to 16"],
  [{ takes: "all" }, "usual, printed, both"],
  [{ prints: "x" }, '"prints" is no key of a rule'],
])("a rule with %j is refused", (change, message) => {
  expect(() => routerWith([SHAPER, { ...SHAPER, ...change } as Spelling])).toThrow(message);
});
