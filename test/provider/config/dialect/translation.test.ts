import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { forms } from "../../../../schema/resources/command-forms.js";
import { Dialect } from "../../../../provider/config/dialect/dialect.js";
import { compileDialect } from "../../../../provider/config/dialect/entries.js";
import { inferTemplate } from "../../../../provider/config/dialect/infer.js";
import { allShapes, fit } from "../../../../provider/config/dialect/shapes.js";
import { toLines } from "../../../../provider/model/command.js";
import { renderConfig } from "../../../../provider/plan/plan.js";
import { parseRunningConfig } from "../../../../provider/config/running-config.js";
import { withLines } from "../../../support/lab.js";

function dialectOf(spellings: object[], more = {}) {
  const { dialect, problems } = compileDialect({ version: 1, spellings, ...more });
  expect(problems).toEqual([]);
  return dialect;
}

function reading(lines: string, dialect: Dialect) {
  const { qos, surroundings } = parseRunningConfig(withLines(lines), { file: "r.cfg", dialect });
  return [...renderConfig(qos), ...surroundings.unread.map(({ text }) => `unread: ${text}`)].join("\n");
}

const typing = (dialect: Dialect, mode: string[], text?: string) =>
  toLines(dialect.spell([{ mode, text, form: forms.portShaper }]));

const PORT = "interface ethernet 1/1";

describe("reading", () => {
  test.each([
    {
      way: "a named operand",
      entry: { ours: "qos shaper priority {priority} {rate}", prints: "qos shaper priority {priority} rate {rate}" },
      printed: `${PORT}\n qos shaper priority 7 rate 5000000`,
      ours: `${PORT}\n qos shaper priority 7 5000000`,
    },
    {
      way: "a coarser unit, whose dropped digits the step gives back",
      entry: {
        ours: "rate-limit {direction} [vlan-id {vlan}] {rate} {burst}",
        prints: "police {direction} {rate/1000 step 8144}k {burst/8} [vlan {vlan}]",
      },
      printed: `${PORT}\n police output 99992k 1024 vlan 100`,
      ours: `${PORT}\n rate-limit output vlan-id 100 99992032 8192`,
    },
    {
      way: "blocks",
      entry: {
        ours: "policy-map multicast {name} [cir {cir}] [priority {priority}]",
        prints: "policy-map multicast {name}\n  [cir {cir}]\n  [priority {priority}]",
      },
      printed: "policy-map multicast a\n cir 5\n priority 2\n!\npolicy-map multicast b\n priority 3",
      ours: "policy-map multicast a cir 5 priority 2\npolicy-map multicast b priority 3",
    },
    {
      way: "one header over the blocks of two lines",
      entry: { ours: "rl-cpu-copy {priority} {rate}", prints: "cpu-copy\n priority {priority} rate {rate}" },
      printed: "cpu-copy\n priority 1 rate 8144\n priority 2 rate 16288",
      ours: "rl-cpu-copy 1 8144\nrl-cpu-copy 2 16288",
    },
    {
      way: "a header",
      entry: { ours: "policy-map {name}", prints: 'meter "{name}"' },
      printed: 'meter "gold"\n cir 8144 cbs 2000',
      ours: "policy-map gold\n cir 8144 cbs 2000",
    },
    {
      way: "a list with commas",
      entry: {
        ours: "{field}-value {values} to priority {priority} [drop-precedence {dp}]",
        prints: "{field} {values,} priority {priority} [dp {dp}]",
      },
      printed: "qos-mapping\n dscp decode-map m\n  dscp 1,2 priority 5 dp 1",
      ours: "qos-mapping\n dscp decode-map m\n  dscp-value 1 2 to priority 5 drop-precedence 1",
    },
    {
      way: "a line that is printed with its no",
      entry: { ours: "rate-limit internal-priority-based", prints: "rate-limit by-priority" },
      printed: "qos-policy\n no rate-limit by-priority",
      ours: "qos-policy\n no rate-limit internal-priority-based",
    },
  ])("$way", ({ entry, printed, ours }) => {
    expect(reading(printed, dialectOf([entry]))).toBe(ours);
    expect(reading(printed, Dialect.plain)).not.toBe(ours);
  });

  test("an entry holds only in its own block", () => {
    const dialect = dialectOf([{ ours: "priority {priority}", under: "port", prints: "cos {priority}" }]);
    expect(reading(`vlan 7\n cos 2\n!\n${PORT}\n cos 3\n ip vrrp vrid 1\n  cos 4`, dialect)).toBe(
      `${PORT}\n priority 3`,
    );
  });

  const loose = dialectOf([], { indentation: "loose" });
  const whole = `qos-mapping\n dscp decode-map m\n  dscp-value 1 to priority 5 drop-precedence 1\nqos dscp decode-policy m\n${PORT}\n qos pcp decode-policy all-zero-map\nrl-cpu-copy 1 8144`;

  test("loose indentation places each line by its words", () => {
    const printed = `qos-mapping\ndscp decode-map m\n!\ndscp-value 1 to priority 5 drop-precedence 1\n!\n${PORT}\n enable\nport-name x\nqos pcp decode-policy all-zero-map\n!\n qos dscp decode-policy m\n!\n  rl-cpu-copy 1 8144`;
    expect(reading(printed, loose)).toBe(reading(whole, Dialect.plain));
  });

  test("loose indentation reads the usual one as it is", () => {
    const text = readFileSync("test/fixtures/whole-guide.cfg", "utf8");
    const [usual, other] = [undefined, loose].map((dialect) => parseRunningConfig(text, { file: "r.cfg", dialect }));
    expect(other.lines).toEqual(usual.lines);
  });
});

