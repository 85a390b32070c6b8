import fc from "fast-check";
import { expect, test } from "vitest";
import { LineError, Words } from "../../../provider/model/words.js";

const word = fc.stringMatching(/^[!-~é]{1,8}$/);
const blanks = fc.constantFrom(" ", "  ", "\t", " \u2028");

test("a line's words come in order, whatever stands between them", () => {
  const property = fc.property(word, fc.array(fc.tuple(blanks, word)), (first, others) => {
    const words = new Words(first + others.flat().join(""));
    const all = [first, ...others.map(([, each]) => each)];
    for (const [index, each] of all.entries()) {
      expect(words.rest).toBe(all.slice(index).join(" "));
      expect(words.word("a word")).toBe(each);
    }
    expect([words.next, words.rest, words.take("any"), words.rewind().next]).toEqual([undefined, "", false, first]);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["policy-map", true],
  ["POLICY-M", true],
  ["policy", false],
  ["policy-maps", false],
  ["policy-mop", false],
])("whether %s is taken for policy-map: %s", (text, isTaken) => {
  const words = new Words(`${text} gold`);
  expect([words.take("policy-map"), words.next]).toEqual([isTaken, isTaken ? "gold" : text]);
});

test("several keywords are taken together or not at all", () => {
  const words = new Words("qos dscp decode");
  expect([words.takeAll(["qos", "pcp"]), words.next]).toEqual([false, "qos"]);
  expect([words.takeAll(["qos", "dscp"]), words.next]).toEqual([true, "decode"]);
});

test("an amount is up to 15 digits, and nothing else", () => {
  expect(["0", "007", "999999999999999"].map((text) => new Words(text).amount("it"))).toEqual([0, 7, 1e15 - 1]);
  for (const text of ["", "-1", "1.5", "1e3", "0x1", "1:", "/1", "1000000000000000"])
    expect(() => new Words(text).amount("it"), text).toThrow(LineError);
});
