import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Link } from "../../../../provider/device/link.js";
import { cleanStart, readStart } from "../../../../provider/device/transaction/recovery.js";
import { transact } from "../../../../provider/device/transaction/transaction.js";
import { toLines } from "../../../../provider/model/command.js";
import { commandsOf, plan } from "../../../../provider/plan/plan.js";
import { review } from "../../../../provider/review/review.js";
import { NetironError } from "../../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { asCer, edgeConfig } from "../../../support/lab.js";
import { declarationsOf, linkTo, reviewOn } from "../../../support/policy.js";
import { scratch } from "../../../support/scratch.js";
import { faultProfiles } from "./fault-profiles.js";

// The promise of docs/reference/transactions.md, for every fault at every line of one transaction. The router itself is checked.

function configured(config: string, profile: object) {
  const router = new SimulatedRouter({ config });
  const { running, desired } = reviewOn(router, profile, true);
  router.configure(toLines(commandsOf(plan(running.qos, desired))));
  return router.runningConfig();
}

async function walkOf(platform: "mlx" | "cer") {
  const [earlier, later] = [false, true].map(faultProfiles[platform]);
  const old = configured(platform === "cer" ? asCer(edgeConfig) : edgeConfig, earlier);
  const { running, desired } = reviewOn(new SimulatedRouter({ config: old }), later, true);
  const model = new SimulatedRouter({ config: old });
  const link = linkTo(model);
  await link.session();
  const loginLines = model.activity.commands.length;
  await transact(link, cleanStart(running), desired);
  return {
    platform,
    later,
    old,
    running,
    desired,
    fresh: model.startupConfig(),
    lines: model.activity.commands.slice(loginLines),
  };
}

const walks = await Promise.all([walkOf("mlx"), walkOf("cer")]);
type Walk = (typeof walks)[number];

/** What befalls the transaction from its line `at` on. `since` counts the lines after that one. */
type Trouble = (
  since: number,
  line: string,
  controller: AbortController,
) => ReturnType<NonNullable<SimulatedRouter["fault"]>>;

const once =
  (fault: "refuse" | "ignore" | "disconnect" | "hang"): Trouble =>
  (since) =>
    since === 0 ? fault : undefined;

async function attempt(
  { old, running, desired }: Walk,
  at: number,
  trouble: Trouble,
  { isGone = false, folder = undefined as string | undefined } = {},
) {
  const router = new SimulatedRouter({ config: old });
  const controller = new AbortController();
  let typed = -1;
  const stream = () => {
    if (isGone && typed >= at) throw new NetironError("CONNECTION_FAILED", "Nothing answers.");
    return router.openTerminal();
  };
  // The simulator answers before any timer can fire, so only a hang ever meets this timeout.
  const link = linkTo(router, { timeoutMs: 100, stream, folder });
  await link.session();
  router.fault = (line) => (++typed >= at ? trouble(typed - at, line, controller) : undefined);
  const outcome = await transact(link, cleanStart(running), desired, { signal: controller.signal });
  router.fault = undefined;
  link.close();
  return { router, outcome };
}

const statesOf = (router: SimulatedRouter) => [router.runningConfig(), router.startupConfig()];

async function runAgain(link: Link, profile: object, prune: boolean) {
  const start = await readStart(link);
  return transact(link, start, review(start.base, { declarations: declarationsOf(profile), prune }).desired);
}

const MENDED: Record<string, Trouble> = {
  "a refused line": once("refuse"),
  "a line taken but ignored": once("ignore"),
  "a cut connection": once("disconnect"),
  "a hang": once("hang"),
  "Ctrl-C": (_, __, controller) => void controller.abort(),
};

const AFTER_DEATH = ["with the same policy finishes it", "that declares nothing undoes it"];

