import fc from "fast-check";
import { expect, test } from "vitest";
import { toLines } from "../../../../provider/model/command.js";
import { commandsOf, plan } from "../../../../provider/plan/plan.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { asCer, edgeConfig } from "../../../support/lab.js";
import { reviewOn } from "../../../support/policy.js";
import { anyProfile } from "../../plan/arbitraries/index.js";
import { findings, imported } from "./support.js";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 15), endOnFailure: true };

type Qos = Record<string, Record<string, unknown>>;

/** A router has its role's QoS, and then some edits: each takes one entry from another role, or drops one. */
const anyEdit = fc.record({ role: fc.nat(), entry: fc.nat(), drops: fc.boolean() });
const anyRouter = fc.record({ role: fc.constantFrom(0, 0, 0, 1, 2), edits: fc.array(anyEdit, { maxLength: 4 }) });
const anyFamily = (isFixed: boolean, minLength: number, maxLength: number) =>
  fc.record({
    config: fc.constant(isFixed ? asCer(edgeConfig) : edgeConfig),
    roles: fc.array(anyProfile(isFixed), { minLength: 3, maxLength: 3 }),
    routers: fc.array(anyRouter, { minLength, maxLength }),
  });

function edited(qos: Qos, donor: Qos, { entry, drops }: { entry: number; drops: boolean }): Qos {
  const entries = Object.entries(donor).flatMap(([section, all]) => Object.keys(all).map((label) => [section, label]));
  const [section, label] = entries[entry % entries.length] ?? [];
  if (section === undefined) return qos;
  // An entry that is taken goes last, which reorders ACL policers.
  const others = Object.fromEntries(Object.entries(qos[section] ?? {}).filter(([each]) => each !== label));
  return { ...qos, [section]: drops ? others : { ...others, [label]: donor[section][label] } };
}

/** Undefined if an edit has made QoS that no router holds. */
function backupWith(qos: Qos, config: string) {
  const router = new SimulatedRouter({ config });
  const { running, desired, diagnostics } = reviewOn(router, qos);
  if (diagnostics.some(isError)) return undefined;
  try {
    router.configure(toLines(commandsOf(plan(running.qos, desired))));
  } catch (error) {
    if (error.name === "SimulatorError") return undefined;
    throw error;
  }
  return router.runningConfig();
}

function backupsOf({ config, roles, routers }, prefix: string) {
  return routers.map(({ role, edits }, index: number) => {
    const blank = config.replace("hostname pe1.lab", `hostname ${prefix}${index}`);
    let [qos, backup] = [roles[role], backupWith(roles[role], blank)];
    for (const edit of edits) {
      const next = edited(qos, roles[edit.role % roles.length], edit);
      const changed = backupWith(next, blank);
      if (changed) [qos, backup] = [next, changed];
    }
    return [`${prefix}${index}`, backup];
  });
}

test("a random fleet's import plans to nothing against each backup, and no router needs the fallback", async () => {
  const seen = { profiles: 0, overrides: 0, removals: 0 };
  await fc.assert(
    fc.asyncProperty(anyFamily(false, 2, 8), anyFamily(true, 0, 3), async (chassis, fixed) => {
      const backups = [...backupsOf(chassis, "mlx"), ...backupsOf(fixed, "cer")];
      const result = await imported(Object.fromEntries(backups));
      expect(findings(result)).toEqual([]);
      expect(result.devices).toHaveLength(backups.length);
      const differing = result.differences.flatMap((each) => each.differing);
      seen.profiles += result.profiles.length;
      seen.overrides += differing.filter(({ has }) => has !== undefined).length;
      seen.removals += result.files.filter(({ text }) => text.includes(": null")).length;
    }),
    settings,
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(5);
});
