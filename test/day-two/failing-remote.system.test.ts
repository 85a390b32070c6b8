import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withLines } from "../support/lab.js";
import { Network, policer, type Report, STATE_BRANCH } from "./support.js";

const config = withLines("interface ethernet 2/1\n rate-limit output 8144000 8388608");
const acme = { port: "1/1", vlan: 100 };
const OLD = { rateLimits: { acme: policer(acme, 100) } };
const NEW = { rateLimits: { acme: policer(acme, 200), globex: policer({ port: "1/1", vlan: 200 }, 50) } };

/** Shell code for the remote's hooks. `$push` counts from 1, and the trouble begins at `$first`. */
const troubles = {
  "refuses one push": { beforePush: "[ $push != $first ]" },
  "refuses every push from one on": { beforePush: "[ $push -lt $first ]" },
  // The hook's parent is the `git receive-pack` that would have answered.
  "takes a push and does not answer": { afterPush: "[ $push != $first ] || kill -9 $PPID" },
  "takes a push and goes down": { afterPush: '[ $push != $first ] || { rm "$url"; kill -9 $PPID; }' },
} satisfies Record<string, { beforePush?: string; afterPush?: string }>;

type Trouble = keyof typeof troubles;

/** Runs `work` while the remote has the trouble. `hasStruck` is false if it ended before that push. */
async function withTrouble(network: Network, trouble: Trouble, first: number, work: () => Promise<Report>) {
  const { beforePush = "", afterPush = "" }: { beforePush?: string; afterPush?: string } = troubles[trouble];
  const hooks = join(network.bareRepo, "hooks");
  const counter = join(hooks, "pushes");
  const hook = (name: string, ...lines: string[]) => {
    const script = ["#!/bin/sh", `first=${first} url='${network.url}' push=$(cat '${counter}')`, ...lines];
    writeFileSync(join(hooks, name), script.join("\n"), { mode: 0o755 });
  };
  mkdirSync(hooks, { recursive: true });
  writeFileSync(counter, "0");
  hook("pre-receive", "push=$((push + 1))", `echo $push >'${counter}'`, beforePush);
  hook("reference-transaction", '[ "$1" = committed ] || exit 0', afterPush);

  const report = await work();
  const hasStruck = Number(readFileSync(counter, "utf8")) >= first;
  if (hasStruck) expect(existsSync(network.url)).toBe(trouble !== "takes a push and goes down");
  rmSync(hooks, { recursive: true });
  network.setRemote("up");
  return { ...report, hasStruck };
}

/** Collects each line that a router gets while the remote has no journal with that line. */
function watchForUnjournalled({ routers, names, bareRepo }: Network) {
  const unjournalled: string[] = [];
  for (const [index, router] of routers.entries())
    router.fault = (line) => {
      if (!line.includes("rate-limit")) return undefined;
      const search = ["grep", "-h", "", STATE_BRANCH, "--", `routers/${names[index]}-*.json`];
      const { stdout } = spawnSync("git", search, { cwd: bareRepo, encoding: "utf8" });
      const commands: string[] = JSON.parse(stdout || "{}").journal?.entry.commands ?? [];
      if (!commands.some((command) => command.trim() === line.trim())) unjournalled.push(`${names[index]}: ${line}`);
      return undefined;
    };
  return unjournalled;
}

/** Two routers that have the old policy, with their texts under each policy. */
async function setUp() {
  const network = await Network.start(2, { config });
  const unjournalled = watchForUnjournalled(network);
  const textsUnder = async (policy: object) => {
    await network.merge(() => policy);
    await network.succeed("apply", "--yes");
    return network.texts;
  };
  const texts = { foreign: network.texts, new: await textsUnder(NEW), old: await textsUnder(OLD) };
  return { network, unjournalled, texts };
}

const cases: { trouble: Trouble; run: string; flags: string[]; isOvercome?: boolean }[] = [
  { trouble: "refuses one push", run: "an apply", flags: [], isOvercome: true },
  { trouble: "takes a push and does not answer", run: "an apply", flags: [], isOvercome: true },
  { trouble: "refuses every push from one on", run: "an apply", flags: [] },
  { trouble: "takes a push and goes down", run: "an apply", flags: [] },
  {
    trouble: "refuses every push from one on",
    run: "an apply that takes itself back",
    flags: ["--check", '[ "$NETIRON_DEVICES" = pe1 ]', "--on-failure", "rollback"],
  },
];

test.for(cases.map((each) => [each.trouble, each.run, each] as const))(
  "nothing is lost if the remote %s, at each push of %s",
  { timeout: 900_000 },
  async ([trouble, , { flags, isOvercome }]) => {
    const { network, unjournalled, texts } = await setUp();
    const changedAtEachPush: number[] = [];

    for (let push = 1; ; push++) {
      await network.merge(() => NEW);
      const apply = () => network.attempt("apply", "--yes", "--concurrency", "1", ...flags);
      const report = await withTrouble(network, trouble, push, apply);
      const story = `At push ${push}: ${report.output}`;
      expect(unjournalled, story).toEqual([]);
      if (!report.hasStruck) break;

      const statuses = network.names.map((name) => report.devices.find((device) => device.name === name)?.status);
      const isChanged = statuses.map((status) => status === "applied" || status === "attention");
      const left = network.texts;
      expect(left, story).toEqual(isChanged.map((is, index) => (is ? texts.new : texts.old)[index]));
      const isDone = flags.length === 0 && isChanged.every(Boolean);
      expect(report.code, story).toBe(statuses.includes("attention") ? 3 : isDone ? 0 : 1);
      const isUnrecorded = report.diagnostics.some(({ code }) => code === "NOT_RECORDED");
      if (isChanged.includes(true)) expect(isUnrecorded, story).toBe(!isOvercome);
      changedAtEachPush.push(isChanged.filter(Boolean).length);

      // Only the state can tell this job that the new customer is ours.
      await network.merge(() => ({}));
      const cease = () => network.attempt("apply", "--yes");
      const ceased = await (isOvercome ? cease() : network.pastLock(cease));
      expect(ceased.code, story + ceased.output).toBe(0);
      expect(network.texts, story).toEqual(texts.foreign);

      await network.succeed("rollback", "--yes");
      expect(network.texts, story).toEqual(left);
      if (isChanged.includes(true)) await network.succeed("rollback", "--yes", "--run", report.run!);
      expect(network.texts, story).toEqual(texts.old);
    }

    // The trouble came before, between and after the routers.
    expect(changedAtEachPush.length).toBeGreaterThanOrEqual(3);
    expect([...new Set(changedAtEachPush)].sort()).toEqual(isOvercome ? [2] : [0, 1, 2]);
  },
);

test("while the remote is down nothing is sent, and afterwards all is remembered", async () => {
  const { network, texts } = await setUp();
  await network.merge(() => ({}));
  const job = await network.newJob();
  network.setRemote("down");

  for (const command of [["plan"], ["drift"], ["apply", "--yes"], ["rollback", "--yes"]]) {
    const { code, errors, output } = await job.start(command[0]!, ...command.slice(1)).report;
    expect({ code, errors }, output).toEqual({ code: 1, errors: ["STATE_UNREADABLE"] });
  }
  expect(network.texts).toEqual(texts.old);

  network.setRemote("up");
  await network.succeed("apply", "--yes");
  expect(network.texts).toEqual(texts.foreign);
});
