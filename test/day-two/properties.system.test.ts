import fc from "fast-check";
import { expect, test } from "vitest";
import type { Sections } from "./qos-text.js";
import { policer } from "./support.js";
import { type Foreign, foreignLines, World } from "./world.js";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 3) };

const router = fc.nat(1);
const megabits = fc.constantFrom(100, 120, 150);
const mostly = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined, freq: 4 });

/** Customers come and go, are renamed, change ports, rates and maps, and ACL policers change places. */
const anySections = fc
  .record({
    gold: mostly(megabits),
    edge: mostly(fc.record({ priority: fc.integer({ min: 1, max: 3 }), ports: fc.subarray(["1/1", "1/3"]) })),
    customers: fc.tuple(
      ...[100, 200].map((vlan) =>
        mostly(
          fc.record({
            name: fc.constantFrom(`c${vlan}`, `renamed${vlan}`),
            match: fc.record({ port: fc.constantFrom("1/1", "1/3"), vlan: fc.constant(vlan) }),
            rate: megabits,
            usesMap: fc.boolean(),
          }),
        ),
      ),
    ),
    acls: fc.shuffledSubarray([10, 20, 40], { minLength: 1 }),
    aclRate: megabits,
  })
  .map(({ gold, edge, customers, acls, aclRate }): Sections => {
    const byVlan = customers
      .filter((each) => each !== undefined)
      .map(({ name, match, rate, usesMap }) => [
        name,
        usesMap && gold ? { ...match, direction: "input", policyMap: "gold" } : policer(match, rate),
      ]);
    const byAcl = acls.map((acl) => [`acl${acl}`, policer({ port: "1/4", acl }, acl === 10 ? aclRate : acl)]);
    return {
      rateLimits: Object.fromEntries([...byVlan, ...byAcl]),
      policyMaps: gold ? { gold: { cir: `${gold}Mbps`, cbs: "1MB" } } : {},
      decodeMaps: edge
        ? {
            edge: {
              field: "dscp",
              ...(edge.ports.length > 0 && { ports: edge.ports }),
              entries: [{ match: [46], priority: edge.priority }],
            },
          }
        : {},
    };
  });

const kind = <Kind extends string>(name: Kind) => fc.constant(name);
const kill = fc.record({ line: fc.integer({ min: 1, max: 24 }), runsLine: fc.boolean() });
const edit = fc.record({ kind: kind("edit"), router, sections: anySections });
const apply = fc.record({ kind: kind("apply"), overwrites: fc.boolean() });
const killedApply = fc.record({ kind: kind("apply"), overwrites: fc.constant(true), kill });
const pull = fc.record({ kind: kind("pull") });
const rollback = fc.record({ kind: kind("rollback") });
const killedRollback = fc.record({ kind: kind("rollback"), kill });
const byHand = fc.record({
  kind: kind("by hand"),
  router,
  choice: fc.nat(9),
  removes: fc.boolean(),
  saves: fc.boolean(),
});
const foreign = fc.record({
  kind: kind("foreign"),
  router,
  what: fc.shuffledSubarray(Object.keys(foreignLines) as Foreign[], { minLength: 1 }),
  saves: fc.boolean(),
});

/** Steps that mean most together come together, so that a short story has them all. */
const episode = fc.oneof(
  fc.tuple(edit, apply),
  fc.tuple(edit, edit, apply, rollback),
  fc.tuple(edit, edit, killedApply),
  fc.tuple(edit, killedApply, rollback),
  fc.tuple(edit, apply, killedRollback),
  fc.tuple(byHand, apply),
  fc.tuple(byHand, pull, apply),
  fc.tuple(byHand, rollback),
  fc.tuple(foreign, foreign),
  fc.tuple(fc.oneof(edit, byHand, foreign, pull, rollback)),
);

type Step = (typeof episode extends fc.Arbitrary<infer Steps extends unknown[]> ? Steps : never)[number];

async function take(world: World, step: Step) {
  const killing = "kill" in step ? step.kill : undefined;
  switch (step.kind) {
    case "edit":
      return world.edit(step.router, step.sections);
    case "apply":
      return world.apply(step.overwrites, killing);
    case "pull":
      return world.pull();
    case "rollback":
      return world.rollback(killing);
    case "by hand":
      return world.changeByHand(step.router, step.choice, step.removes, step.saves);
    case "foreign":
      for (const what of step.what) world.toggleForeign(step.router, what, step.saves);
  }
}

const KINDS = [
  ...["apply", "removal", "hand change", "hand removal", "apply refused for a hand change", "hand change overwritten"],
  ...["pull", "rollback", "rollback refused for a later change"],
  ...["killed apply", "killed rollback", "apply after a kill", "rollback of a killed run"],
  ...Object.keys(foreignLines).map((what) => `foreign ${what}`),
  ...["foreign object withdrawn", "map kept for the other team", "map removed once it was free"],
];

test(
  "nothing foreign is removed, nothing ours is orphaned, and a rollback restores the routers' text",
  { timeout: settings.numRuns * 300_000 },
  async () => {
    const seen = new Set<string>();
    const episodes = fc.array(episode, { minLength: 8, maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(fc.tuple(anySections, anySections), foreign, episodes, async (first, theirs, story) => {
        const world = await World.start(seen);
        try {
          for (const [index, sections] of first.entries()) world.edit(index, sections);
          await world.apply(false);
          for (const step of [theirs, ...story.flat()]) await take(world, step);
          // What was changed by hand is still ours to cease.
          world.changeByHand(0, 0, false, false);
          await world.ceaseEverything();
        } catch (error) {
          if (error instanceof Error) error.message += `\n${world.story.join("\n")}`;
          throw error;
        }
      }),
      // Each story starts dozens of processes, so shrinking one would take an hour.
      { ...settings, endOnFailure: true, unbiased: true },
    );
    expect(
      KINDS.filter((each) => !seen.has(each)),
      "These never happened. Raise RUNS",
    ).toEqual([]);
  },
);
