import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newRepo } from "../cli/policy-repo.js";
import { baseConfig, during, startLab } from "../support/lab.js";
import { netiron, run } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const THEIRS = "rate-limit output 8144000 8000000";
const policer = (vlan: number, rate = 99992032) => `rate-limit input vlan-id ${vlan} ${rate} 8388608`;
const entry = (name: string, vlan: number, rate = "100Mbps") =>
  `      ${name}: { port: 1/1, direction: input, vlan: ${vlan}, rate: ${rate}, burst: 1MB } # order ${vlan}\n`;

test("a repo from init goes through a customer's life, a hand change and a bad night", async () => {
  const [pe1, pe2] = await Promise.all([
    startLab(),
    startLab({ config: baseConfig.replace("hostname pe1", "hostname pe2") }),
  ]);
  pe1.router.configure(["interface ethernet 1/1", THEIRS]);
  const { repo, remote, inRepo, commit, pipeline, comments } = await newRepo("github", pe1);
  const file = (name: string, { port }: typeof pe1, ...entries: string[]) => ({
    [`policies/devices/${name}.yaml`]: `version: 1\ndevices:\n  ${name}:\n    host: 127.0.0.1\n    port: ${port}\n    acceptNewHostKey: true\n${entries.length > 0 ? "    rateLimits:\n" : ""}${entries.join("")}`,
  });
  const expectOnPe1 = (...lines: string[]) => {
    for (const text of [pe1.router.runningConfig(), pe1.router.startupConfig()])
      expect(text.match(/rate-limit .*/g)?.sort()).toEqual([...lines, THEIRS].sort());
  };
  const merged = async () => {
    const { code, output } = await pipeline("merge");
    expect(code, output).toBe(0);
  };
  /** An engineer on a machine that has never seen the repo. */
  async function fromNewClone(...args: string[]) {
    const [cwd, home] = [scratch(), scratch()];
    await run("git", ["clone", "-q", remote, cwd]);
    const env = { ...pe1.env, HOME: home, NETIRON_STATE_DIR: undefined };
    return { cwd, ...(await netiron([args[0], "policies", ...args.slice(1)], { cwd, env })) };
  }

  await commit("Connect acme and globex", {
    ...file("pe1", pe1, entry("acme", 100), entry("globex", 200)),
    ...file("pe2", pe2),
  });
  await merged();
  expectOnPe1(policer(100), policer(200));

  await commit("Cease globex", file("pe1", pe1, entry("acme", 100)));
  await merged();
  expectOnPe1(policer(100));

  await inRepo("git revert --no-edit HEAD");
  await merged();
  expectOnPe1(policer(100), policer(200));

  // At night, someone doubles acme's rate. A merge for the other router must not take that back.
  pe1.router.configure(["interface ethernet 1/1", `no ${policer(100)}`, policer(100, 199992208)]);
  await commit("Connect initech", file("pe2", pe2, entry("initech", 100)));
  const refused = await during(pe1.router, () => pipeline("merge"));
  expect(refused).toMatchObject({
    code: 1,
    typed: [],
    output: expect.stringContaining("netiron pull policies --device pe1"),
  });

  const pulled = await fromNewClone("pull");
  const text = readFileSync(join(pulled.cwd, "policies/devices/pe1.yaml"), "utf8");
  const doubled = file("pe1", pe1, entry("acme", 100, "200Mbps"), entry("globex", 200));
  expect([pulled.code, text]).toEqual([0, Object.values(doubled)[0]]);
  await commit("Keep the fix", doubled);
  expect((await during(pe1.router, async () => (await merged(), {}))).typed).toEqual([]);
  expect(pe2.router.startupConfig()).toContain(policer(100));
  const good = [pe1, pe2].map(({ router }) => router.runningConfig());

  await commit("A slip", {
    ...file("pe1", pe1, entry("acme", 100, "200kbps"), entry("globex", 200)),
    ...file("pe2", pe2, entry("initech", 100, "100kbps")),
  });
  await pipeline("pullRequest");
  expect(comments[0].body).toContain("cuts a rate by 99.9%");
  expect(await pipeline("merge")).toMatchObject({ code: 1, output: expect.stringContaining("RATE_CUT") });
  expect([pe1, pe2].map(({ router }) => router.runningConfig())).toEqual(good);
  expect((await pipeline("manual", { inputs: { allow_rate_cut: "pe1,pe2", reason: "Looks right" } })).code).toBe(0);
  expectOnPe1(policer(100, 195456), policer(200));

  const { runs } = JSON.parse((await fromNewClone("history", "--object", "acme", "--format", "json")).stdout);
  expect(runs[0]).toMatchObject({ message: "Looks right", commit: { subject: "A slip" } });
  expect(await fromNewClone("rollback", "--yes")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("POLICY_AHEAD"),
  });
  expect([pe1, pe2].map(({ router }) => router.startupConfig())).toEqual(good);
  expect((await pipeline("schedule")).code).toBe(2);

  await inRepo("git revert --no-edit HEAD");
  await merged();
  expect((await pipeline("schedule")).code).toBe(0);
  expectOnPe1(policer(100, 199992208), policer(200));
  expect((await run("git", ["status", "--porcelain"], { cwd: repo })).stdout).toBe("");
});