describe.each(walks)("on $platform, at every line:", (walk) => {
  const { old, fresh, lines } = walk;
  /** Side by side, so that the waits for a timeout or for the disk overlap. */
  const atEveryLine = (check: (at: number) => Promise<void>) => Promise.all([...lines.keys()].map(check));

  test.each(Object.entries(MENDED))("%s ends in the old state or the new, as reported", async (_, trouble) => {
    const statuses = new Set();
    await atEveryLine(async (at) => {
      const { router, outcome } = await attempt(walk, at, trouble);
      const expected = outcome.status === "applied" ? fresh : old;
      expect(statesOf(router), `line ${at}, ${lines[at]}`).toEqual([expected, expected]);
      statuses.add(outcome.status);
    });
    expect(statuses).toEqual(new Set(["applied", "undone"]));
  });

  test("a router that refuses the undo too saves nothing, and the commands that are left end the work", async () => {
    const refusingChanges: Trouble = (_, line) => (/^(show|end$|exit$|configure)/.test(line) ? undefined : "refuse");
    let needingAttention = 0;
    await atEveryLine(async (at) => {
      const { router, outcome } = await attempt(walk, at, refusingChanges);
      expect(router.startupConfig()).toBe(old);
      if (outcome.status === "attention") needingAttention += 1;
      const isOnlyUnsaved = outcome.remaining?.join() === "write memory";
      if (outcome.remaining && !isOnlyUnsaved) router.configure(outcome.remaining.slice(1, -1));
      expect([outcome.status === "applied", router.runningConfig()], `line ${at}, ${lines[at]}`).toEqual([
        false,
        isOnlyUnsaved ? fresh : old,
      ]);
    });
    expect(needingAttention).toBeGreaterThan(lines.length / 2);
  });

  // To the router and the journal, a run that can no longer reach it is one that was killed.
  test.each(AFTER_DEATH)("after a run that dies, one %s", async (next) => {
    const isSamePolicy = next === AFTER_DEATH[0];
    await atEveryLine(async (at) => {
      const folder = scratch();
      const { router, outcome } = await attempt(walk, at, once("disconnect"), { isGone: true, folder });
      expect([outcome.status === "applied", router.startupConfig()]).toEqual([false, old]);

      const wasComplete = router.runningConfig() === fresh;
      const link = linkTo(router, { folder });
      expect(await runAgain(link, isSamePolicy ? walk.later : {}, isSamePolicy)).toMatchObject({ status: "applied" });
      const expected = isSamePolicy || wasComplete ? fresh : old;
      expect(statesOf(router), `line ${at}, ${lines[at]}`).toEqual([expected, expected]);
      expect(link.journal?.read()).toBeUndefined();
    });
  });
});

test("the manual states the number of runs", () => {
  const kinds = Object.keys(MENDED).length + 1 + AFTER_DEATH.length;
  const [mlx, cer] = walks.map(({ lines }) => lines.length);
  const runs = (kinds * (mlx + cer)).toLocaleString("en");
  expect(readFileSync("docs/reference/transactions.md", "utf8").replace(/\s+/g, " ")).toContain(
    `${runs} runs: ${kinds} kinds of trouble at each of the ${mlx} lines of a transaction on an MLX, and the ${cer} of one on a CER`,
  );
});

describe("after a run that died half way", () => {
  const [walk] = walks;
  async function halfMade() {
    const folder = scratch();
    const { router } = await attempt(walk, walk.lines.length >> 1, once("disconnect"), { isGone: true, folder });
    return { router, link: linkTo(router, { folder }) };
  }

  test("a failure of the next run takes back both", async () => {
    const { router, link } = await halfMade();
    router.fault = (line) => (line.includes("weight 2") && !line.startsWith("no") ? "refuse" : undefined);
    expect(await runAgain(link, walk.later, true)).toMatchObject({ status: "undone" });
    expect([...statesOf(router), link.journal?.read()]).toEqual([walk.old, walk.old, undefined]);
  });

  test("what someone has saved since is not taken back", async () => {
    const { router, link } = await halfMade();
    await (await link.session()).save();
    const saved = router.runningConfig();
    expect((await readStart(link)).warnings).toMatchObject([
      { code: "INTERRUPTED_RUN", message: expect.stringContaining("someone has saved") },
    ]);
    await runAgain(link, {}, false);
    expect([...statesOf(router), link.journal?.read()]).toEqual([saved, saved, undefined]);
  });
});

test("the undo does not try a refused password again", async () => {
  const [{ old, running, desired }] = walks;
  const router = new SimulatedRouter({ config: old });
  let logins = 0;
  const stream = () => {
    if (++logins > 1) throw new NetironError("LOGIN_FAILED", "It refused the login.");
    return router.openTerminal();
  };
  router.fault = (line) => (line.startsWith("rate-limit") ? "disconnect" : undefined);
  expect(await transact(linkTo(router, { stream }), cleanStart(running), desired)).toMatchObject({
    status: "attention",
  });
  expect(logins).toBe(2);
});
