import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { QosConfig } from "../../../provider/model/qos-config.js";
import { plan, renderConfig } from "../../../provider/plan/plan.js";
import { isReordering } from "../../../provider/plan/reordering.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { linesOf, meter, ownPolicers, routerWith } from "./policing-states.js";
import { read } from "../../support/policy.js";

const stored = (file: string) => JSON.parse(readFileSync(`test/fixtures/plans/v1-by-kind/${file}`, "utf8"));
const { commands, declarations } = stored("plan.json").devices[0] as { commands: string[]; declarations: [] };
const running = parseRunningConfig(stored("simulator.json").running, { file: "running-config" });
const ranked = declarations.map((declaration: object, rank) => ({ ...declaration, rank }) as never);
const steps = plan(running.qos, review(running, { declarations: ranked, prune: true }).desired);
const passes = (lines: string[]) => isReordering(lines, steps, running.qos);

const at = (start: string) => {
  const index = commands.findIndex((line) => line.startsWith(start));
  expect(index, start).not.toBe(-1);
  return index;
};
const swapped = (one: number, other: number) => commands.with(one, commands[other]!).with(other, commands[one]!);

test("an earlier release's commands are the same change", () => {
  expect(passes(commands)).toBe(true);
});

test("not with any line left out, typed twice or changed", () => {
  const edits = commands.flatMap((line, index) => [
    commands.toSpliced(index, 1),
    commands.toSpliced(index, 0, line),
    commands.with(index, `${line}0`),
  ]);
  expect(edits.filter(passes)).toEqual([]);
});

test.each([
  ["ACL policers in another order", "rate-limit input access-group 20", "rate-limit input access-group 30"],
  ["a policer that is removed after it is added", "no rate-limit output vlan-id 100", "rate-limit output vlan-id 100"],
  ["policers on each other's ports", "rate-limit input vlan-id 12", "rate-limit input vlan-id 20"],
  [
    "a tree that is bound before it is unbound",
    "no hqos service-policy output east",
    "hqos service-policy output east",
  ],
])("not with %s", (_, one, other) => {
  expect(passes(swapped(at(one), at(other)))).toBe(false);
});

test("policers are rendered in their own order, with or without their group", () => {
  const policers = [`input ${meter(9)}`, ...ownPolicers([7]), `input group 1 ${meter(1)}`, `output ${meter(9)}`];
  const { qos } = read(routerWith(linesOf({ groups: { 1: [8] }, ports: { "1/1": policers } })));
  const onPort = ["interface ethernet 1/1", ...policers.map((line) => ` rate-limit ${line}`)];
  expect(renderConfig(qos)).toEqual(["rl-vlan-group 1", " vlan 8", ...onPort]);
  expect(renderConfig(new QosConfig(new Map([...qos.objects].filter(([key]) => key !== "VLAN group 1"))))).toEqual(
    onPort,
  );
});
