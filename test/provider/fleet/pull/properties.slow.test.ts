import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Document, isCollection, isMap, isScalar, visit } from "yaml";
import { cleanStart } from "../../../../provider/device/transaction/recovery.js";
import { planRouter } from "../../../../provider/fleet/planned-router.js";
import { isDefault, isSameObject } from "../../../../provider/fleet/pull/goal.js";
import { pullRouters } from "../../../../provider/fleet/pull/pull-routers.js";
import { toLines } from "../../../../provider/model/command.js";
import { QosConfig } from "../../../../provider/model/qos-config.js";
import { commandsOf, keysOf, plan } from "../../../../provider/plan/plan.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { PolicyDraft } from "../../../../schema/policy/policy-draft.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { asCer, edgeConfig } from "../../../support/lab.js";
import { read, reviewOn } from "../../../support/policy.js";
import { scratch, writeFiles } from "../../../support/scratch.js";
import { anyProfile } from "../../plan/arbitraries/index.js";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 20), endOnFailure: true };

/** With a numbered comment above each key of a block, and in a mix of both styles. */
function policyText(profile: object, style: readonly boolean[]) {
  const document = new Document({ version: 1, devices: { pe1: profile } }, { aliasDuplicateObjects: false });
  let number = 0;
  visit(document, (_, node, path) => {
    const parents = path.filter(isCollection);
    if (!isCollection(node) || parents.some(({ flow }) => flow)) return;
    node.flow = parents.length >= 4 && style[number++ % style.length];
    for (const { key } of isMap(node) && !node.flow ? node.items : [])
      if (isScalar(key)) key.commentBefore = ` ${parents.length <= 2 ? "section" : "inner"} ${number++}`;
  });
  return `${document.toString({ lineWidth: style[0] ? 0 : 60 })}# the end\n`;
}

function bringTo(router: SimulatedRouter, profile: object) {
  const { running, desired, diagnostics } = reviewOn(router, profile, true);
  if (!diagnostics.some(isError)) router.configure(toLines(commandsOf(plan(running.qos, desired))));
}

describe.each([
  { platform: "mlx", config: edgeConfig },
  { platform: "cer", config: asCer(edgeConfig) },
] as const)("on $platform", ({ platform, config }) => {
  const profile = anyProfile(platform === "cer");
  const bits = fc.array(fc.boolean(), { minLength: 7, maxLength: 7 });

  test("after hand changes and a pull, what the plan still holds was reported, and the comments are there", () => {
    const folder = scratch();
    const total = { pulled: 0, left: 0 };
    const property = (a: object, b: object, takes: boolean[], style: boolean[], hasState: boolean, others: boolean) => {
      const router = new SimulatedRouter({ config });
      bringTo(router, a);
      const text = policyText({ platform, lags: { "to core": { ports: ["1/7-1/8"], primary: "1/8" } }, ...a }, style);
      writeFiles(folder, { "p.yaml": text });
      const start = PolicyDraft.read([join(folder, "p.yaml")]);
      const planOf = ({ policy }: PolicyDraft) => planRouter(policy.devices[0], cleanStart(read(router)), {});
      const { start: applied, review } = planOf(start);
      const defaults = new Set(review.declared.filter(isDefault).map(({ key }) => key));
      const lastApplied = { qos: new QosConfig(applied.base.qos.objects), defaults };

      // The policing mode goes with the policers, since a router refuses some of them without it.
      const isTaken = (section: string) => takes[/^(policingMode|rateLimit)/.test(section) ? 0 : section.length % 7];
      const sections = [...Object.entries(a).filter(([key]) => !isTaken(key)), ...Object.entries(b).filter(([key]) => isTaken(key))];
      bringTo(router, Object.fromEntries(sections));
      const planned = planOf(start);
      fc.pre(!planned.review.diagnostics.some(isError));
      const handChanges = review.declared
        .map(({ key }) => ({ key, applied: lastApplied.qos.objects.get(key), found: planned.start.base.qos.objects.get(key) }))
        .filter(({ applied, found }) => !isSameObject(applied, found));
      const { draft, routers } = pullRouters(start, [hasState ? { ...planned, lastApplied, handChanges } : planned], others);

      const [{ pulled, left, pending, unmanaged }] = routers;
      const after = planOf(draft);
      const edited = draft.files[0].yaml.text;
      if (process.env.SHOW) for (const l of left) if (l.diagnostic.code !== "PULL_NOT_APPLIED") console.log("LEFT", hasState, others, l.diagnostic.subject, l.diagnostic.message, l.write ?? "", JSON.stringify(planned.device.declarations.find(d => `${d.type} "${d.name}"` === l.diagnostic.subject)?.spec));
      expect([...draft.policy.diagnostics, ...after.review.diagnostics].filter(isError)).toEqual([]);
      expect(pending).toEqual([]);
      if (left.length === 0) expect(keysOf(after.steps), edited).toEqual([]);
      expect(after.steps.filter(({ keys }) => keys.every((key) => pulled.includes(key)) && left.length === 0)).toEqual([]);
      if (left.length === 0 && others) expect(unmanaged).toEqual([]);
      expect(edited.match(/# section \d+/g)).toEqual(text.match(/# section \d+/g));
      expect(edited.endsWith("# the end\n")).toBe(true);
      total.pulled += pulled.length;
      total.left += left.filter(({ diagnostic }) => diagnostic.code !== "PULL_NOT_APPLIED").length;
    };
    fc.assert(fc.property(profile, profile, bits, bits, fc.boolean(), fc.boolean(), property), settings);
    if (process.env.SHOW) console.log("LEFT", total);
    // To report everything would pass the checks above.
    expect(total.pulled).toBeGreaterThan(20 * total.left);
  });
});
