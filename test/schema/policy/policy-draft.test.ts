import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Edit, PolicyDraft } from "../../../schema/policy/policy-draft.js";
import { gapsBetween } from "../../../schema/policy/alignment.js";
import { encodings } from "../../support/encodings.js";
import { scratch } from "../../support/scratch.js";

const SECTION = ["devices", "pe1", "portShapers"];

function edited(content: string | Buffer, ...edits: Pick<Edit, "set" | "order">[]) {
  const file = join(scratch({ "p.yaml": content }), "p.yaml");
  const drafts = edits.reduce(
    (draft, edit) => draft.with([{ file, path: SECTION, ...edit }]),
    PolicyDraft.read([file]),
  );
  return drafts.files[0].bytes;
}

const START = "version: 1\ndevices:\n  pe1:\n    portShapers:";
const shaper = (rate: string, ...ports: string[]) => ({ ports, rate });

test.each(encodings.filter(([name]) => name !== "mixed line ends" && !name.startsWith("no-break")))(
  "a file with %s keeps it",
  (_, encode) => {
    const before = `# Müller\n${START}\n      # für Zoë\n      a: { ports: [1/1], rate: 1Gbps } # é\n      b: { ports: [1/2], rate: 1Gbps }\n`;
    const after = `# Müller\n${START}\n      b: { ports: [1/2], rate: 2Gbps }\n      c: { ports: [1/3], rate: 3Gbps }\n      # für Zoë\n      a: { ports: [1/1], rate: 1Gbps } # é\n`;
    const set = [
      ["b", shaper("2Gbps", "1/2")],
      ["c", shaper("3Gbps", "1/3")],
    ] as const;
    expect(edited(encode(before), { set }, { order: ["b", "c", "a"] })).toEqual(Buffer.from(encode(after)));
  },
);

test.each(encodings)("a value in a file with %s is all that changes", (_, encode) => {
  const before = `# Müller\n${START}\n      é: { ports: [1/1], rate: 1Gbps } # é\n`;
  expect(edited(encode(before), { set: [["é", shaper("2Gbps", "1/1")]] })).toEqual(
    Buffer.from(encode(before.replace("1G", "2G"))),
  );
});

test.each([
  [
    "a list over several lines",
    "{ ports: [\n        1/1, # one\n        1/2 # two\n        ], rate: 1Gbps }",
    shaper("1Gbps", "1/2", "1/3"),
    "{ ports: [\n        1/2, # two\n        1/3\n        ], rate: 1Gbps }",
  ],
  [
    "quoted items",
    '{ports: ["1/1"], rate: 1Gbps}',
    { ...shaper("1Gbps", "1/1", "1/2"), priorities: { 7: "1Mbps" } },
    '{ports: ["1/1", "1/2"], rate: 1Gbps, priorities: {7: 1Mbps}}',
  ],
  [
    "a block scalar",
    "\n        rate: >-\n          1Gbps\n        ports: [1/1]",
    { rate: "2Gbps", ports: ["1/1"] },
    "\n        rate: 2Gbps\n        ports: [1/1]",
  ],
  [
    "a list that becomes empty",
    "\n        ports:\n        - 1/1\n        rate: 1Gbps",
    shaper("1Gbps"),
    "\n        ports: []\n        rate: 1Gbps",
  ],
  ["a merged key that has to go", "{ <<: { ports: [1/1], rate: 1Gbps } }", { ports: ["1/1"] }, "{ ports: [1/1] }"],
  [
    "text that YAML would misread",
    "{ ports: [1/1], rate: 1Gbps }",
    shaper("1Gbps", "lag a, b: #c"),
    '{ ports: ["lag a, b: #c"], rate: 1Gbps }',
  ],
])("%s", (_, before, value, after) => {
  const text = (entry: string) => `${START}\n      a:${entry.startsWith("\n") ? "" : " "}${entry}\n`;
  expect(edited(text(before), { set: [["a", value]] }).toString()).toBe(text(after));
});

test("the gaps between two lists turn the one into the other", () => {
  const list = fc.array(fc.constantFrom(..."abcdefgh"), { maxLength: 12 });
  const property = fc.property(list, list, (before, after) => {
    const patched = gapsBetween(before, after).reduceRight(
      (items, { from, fromEnd, to, toEnd }) => items.toSpliced(from, fromEnd - from, ...after.slice(to, toEnd)),
      before,
    );
    expect(patched).toEqual(after);
  });
  fc.assert(property, { seed: 1 });
});
