import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/scratch.js";
import { Network, policed, policer } from "./support.js";

const ROUTERS = 50;
const WAVE = 10;
/** The canary, and three waves. */
const REACHED = 1 + 3 * WAVE;
const ROLLOUT = ["--yes", "--concurrency", String(WAVE), "--on-failure", "rollback"];

/** Each router has rates of its own, so that one's undo cannot pass for another's. */
const oldPolicy = (index: number) => ({
  policyMaps: { gold: { cir: `${300 + index}Mbps`, cbs: "1MB" } },
  rateLimits: {
    acme: policer({ port: "1/1", vlan: 100 }, 100 + index),
    globex: { port: "1/1", direction: "input", vlan: 200, policyMap: "gold" },
    web: policer({ port: "1/4", acl: 10 }, 10),
  },
});

/** It changes a policer, a map, and an ACL policer that has someone else's behind it, and adds a customer. */
const newPolicy = (index: number) => ({
  policyMaps: { gold: { cir: `${400 + index}Mbps`, cbs: "1MB" } },
  rateLimits: {
    ...oldPolicy(index).rateLimits,
    acme: policer({ port: "1/1", vlan: 100 }, 200 + index),
    web: policer({ port: "1/4", acl: 10 }, 20),
    initech: policer({ port: "1/3", vlan: 100 }, 50),
  },
});

async function setUp(hasState: boolean) {
  const network = await Network.start(ROUTERS, { hasState });
  await network.merge(oldPolicy);
  await network.succeed("apply", "--yes", "--concurrency", String(ROUTERS));
  for (const router of network.routers)
    router.configure(["interface ethernet 1/4", "rate-limit input access-group 20 8144000 8388608", "write memory"]);

  const before = network.texts;
  const hasSavedChange = network.routers.map(() => false);
  const refusing = new Map<number, string>();
  for (const [index, router] of network.routers.entries())
    router.fault = (line) => {
      if (line === "write memory" && router.runningConfig() !== before[index]!.running) hasSavedChange[index] = true;
      const refused = refusing.get(index);
      return refused !== undefined && line.trim().startsWith(refused) ? "refuse" : undefined;
    };

  /** The routers are as they were, and a job with the old policy finds nothing to do. */
  const expectAllAsBefore = async () => {
    expect(network.texts).toEqual(before);
    await network.merge(oldPolicy);
    const { devices } = await network.succeed("apply", "--yes", "--concurrency", String(ROUTERS));
    expect(devices.map(({ status }) => status)).toEqual(Array(ROUTERS).fill("unchanged"));
  };
  const changed = () => network.names.filter((_, index) => hasSavedChange[index]);
  return { network, refusing, changed, expectAllAsBefore };
}

describe.for(["with", "without"])(`${ROUTERS} routers %s state`, (kind) => {
  const hasState = kind === "with";

  test("a check that fails in the third wave leaves all as they were", async () => {
    const { network, changed, expectAllAsBefore } = await setUp(hasState);
    const log = join(scratch(), "checks");
    const check = `echo "$NETIRON_DEVICES" >>'${log}'; [ $(wc -l <'${log}') -lt 4 ]`;

    await network.merge(newPolicy);
    const { code, errors, devices, output } = await network.attempt("apply", ...ROLLOUT, "--check", check);

    expect({ code, errors }, output).toEqual({ code: 1, errors: ["CHECK_FAILED"] });
    const waves = readFileSync(log, "utf8").trim().split("\n");
    expect(waves.map((names) => names.split(" ").length)).toEqual([1, WAVE, WAVE, WAVE]);
    expect(changed()).toEqual(waves.join(" ").split(" "));
    expect(devices.map(({ status }) => status)).toEqual(
      network.names.map((_, index) => (index < REACHED ? "undone" : "skipped")),
    );
    await expectAllAsBefore();
  });

  test("a line that is refused in the third wave leaves all as they were", async () => {
    const { network, refusing, changed, expectAllAsBefore } = await setUp(hasState);
    // By then, the other team's policer is off the port.
    refusing.set(24, `rate-limit input access-group 10 ${policed(20)}`);

    await network.merge(newPolicy);
    const { code, errors, output } = await network.attempt("apply", ...ROLLOUT);

    expect({ code, errors }, output).toEqual({ code: 1, errors: ["COMMAND_REFUSED"] });
    expect(changed()).toEqual(network.names.slice(0, REACHED).filter((name) => name !== "pe25"));
    await expectAllAsBefore();
  });
});

test(`a refused removal leaves all ${ROUTERS} routers as they were, though each was changed in two steps`, async () => {
  const { network, refusing, changed, expectAllAsBefore } = await setUp(true);
  refusing.set(24, "no rate-limit input vlan-id 200");

  // Each router gains one customer and loses another, who may be moving.
  await network.merge((index) => ({ rateLimits: { ...newPolicy(index).rateLimits, globex: undefined } }));
  const { code, errors, output } = await network.attempt("apply", ...ROLLOUT);

  expect({ code, errors }, output).toEqual({ code: 1, errors: ["COMMAND_REFUSED"] });
  expect(changed()).toEqual(network.names);
  await expectAllAsBefore();
});