describe("typing", () => {
  const dialect = dialectOf([
    { ours: "qos shaper {rate}", takes: "qos shaper rate {rate/1000}" },
    { ours: "no qos shaper priority {priority} {rate}", takes: "no qos shaper priority {priority}" },
    { ours: "policy-map {name}", takes: "meter {name}" },
    { ours: "policy-map multicast {name} [cir {cir}]", takes: "multicast-map {name}\n [cir {cir}]" },
  ]);

  test.each([
    [[PORT], "qos shaper 5000000", [PORT, "qos shaper rate 5000", "exit"]],
    [[PORT], "no qos shaper 5000000", [PORT, "no qos shaper rate 5000", "exit"]],
    [[PORT], "qos shaper priority 7 5000000", [PORT, "qos shaper priority 7 5000000", "exit"]],
    [[PORT], "no qos shaper priority 7 5000000", [PORT, "no qos shaper priority 7", "exit"]],
    [["policy-map gold"], "cir 1 cbs 2", ["meter gold", "cir 1 cbs 2", "exit"]],
    [[], "no policy-map gold", ["no meter gold"]],
    [[], "policy-map multicast tv cir 5", ["multicast-map tv", "cir 5", "exit"]],
    [[], "no policy-map multicast tv", ["no multicast-map tv"]],
  ])("under %j, %s", (mode, text, typed) => expect(typing(dialect, mode, text)).toEqual(typed));
});

describe("inferring a template", () => {
  function inferred(block: string, ...pairs: [sent: string, printed: string][]) {
    const fits = pairs.map(([sent]) => fit(block, sent));
    const samples = fits.map(({ operands }, index) => ({ operands, printed: pairs[index][1] }));
    return inferTemplate(fits[0].shape, samples)?.text;
  }

  test.each([
    ["qos shaper 3000000000", "qos shaper 3000000", "qos shaper {rate/1000}"],
    ["qos shaper 500000000", "shape rate=488281 burst 0", "shape rate={rate/1024} burst 0"],
    [
      "rate-limit input 19993520 262144",
      "rate-limit input 32768 19993",
      "rate-limit input {burst/8} {rate/1000 step 8144}",
    ],
    ["hqos-map a.b match vlan 7", 'hqos-map "a.b"\n  vlan 7', 'hqos-map "{path}"\n vlan {vlan}'],
    [
      "qos egress-weight unicast 3 multicast 3",
      "weight multicast 3 unicast 3",
      "weight multicast {multicast} unicast {unicast}",
    ],
  ])("from %s and %j", (sent, printed, template) => expect(inferred("port", [sent, printed])).toBe(template));

  test.each([
    ["an operand is not printed", "qos shaper priority 7 5000000", "qos shaper 5000000"],
    ["two operands cannot be told apart", "qos egress-weight unicast 3 multicast 3", "qos egress-weight 3 3"],
    ["one value may have been capped", "qos shaper 2000000000", "qos shaper 1000000000"],
  ])("gives none where %s", (_, sent, printed) => expect(inferred("port", [sent, printed])).toBeUndefined());

  test("a second sample tells a shown default from an operand", () => {
    const samples = [3, 5].map((priority) => [`priority ${priority}`, `cos 3 ${priority}`]);
    expect(inferred("port", samples[0])).toBeUndefined();
    expect(inferred("port", ...samples)).toBe("cos 3 {priority}");
  });
});

test("each of our lines fits its own shape, and no other", () => {
  fc.assert(
    fc.property(fc.nat(4000), (start) => {
      for (const shape of allShapes()) {
        const operands = Object.fromEntries(shape.template.slots.map(({ name }, index) => [name, `${start + index}`]));
        const found = fit(shape.block, shape.template.fill(operands));
        expect([found.shape.template.text, found.operands]).toEqual([shape.template.text, operands]);
      }
    }),
    { seed: 1, numRuns: 3 },
  );
});
