import {
  chmodSync,
  cpSync,
  rmSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { apply, loadPolicy, pull, rollback } from "../../../../provider/engine.js";
import { cleanStart } from "../../../../provider/device/transaction/recovery.js";
import { policyPlanner } from "../../../../provider/fleet/policy-planner.js";
import { pullRouters } from "../../../../provider/fleet/pull/pull-routers.js";
import { PolicyDraft } from "../../../../schema/policy/policy-draft.js";
import { read } from "../../../support/policy.js";
import { writeFiles } from "../../../support/scratch.js";
import { applied, device, onPort, STATE } from "./support.js";

const QOS = `
portShapers:
  a: { ports: [1/1], rate: 1Gbps }
  b: { ports: [1/2], rate: 3Gbps }`;
const policy = (state = STATE, qos = QOS) => `version: 1\n${state}devices:\n${device("pe1", qos)}`;
const TO_2G = onPort("1/1", "qos shaper 2000000000");

describe("with state", () => {
  test("a change in the policy that is still to be applied stays", async () => {
    const lab = await applied(policy());
    lab.edit("3Gbps }", "4Gbps }\n      c: { ports: [1/3], rate: 5Gbps }");
    const edited = lab.read();
    lab.byHand(TO_2G);
    const { devices } = await lab.pull();
    expect(devices).toMatchObject([
      { pulled: ["shaper on 1/1"], left: [], pending: ["shaper on 1/2", "shaper on 1/3"] },
    ]);
    expect(lab.read()).toBe(edited.replace("1Gbps", "2Gbps"));
  });

  test("a rollback is no hand change", async () => {
    const lab = await applied(policy());
    lab.edit("3Gbps", "4Gbps");
    await apply(lab.file);
    expect((await rollback(lab.file)).ok).toBe(true);
    expect(await lab.pull()).toMatchObject({ edits: [], left: [], devices: [{ pending: ["shaper on 1/2"] }] });
  });

  test("a deleted entry does not come back, even with unmanaged", async () => {
    const lab = await applied(policy());
    lab.edit("      b: { ports: [1/2], rate: 3Gbps }\n", "");
    expect(await lab.pull({ unmanaged: true })).toMatchObject({ edits: [], devices: [{ pending: ["shaper on 1/2"] }] });
  });

  test.each([
    ["changed", "1Gbps", "5Gbps", "qos shaper 5000000000"],
    ["deleted", "      a: { ports: [1/1], rate: 1Gbps }\n", "", "The policy has nothing"],
  ])("an entry that was also %s in the policy is shown both ways", async (_, from, to, wanted) => {
    const lab = await applied(policy());
    lab.edit(from, to);
    lab.byHand(TO_2G);
    const { left, edits } = await lab.pull();
    expect({ left, edits }).toMatchObject({ left: [{ code: "PULL_CONFLICT" }], edits: [] });
    expect(left[0].message).toContain(wanted);
    expect(left[0].message).toMatch(/The router has .*qos shaper 200/);
  });

  test("a new order in the policy stays, and a third one on the router is a conflict", async () => {
    const entry = (acl: number) => `\n  acl${acl}: { port: 1/1, direction: input, acl: ${acl}, policyMap: m }`;
    const inOrder = (...acls: number[]) =>
      policy(STATE, `policyMaps: { m: { cir: 1Mbps, cbs: 1MB } }\nrateLimits:${acls.map(entry).join("")}`);
    const lab = await applied(inOrder(10, 20, 30));
    writeFiles(lab.folder, { "p.yaml": inOrder(30, 10, 20) });
    expect(await lab.pull()).toMatchObject({ edits: [], left: [] });
    const line = "rate-limit input access-group 10 policy-map m";
    lab.byHand(onPort("1/1", `no ${line}`, line));
    expect(await lab.pull()).toMatchObject({ edits: [], left: [{ code: "PULL_CONFLICT" }] });
  });

  test("neither the router nor the state changes, and the next apply sends nothing and records it", async () => {
    const lab = await applied(policy());
    lab.byHand(TO_2G);
    const stored = () =>
      readdirSync(join(lab.folder, ".netiron"), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => readFileSync(join(entry.parentPath, entry.name), "utf8"));
    const before = [stored(), lab.router().runningConfig()];
    await lab.pull();
    expect([stored(), lab.router().runningConfig()]).toEqual(before);
    expect((await apply(lab.file)).devices).toMatchObject([{ status: "unchanged" }]);
    lab.edit("2Gbps", "4Gbps");
    expect(await lab.pull()).toMatchObject({ edits: [], left: [] });
  });

  test("a router that another run is changing is not pulled", async () => {
    const lab = await applied(policy());
    lab.edit("3Gbps", "4Gbps");
    const [state, locked] = [".netiron", "locked"].map((name) => join(lab.folder, name));
    // A run that has saved its change is known to be done with the router.
    await apply(lab.file, {
      save: false,
      onEvent: ({ type }) => type === "applying" && cpSync(state, locked, { recursive: true }),
    });
    rmSync(state, { recursive: true });
    renameSync(locked, state);
    lab.byHand([...TO_2G, ...onPort("1/2", "qos shaper 3000000000")]);
    const pulled = await lab.pull();
    expect(pulled).toMatchObject({
      edits: [],
      left: [{ code: "NOT_PULLED", message: expect.stringContaining("Another run") }],
    });
  });

  test("a policer that now names someone else's map needs unmanaged", async () => {
    const lab = await applied(
      policy(STATE, "rateLimits:\n  a: { port: 1/1, direction: input, rate: 100Mbps, burst: 1MB }"),
    );
    lab.byHand(["policy-map night", "cir 99992032 cbs 1048576", "exit"]);
    lab.byHand(onPort("1/1", "no rate-limit input 99992032 8388608", "rate-limit input policy-map night"));
    const refused = await lab.pull();
    expect(refused).toMatchObject({
      edits: [],
      left: [{ write: "a: { port: 1/1, direction: input, policyMap: night }" }],
    });
    expect(refused.diagnostics.at(-1)?.hint).toContain("--unmanaged");
    expect((await lab.pull({ unmanaged: true })).left).toEqual([]);
    expect(await lab.steps()).toEqual([]);
  });

  test("a line that cannot be read is no removal", async () => {
    const lab = await applied(policy());
    writeFiles(lab.folder, {
      "saved.cfg": lab
        .router()
        .runningConfig()
        .replace(/qos shaper 1\d+/, "qos shaper rate 7 gbps"),
    });
    const result = await lab.pull({ running: join(lab.folder, "saved.cfg") });
    expect(result).toMatchObject({ edits: [], left: [{ code: "NOT_PULLED", objects: ["shaper on 1/1"] }] });
  });
});

describe("without state", () => {
  test("what differs is pulled, and what is missing stays", async () => {
    const lab = await applied(policy(""));
    lab.byHand([...TO_2G, ...onPort("1/2", "no qos shaper 3000000000")]);
    expect((await lab.pull()).left).toMatchObject([{ code: "PULL_NOT_APPLIED", objects: ["shaper on 1/2"] }]);
    expect(lab.read()).toBe(policy("").replace("1Gbps", "2Gbps"));
  });

  test("a new HQoS node that is not applied yet stays", async () => {
    const lab = await applied(policy("", "hqosPolicies:\n  t: { ports: [1/3], children: { a: { vlan: 100 } } }"));
    lab.edit("100 }", "100 }, b: { vlan: 200 }");
    expect(await lab.pull()).toMatchObject({ edits: [], left: [{ code: "PULL_NOT_APPLIED" }] });
  });

  test("what an interrupted run was changing is not taken back", async () => {
    const lab = await applied(policy(""));
    lab.edit("1Gbps", "2Gbps");
    const draft = PolicyDraft.read([lab.file]);
    const entry = { version: 1, startedAt: "", saves: true, before: [], after: [], commands: [], undo: [] } as const;
    const start = {
      ...cleanStart(read(lab.router())),
      recovery: { entry, keys: ["shaper on 1/1"], isComplete: false },
    };
    const result = pullRouters(draft, [policyPlanner({})(draft.policy.devices[0], start, undefined)], false);
    expect(result.draft).toBe(draft);
    expect(result.routers[0].left).toMatchObject([{ keys: ["shaper on 1/1"], diagnostic: { code: "NOT_PULLED" } }]);
  });
});

describe("the file", () => {
  test("stays as it is in a dry run", async () => {
    const lab = await applied(policy());
    lab.byHand(TO_2G);
    const line = "      a: { ports: [1/1], rate: 1Gbps }";
    const edits = [{ file: lab.file, line: 7, removed: [line], added: [line.replace("1G", "2G")] }];
    expect(await lab.pull({ dryRun: true })).toMatchObject({ edits, written: [] });
    expect(lab.read()).toBe(policy());
    expect(await pull(await loadPolicy([lab.file]))).toMatchObject({ edits, written: [lab.file] });
  });

  test("keeps its mode and its symlink", async () => {
    const lab = await applied(policy());
    const target = join(lab.folder, "real.txt");
    renameSync(lab.file, target);
    symlinkSync("real.txt", lab.file);
    chmodSync(target, 0o640);
    lab.byHand(TO_2G);
    await lab.pull();
    expect(lstatSync(lab.file).isSymbolicLink()).toBe(true);
    expect(statSync(target).mode & 0o777).toBe(0o640);
    expect(readFileSync(target, "utf8")).toContain("2Gbps");
  });

  test("is not written if someone has edited it meanwhile", async () => {
    const lab = await applied(policy());
    lab.byHand(TO_2G);
    const result = await lab.pull({ onEvent: ({ type }) => type === "read" && lab.edit("3Gbps", "4Gbps") });
    expect(result).toMatchObject({ ok: false, written: [] });
    expect(result.diagnostics.at(-1)?.code).toBe("FILE_CHANGED");
    expect(lab.read()).toBe(policy().replace("3Gbps", "4Gbps"));
  });
});
