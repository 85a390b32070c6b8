import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { login, startLab } from "../support/lab.js";
import { netiron, run } from "../support/process.js";
import { writeFiles } from "../support/scratch.js";
import { serve } from "./mock-forge.js";
import { type Forge, forges, gitlabJobs, yamlAt } from "./pipelines.js";
import { newRepo } from "./policy-repo.js";
import { deviceYaml, POLICER } from "./support.js";

const PE1 = "policies/devices/pe1.yaml";

/** A repo whose one router is to police a customer at 100Mbps. */
async function withCustomer(forge: Forge) {
  const lab = await startLab();
  const repo = await newRepo(forge, lab);
  const at = (rate: string) => ({
    [PE1]: `version: 1\ndevices:${deviceYaml("pe1", lab.port).replace("100Mbps", rate)}\n`,
  });
  await repo.commit("Police acme", at("100Mbps"));
  const history = async () =>
    JSON.parse((await netiron(["history", "policies", "--format", "json"], { cwd: repo.repo, env: repo.env })).stdout)
      .runs;
  return { ...repo, lab, at, history, saved: () => lab.router.startupConfig() };
}

describe.each(forges)("on %s", (forge) => {
  test("a new repo goes through branch, plan, merge, apply, drift and revert", async () => {
    const lab = await startLab();
    // Both forges install in the same way.
    const { repo, runner, env, inRepo, commit, pipeline, comments } = await newRepo(forge, lab, {
      installs: forge === "github",
    });
    const imported = await netiron(
      ["import", `ssh://${login.username}@127.0.0.1:${lab.port}`, "--accept-new-host-key"],
      { cwd: repo, env },
    );
    await commit("start", { [PE1]: imported.stdout });
    expect((await pipeline("schedule")).code).toBe(0);

    const policer =
      "    rateLimits:\n      acme: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }\n";
    await inRepo("git checkout -qb acme");
    await commit("Police acme", { [PE1]: imported.stdout + policer });
    expect((await pipeline("pullRequest", { branch: "acme" })).code).toBe(0);
    expect(comments).toMatchObject([
      { body: expect.stringMatching(new RegExp(`Commands[^]* ${POLICER}[^]*Undo[^]*no ${POLICER}`)) },
    ]);
    expect(lab.router.runningConfig()).toBe(lab.first);

    await inRepo("git checkout -q main && git merge -q --no-ff --no-edit acme");
    expect(await pipeline("merge")).toMatchObject({ code: 0 });
    expect(lab.router.startupConfig()).toContain(POLICER);
    expect((await pipeline("schedule")).code).toBe(0);

    lab.router.configure(["interface ethernet 1/1", `no ${POLICER}`]);
    expect(await pipeline("schedule")).toMatchObject({ code: 2 });
    lab.router.configure(["interface ethernet 1/1", POLICER]);

    await inRepo("git revert --no-edit -m 1 HEAD");
    expect(await pipeline("merge")).toMatchObject({ code: 0 });
    expect(lab.router.startupConfig()).toBe(lab.first);
    expect((await run("git", ["status", "--porcelain"], { cwd: runner })).stdout).toBe("");
  });

  test("three shards give one comment, that of a run without shards", async () => {
    const labs = await Promise.all(Array.from({ length: 6 }, () => startLab()));
    const { repo, runner, env, summary, commit, pipeline, start, comments } = await newRepo(forge, labs[0], {
      initFlags: ["--shards", "3"],
    });
    const devices = labs.map(({ port }, index) => deviceYaml(`pe${index + 1}`, port));
    writeFiles(repo, { "policies/devices/all.yaml": `version: 1\ndevices:${devices.join("")}\n` });
    const whole = (command: string, format: string) =>
      netiron([command, "policies", "--format", format], { cwd: repo, env });
    const comment = () => comments.map(({ body }) => body.replace(/^.*\n/, ""));
    // This records the host keys.
    expect((await whole("plan", "text")).code).toBe(0);
    await commit("start");

    const drift = await pipeline("schedule");
    const [format, shown] = forge === "github" ? ["markdown", readFileSync(summary, "utf8")] : ["text", drift.stdout];
    expect([drift.code, shown]).toEqual([2, (await whole("drift", format)).stdout]);
    expect(readdirSync(runner).filter((name) => name.startsWith("shard-"))).toHaveLength(3);

    labs[1].router.fault = () => "disconnect";
    expect((await pipeline("pullRequest")).code).toBe(1);
    expect(comment()).toEqual([(await whole("plan", "markdown")).stdout]);
    expect(comment()[0]).toMatch(/pe2<.code> . \*\*could not be read[^]*### <code>pe1<[^]*### <code>pe6</);

    labs[1].router.fault = undefined;
    expect((await (await start("pullRequest")).all(({ shard }) => shard === 3)).code).toBe(1);
    expect(comment()).toEqual([expect.stringMatching(/: failed[^]*SHARD_MISSING: There is no result of shard 3\/3/)]);
  });

  test("the newest commit wins, whichever job runs first or again", async () => {
    const { commit, at, start, saved } = await withCustomer(forge);
    await commit("A mistake", at("200Mbps"));
    const mistake = await start("merge");
    await mistake.job("plan");
    await commit("Its revert", at("100Mbps"));
    const revert = await start("merge");
    await revert.job("plan");

    const passedOver = { code: 0, stdout: expect.stringContaining("Nothing was done") };
    expect(await mistake.job("apply")).toMatchObject(passedOver);
    // This commit has no pipeline, so the one before it must not stand back.
    await commit("Reword [skip ci]", { "README.md": "ours" });
    await start("merge");
    expect(await revert.job("apply")).toMatchObject({ code: 0 });
    expect(saved()).toContain(POLICER);
    expect(await mistake.all()).toMatchObject(passedOver);
    expect(saved()).toContain(POLICER);
  });

  test("a plan file with another address gets no login", async () => {
    const [{ start, lab }, other] = [await withCustomer(forge), await startLab()];
    const { job, artifacts } = await start("merge");
    await job("plan");
    const plan = readFileSync(join(artifacts, "plan.json"), "utf8");
    writeFiles(artifacts, { "plan.json": plan.replace(`"port": ${lab.port}`, `"port": ${other.port}`) });
    expect(await job("apply")).toMatchObject({ code: 1, output: expect.stringContaining("PLAN_FOREIGN") });
    expect([other.router.activity.connections, lab.router.runningConfig()]).toEqual([0, lab.first]);
  });

  test("what is typed for a manual run is only ever the value of its flag", async () => {
    const { runner, start } = await withCustomer(forge);
    writeFiles(runner, { "node_modules/.bin/netiron": '#!/bin/sh\nprintf "%s\\n" "$@"\n' });
    const text = `* pe1 --target ssh://127.0.0.1:1 "$(touch hit)" '; touch hit`;
    const overrides = [
      "allow_interruption",
      "allow_mass_removal",
      "allow_rate_cut",
      "overwrite_hand_changes",
      "outside_window",
    ];
    const inputs = Object.fromEntries(overrides.map((name) => [name, text]));
    const flags = ["--yes", ...overrides.map((name) => `--${name.replaceAll("_", "-")}=${text}`)];
    const argumentsOf = async (event, job: string, typed) => {
      const { stdout } = await (await start(event, { inputs: typed })).job(job);
      expect(existsSync(join(runner, "hit"))).toBe(false);
      return stdout
        .replace(/^--(plan|format)\n.*\n/gm, "")
        .trimEnd()
        .split("\n");
    };
    expect(await argumentsOf("manual", "apply", { ...inputs, reason: text, skip_unreachable: "yes" })).toEqual([
      "apply",
      "policies",
      "--skip-unreachable",
      ...flags,
      `--message=${text}`,
    ]);
    const recover = (action: string) => argumentsOf("recover", "recover", { ...inputs, action, subject: text });
    expect(await recover("rollback")).toEqual(["rollback", "policies", `--run=${text}`, ...flags]);
    expect(await recover("unlock")).toEqual(["unlock", "policies", `--run=${text}`]);
    expect(await recover("forget")).toEqual(["forget", "policies", `--device=${text}`]);
    // Without an ID, a second try would take back the first.
    const unnamed = await (await start("recover", { inputs: { action: "rollback" } })).job("recover");
    expect([unnamed.code > 0, unnamed.stdout]).toEqual([true, ""]);
  });

  test("a guard stops a merge, a manual run overrides it, and another takes it back", async () => {
    const { commit, at, pipeline, saved, history } = await withCustomer(forge);
    await pipeline("merge");
    await commit("Cut acme", at("10Mbps"));
    expect(await pipeline("merge")).toMatchObject({ code: 1, output: expect.stringContaining("RATE_CUT") });
    expect(await pipeline("manual", { inputs: { allow_rate_cut: "*", reason: "Unpaid" } })).toMatchObject({ code: 0 });
    expect(saved()).not.toContain(POLICER);

    const { id } = (await history()).find(({ message }) => message === "Unpaid");
    expect(await pipeline("recover", { inputs: { action: "rollback", subject: id } })).toMatchObject({ code: 0 });
    expect(saved()).toContain(POLICER);
  });
});

test("an older job cannot run beside the newest commit's plan, or push it out of the queue", async () => {
  const [github, gitlab] = await Promise.all(forges.map(async (forge) => newRepo(forge, await startLab())));
  const grouped = gitlabJobs(yamlAt(gitlab.repo, ".gitlab-ci.yml")).filter((job) => job.resource_group === "routers");
  expect(grouped.map(({ name }) => name)).toEqual(["plan", "apply", "recover"]);
  expect(yamlAt(github.repo, ".github/workflows/apply.yml").concurrency).toContain("github.run_attempt");
});

/** Serves a bare repo over HTTP, to whoever has the token. */
function serveGit(remote: string, token: string) {
  return serve(async (request, response) => {
    if (request.headers.authorization !== `Basic ${btoa(`netiron:${token}`)}`)
      return void response.writeHead(401, { "www-authenticate": "Basic" }).end();
    const [path, query = ""] = request.url.replace("/qos.git", "").split("?");
    const cgi = {
      GIT_PROJECT_ROOT: remote,
      GIT_HTTP_EXPORT_ALL: "1",
      REMOTE_USER: "netiron",
      PATH_INFO: path,
      QUERY_STRING: query,
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers["content-type"],
    };
    const backend = spawn("git", ["http-backend"], { env: { ...process.env, ...cgi } });
    request.pipe(backend.stdin);
    const answer = await buffer(backend.stdout);
    const end = answer.indexOf("\r\n\r\n");
    const headers = answer.subarray(0, end).toString().split("\r\n");
    response
      .writeHead(
        200,
        headers.flatMap((line) => line.split(": ")),
      )
      .end(answer.subarray(end + 4));
  });
}

test("GitLab's STATE_TOKEN pushes the state, and reaches no file or log", async () => {
  const { remote, runner, start, history } = await withCustomer("gitlab");
  const STATE_TOKEN = "state-s3cret";
  // A runner that would store every password.
  const HOME = join(remote, "home");
  writeFiles(HOME, { ".gitconfig": "[credential]\n\thelper = store\n" });
  const { job } = await start("merge");
  await job("plan");
  const applied = await job("apply", {
    STATE_TOKEN,
    HOME,
    no_proxy: "127.0.0.1",
    CI_PROJECT_URL: `${await serveGit(remote, STATE_TOKEN)}/qos`,
  });
  expect(applied.code, applied.output).toBe(0);
  expect(await history()).toHaveLength(1);
  expect(applied.output).not.toContain(STATE_TOKEN);
  expect(await run("grep", ["-rl", STATE_TOKEN, runner, HOME])).toMatchObject({ code: 1, stdout: "" });
});
