import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, utimesSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { stringify } from "yaml";
import { THIS_MACHINE } from "../../../../provider/device/transaction/lock.js";
import { apply, history, plan, rollback } from "../../../../provider/engine.js";
import { GitStore } from "../../../../provider/fleet/state/stores/git-store.js";
import { openSideRepo } from "../../../../provider/fleet/state/stores/side-repo.js";
import { scratch, writeFiles } from "../../../support/scratch.js";
import { ACME, codesOf, customer, network, textsUnder } from "./support.js";

const acme = { rateLimits: { acme: customer(100) } };
const git = (cwd: string, ...args: string[]) =>
  execFileSync("git", args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();

/** A policy in a clone of a bare repo, with one commit on main. */
async function inRepo(state: object = { git: "origin" }) {
  const setup = await network(1, { state });
  const [remote, temporary] = [scratch(), scratch()];
  vi.stubEnv("HOME", scratch({ ".gitconfig": "[user]\nname = netops\nemail = netops@example.net\n" }));
  for (const name of ["GITHUB_ACTOR", "GITHUB_TRIGGERING_ACTOR", "GITLAB_USER_LOGIN"]) vi.stubEnv(name, "");
  vi.stubEnv("TMPDIR", temporary);
  git(remote, "init", "--bare");
  setup.write(acme);
  const steps = ["init -b main", `remote add origin ${remote}`, "add .", "commit -m Connect", "push origin main"];
  for (const step of steps) git(setup.folder, ...step.split(" "));
  return { ...setup, remote, temporary };
}

test("a run changes nothing in the policy's repo, runs none of its hooks, and leaves no file behind", async () => {
  const { file, folder, remote, temporary } = await inRepo();
  writeFiles(folder, { ".git/hooks/pre-push": "#!/bin/sh\nexit 1\n" });
  chmodSync(join(folder, ".git/hooks/pre-push"), 0o755);
  const before = textsUnder(folder);
  // As inside a hook.
  vi.stubEnv("GIT_DIR", join(folder, ".git"));
  expect([(await apply(file)).ok, (await rollback(file)).ok]).toEqual([true, true]);
  vi.stubEnv("GIT_DIR", undefined);
  expect([textsUnder(folder), readdirSync(temporary)]).toEqual([before, []]);
  expect(git(remote, "ls-tree", "--name-only", "-r", "netiron-state").split("\n")).toEqual([
    expect.stringMatching(/^routers\/pe1-/),
    "runs/2.json",
    "state.json",
  ]);
  const commit = { id: git(folder, "rev-parse", "HEAD"), author: "netops", subject: "Connect" };
  expect((await history(file)).runs).toMatchObject([{ id: "2" }, { id: "1", user: "netops", commit }]);
});

test("the repo's own login reaches the remote, once, and no message", async () => {
  const { file, folder, remote } = await inRepo();
  const logins = new Set<string>();
  const server = createServer((request, response) => {
    const sent = request.headersDistinct.authorization?.join() ?? "none";
    logins.add(`${sent} ${request.headersDistinct["x-team"]?.join()}`);
    if (sent !== "bearer t0ken") return void response.writeHead(403).end();
    const { pathname, search } = new URL(request.url!, "http://127.0.0.1");
    const cgi = {
      GIT_PROJECT_ROOT: remote,
      GIT_HTTP_EXPORT_ALL: "1",
      REMOTE_USER: "ci",
      PATH_INFO: pathname.replace("/r", ""),
    };
    const ofRequest = {
      QUERY_STRING: search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers["content-type"],
    };
    const backend = spawn("git", ["http-backend"], { env: { PATH: process.env.PATH, ...cgi, ...ofRequest } });
    request.pipe(backend.stdin.on("error", () => {}));
    void backend.stdout.toArray().then((chunks) => {
      const reply = Buffer.concat(chunks);
      const end = reply.indexOf("\r\n\r\n");
      response.setHeader("Content-Type", /Content-Type: (.*)/.exec(reply.toString("utf8", 0, end))?.[1] ?? "");
      response.end(reply.subarray(end + 4));
    });
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  vi.stubEnv("no_proxy", "127.0.0.1");
  const url = `127.0.0.1:${server.address().port}/r`;

  git(folder, "remote", "set-url", "origin", `http://ci:s3cret@${url}`);
  const refusal = await plan(file).catch((error) => error);
  expect(refusal).toMatchObject({ code: "STATE_UNREADABLE", message: expect.stringContaining("403") });
  expect(JSON.stringify(refusal.diagnostics)).not.toContain("s3cret");

  logins.clear();
  git(folder, "remote", "set-url", "origin", `http://${url}`);
  git(folder, "config", "http.extraHeader", "Authorization: bearer t0ken");
  git(folder, "config", "--global", "http.extraHeader", "X-Team: ip");
  expect((await apply(file)).run).toBe("1");
  expect([...logins]).toEqual(["bearer t0ken ip"]);
});

test.each([
  ["a branch that holds something else", { git: "origin", branch: "main" }, /other files/],
  ["a remote that the repo lacks", { git: "upstream" }, /no remote "upstream"/],
  ["a path without a repo", { git: "../gone.git" }, /gone\.git/],
])("%s stops the run before any connection", async (_, state, message) => {
  const { file, router, remote } = await inRepo(state);
  const refs = git(remote, "show-ref");
  await expect(apply(file)).rejects.toMatchObject({
    diagnostics: [{ code: "STATE_UNREADABLE", line: 2, message: expect.stringMatching(message) }],
  });
  expect([router.activity.connections, git(remote, "show-ref")]).toEqual([0, refs]);
});

test("a checkout that is behind the last apply is warned of", async () => {
  const { file, folder, write } = await inRepo();
  write({ rateLimits: { ...acme.rateLimits, globex: customer(200) } });
  git(folder, "commit", "-am", "Connect globex");
  await apply(file);
  write(acme);
  expect(codesOf(await plan(file), "warning")).toEqual([]);
  git(folder, "reset", "--hard", "HEAD~");
  expect(codesOf(await plan(file), "warning")).toEqual(["OLD_CHECKOUT"]);
  expect(codesOf(await rollback(file), "warning")).toContain("OLDER_RUN");
});

test("a second policy of the repo cannot take the first one's router in the same branch", async () => {
  const { file, folder, labs, router } = await inRepo();
  await apply(file);
  const theirs = (branch: string) => {
    writeFiles(folder, {
      "sec/p.yaml": stringify({ version: 1, state: { git: "origin", branch }, devices: { edge: labs[0].device } }),
    });
    return apply(join(folder, "sec"));
  };
  expect([codesOf(await theirs("netiron-state")), codesOf(await theirs("sec-state"))]).toEqual([["OTHER_POLICY"], []]);
  expect(router.runningConfig()).toContain(ACME);
});

test("the temporary repo of a run that was killed long ago is removed", async () => {
  const { file, temporary } = await inRepo();
  const names = [spawnSync("true").pid, process.pid].map((pid) => `netiron-state-${THIS_MACHINE}-${pid}-abc`);
  for (const name of names) {
    writeFiles(temporary, { [`${name}/HEAD`]: "" });
    utimesSync(join(temporary, name), 0, 0);
  }
  await plan(file);
  expect(readdirSync(temporary)).toEqual([names[1]]);
});

test("only a trial simulator does without the remote", async () => {
  const { file, writeDevices, folder } = await network(1, { state: { git: "origin" } });
  writeDevices({ lab: { simulator: { stateFile: "lab.json" }, ...acme } });
  await expect(plan(file)).rejects.toMatchObject({
    code: "STATE_UNREADABLE",
    message: expect.stringContaining("git remote add origin"),
  });
  writeDevices({ lab: { simulator: { stateFile: "lab.json", trial: true }, ...acme } });
  expect(codesOf(await apply(file), "info")).toContain("TRIAL_STATE");
  expect(Object.values(textsUnder(join(folder, "lab.json.state"))).join()).toContain(ACME);
});

test("stores that write at once lose no update, and an old run is found behind many commits", async () => {
  const { folder } = await inRepo();
  const place = { git: "origin", branch: "netiron-state", repo: folder };
  const stores = await Promise.all([1, 2, 3, 4].map(async () => new GitStore(await openSideRepo(place), place)));
  onTestFinished(() => stores.forEach((store) => store.close()));
  const count = (store: GitStore) =>
    store.update((files) => {
      const next = String(Number(files.get("state.json") ?? 0) + 1);
      return {
        summary: `Store ${stores.indexOf(store)}`,
        files: new Map([
          ["state.json", next],
          [`runs/${next}.json`, `run ${next} é`],
        ]),
      };
    });
  await Promise.all(stores.slice(1).map(async (store) => (await count(store), await count(store))));
  for (let run = 7; run <= 110; run++) await count(stores[1]);
  expect((await stores[0].load()).get("state.json")).toBe("110");
  expect(await stores[0].readRuns(["110", "1", "111", "6"])).toEqual(["run 110 é", "run 1 é", undefined, "run 6 é"]);
});
