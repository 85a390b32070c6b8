import { expect, test } from "vitest";
import { customersAt, Network, policed, policer, ratesIn } from "./support.js";

test("a killed run keeps its routers locked until the command that the error names is run", async () => {
  const network = await Network.start(2);
  await network.merge(() => customersAt(100));
  await network.succeed("apply", "--yes");
  const before = network.texts;

  await network.merge(() => customersAt(200));
  const killed = await network.killAt((line) => line.startsWith("no rate-limit"), true, "apply", "--yes");
  expect(killed.code).toBeNull();
  const halfMade = network.texts;
  expect(ratesIn(halfMade[0]!.running)).toEqual([policed(100)]);

  const refused = await network.attempt("apply", "--yes");
  expect(refused.errors, refused.output).toEqual(["ROUTER_BUSY"]);
  expect(network.texts).toEqual(halfMade);

  await network.breakLock(refused);
  expect(network.texts).toEqual(halfMade);
  await network.succeed("apply", "--yes");
  for (const { startup } of network.texts) expect(ratesIn(startup)).toEqual([policed(200), policed(200)]);

  await network.succeed("rollback", "--yes");
  expect(network.texts).toEqual(before);
});

const isPolicer = (line: string) => line.startsWith("rate-limit");

/** Kills an apply of this policy once the fatal line has run, also where an earlier run has left its lock. */
async function killApply(network: Network, policy: (index: number) => object, isFatal: (line: string) => boolean) {
  await network.merge(policy);
  const killed = await network.pastLock(() => network.killAt(isFatal, true, "apply", "--yes"));
  expect(killed.code, killed.output).toBeNull();
}

async function ceaseEverything(network: Network) {
  await network.merge(() => ({}));
  const { code, output } = await network.pastLock(() => network.attempt("apply", "--yes"));
  expect(code, output).toBe(0);
}

test("what a killed run has added is not forgotten when the run that was to remove it is killed too", async () => {
  const network = await Network.start(1);
  const first = network.texts;
  await killApply(network, () => customersAt(100), isPolicer);
  await killApply(
    network,
    () => ({}),
    (line) => line === "configure terminal",
  );
  expect(ratesIn(network.texts[0]!.running)).toEqual([policed(100)]);

  await ceaseEverything(network);
  expect(network.texts).toEqual(first);
});

test("what a killed run has added is not forgotten when the first step of a move saves it", async () => {
  const network = await Network.start(2);
  const first = network.texts;
  const customerOn = (port: number) => ({
    rateLimits: { [`on${port}`]: policer({ port: `1/${port}`, vlan: 100 }, 50) },
  });
  await network.merge((index) => (index === 0 ? {} : customerOn(1)));
  await network.succeed("apply", "--yes");
  await killApply(network, (index) => (index === 0 ? customersAt(100) : customerOn(1)), isPolicer);

  // Both routers gain a customer and lose one, so each keeps the old one for now.
  await killApply(
    network,
    () => customerOn(3),
    (line) => line === "write memory",
  );
  expect(ratesIn(network.texts[0]!.startup)).toEqual([policed(100), policed(50)]);

  await ceaseEverything(network);
  expect(network.texts).toEqual(first);
});

test("an ACL policer that a killed run has ceased is not taken for someone else's loss", async () => {
  const network = await Network.start(1);
  const web = policer({ port: "1/4", acl: 10 }, 10);
  await network.merge(() => ({ rateLimits: { web, mail: policer({ port: "1/4", acl: 20 }, 20) } }));
  await network.succeed("apply", "--yes");
  await killApply(
    network,
    () => ({ rateLimits: { web } }),
    (line) => line === "end",
  );
  // Losses are looked for only if more is unsaved than the killed run's change.
  network.routers[0]!.configure(["interface ethernet 2/1", "rate-limit output 8144000 8388608"]);

  await ceaseEverything(network);
  expect(network.texts[0]!.startup.match(/rate-limit .*/g)).toEqual(["rate-limit output 8144000 8388608"]);
});
