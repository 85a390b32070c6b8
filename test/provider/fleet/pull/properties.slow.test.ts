import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Document, isCollection, isMap, isScalar, visit } from "yaml";
import { cleanStart } from "../../../../provider/device/transaction/recovery.js";
import { policyPlanner } from "../../../../provider/fleet/policy-planner.js";
import { pullRouters } from "../../../../provider/fleet/pull/pull-routers.js";
import { toLines } from "../../../../provider/model/command.js";
import { isSatisfied, QosConfig } from "../../../../provider/model/qos-config.js";
import { commandsOf, keysOf, plan } from "../../../../provider/plan/plan.js";
import { type LastApplied, lastAppliedOf } from "../../../../provider/review/last-applied.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { PolicyDraft } from "../../../../schema/policy/policy-draft.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { asCer, edgeConfig } from "../../../support/lab.js";
import { read, reviewOn } from "../../../support/policy.js";
import { scratch, writeFiles } from "../../../support/scratch.js";
import { anyProfile } from "../../plan/arbitraries/index.js";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 15), endOnFailure: true };

/** With a numbered comment above each key of a block, and in a mix of both styles. */
function policyText(policy: object, style: readonly boolean[]) {
  const document = new Document({ version: 1, ...policy }, { aliasDuplicateObjects: false });
  let number = 0;
  visit(document, (_, node, path) => {
    const parents = path.filter(isCollection);
    if (!isCollection(node) || parents.some(({ flow }) => flow)) return;
    node.flow = parents.length >= 4 && style[number++ % style.length];
    for (const { key } of isMap(node) && !node.flow ? node.items : [])
      if (isScalar(key)) key.commentBefore = ` note ${number++}`;
  });
  return `${document.toString({ lineWidth: style[0] ? 0 : 60 })}# the end\n`;
}

/** One behind a dash is on the line of its item, and goes with that. */
const commentsIn = (text: string) => text.match(/(?<=^ *)# note \d+/gm)?.sort();

function bringTo(router: SimulatedRouter, profile: object) {
  const { running, desired, diagnostics } = reviewOn(router, profile, true);
  if (!diagnostics.some(isError)) router.configure(toLines(commandsOf(plan(running.qos, desired))));
}

describe.each([
  { platform: "mlx", config: edgeConfig, place: "the device" },
  { platform: "cer", config: asCer(edgeConfig), place: "the device" },
  { platform: "mlx", config: edgeConfig, place: "a shared profile" },
] as const)("on $platform, with the QoS in $place", ({ platform, config, place }) => {
  const hardware = { platform, lags: { "to core": { ports: ["1/7-1/8"], primary: "1/8" } } };
  const policyWith = (qos: object) =>
    place === "the device"
      ? { devices: { pe1: { ...hardware, ...qos } } }
      : { defaults: { ...hardware, profiles: ["all"] }, profiles: { all: qos }, devices: { pe1: {}, pe2: {} } };
  const profile = anyProfile(platform === "cer");
  const bits = fc.array(fc.boolean(), { minLength: 7, maxLength: 7 });

  test("after hand changes and a pull, what the plan still holds was reported, and the comments are there", () => {
    const folder = scratch();
    const total = { pulled: 0, left: 0 };
    const property = (a: object, b: object, takes: boolean[], style: boolean[], hasState: boolean, others: boolean) => {
      const router = new SimulatedRouter({ config });
      bringTo(router, a);
      const text = policyText(policyWith(a), style);
      writeFiles(folder, { "p.yaml": text });
      const start = PolicyDraft.read([join(folder, "p.yaml")]);
      const planOf = ({ policy }: PolicyDraft, last?: LastApplied) =>
        policyPlanner({})(policy.devices[0], cleanStart(read(router)), last);
      const lastApplied = hasState
        ? planOf(start, lastAppliedOf([], QosConfig.empty)).ownsAfter?.(read(router).qos)
        : undefined;

      // The policing mode goes with the policers, since a router refuses some of them without it.
      const isTaken = (section: string) => takes[/^(policingMode|rateLimit)/.test(section) ? 0 : section.length % 7];
      const sections = [
        ...Object.entries(a).filter(([key]) => !isTaken(key)),
        ...Object.entries(b).filter(([key]) => isTaken(key)),
      ];
      bringTo(router, Object.fromEntries(sections));
      const planned = planOf(start, lastApplied);
      fc.pre(!planned.review.diagnostics.some(isError));
      const { draft, routers } = pullRouters(start, [planned], others);

      const [{ pulled, left, pending, unmanaged }] = routers;
      const after = planOf(draft, lastApplied);
      const { qos, hardware } = after.start.base;
      const edited = draft.files[0].yaml.text;
      expect([...draft.policy.diagnostics, ...after.review.diagnostics].filter(isError)).toEqual([]);
      expect(pending).toEqual([]);
      if (left.length === 0) expect(keysOf(after.steps), edited).toEqual([]);
      const differs = (key: string) =>
        after.review.declared.some((each) => each.key === key && !isSatisfied(each, qos, hardware));
      const reported = new Set(left.flatMap(({ keys }) => keys));
      expect(keysOf(after.steps).filter((key) => differs(key) && !reported.has(key))).toEqual([]);
      expect(pulled.filter(differs)).toEqual([]);
      if (left.length === 0 && others) expect(unmanaged).toEqual([]);
      expect(commentsIn(edited)).toEqual(commentsIn(text));
      expect(edited.endsWith("# the end\n")).toBe(true);
      expect(draft.files[0].yaml.valueAt(["profiles"])).toEqual(start.files[0].yaml.valueAt(["profiles"]));
      total.pulled += pulled.length;
      total.left += left.filter(({ diagnostic }) => diagnostic.code !== "PULL_NOT_APPLIED").length;
    };
    fc.assert(fc.property(profile, profile, bits, bits, fc.boolean(), fc.boolean(), property), settings);
    // To report everything would pass the checks above.
    expect(total.pulled).toBeGreaterThan(20 * total.left);
  });
});
