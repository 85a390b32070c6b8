import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { apply, drift, plan } from "../../../../provider/engine.js";
import { scratch, writeFiles } from "../../../support/scratch.js";
import { backupOf, findings, policyMap, port } from "./support.js";

const POLICER = "rateLimits: { all: { port: 1/1, direction: input, rate: 10Mbps, burst: 500000bits } }";
const compliant = (hostname: string, ...lines: string[]) =>
  backupOf(hostname, ...lines, port("1/1", "rate-limit input 9992688 500000"));

function policyOf(devices: Record<string, string>, top = "", files = {}) {
  const entries = Object.entries(devices).map(([name, keys]) => `  ${name}: { ${keys && `${keys}, `}${POLICER} }`);
  return join(scratch({ "p.yaml": `version: 1\n${top}\ndevices:\n${entries.join("\n")}\n`, ...files }), "p.yaml");
}

/** By device, `same`, `drift`, or the code of its error. */
async function verdicts(devices: Record<string, string>, backups: Record<string, string | Buffer> | string) {
  const running = typeof backups === "string" ? backups : scratch(backups);
  const result = await drift(policyOf(devices), { running });
  const errorOf = (name: string) =>
    result.diagnostics.find((each) => each.device === name && each.severity === "error");
  expect(result.ok).toBe(result.failed.length === 0);
  return Object.fromEntries([
    ...result.devices.map(({ name }) => [name, result.drifted.includes(name) ? "drift" : "same"]),
    ...result.failed.map(({ name }) => [name, errorOf(name)?.code]),
  ]);
}

describe("a device finds its backup", () => {
  test.each([
    ["by host name, whatever the file's", "", { "core/192.0.2.7": compliant("pe1") }],
    ["by host name in another case, with a domain", "", { x: compliant("PE1.lab") }],
    ["by a quoted host name, with CRLF", "", { x: compliant('"pe1"').replaceAll("\n", "\r\n") }],
    ["in UTF-16", "", { x: Buffer.from(`\ufeff${compliant("pe1")}`, "utf16le") }],
    ["in a log with timestamps", "", { x: compliant("pe1").replace(/^(?=.)/gm, "[12:00:01] ") }],
    ["by host name before a file's name", "", { pe1: backupOf("other"), x: compliant("pe1") }],
    ["by the host name that its host has", "host: ams-1.example.net", { x: compliant("ams-1") }],
    ["by its address as the file's name", "host: 192.0.2.7", { "192.0.2.7": compliant("ams-1") }],
    ["by its name with a domain", "", { "pe1.example.net": compliant("x").replace("hostname x\n", "") }],
    ["by its name with an extension", "", { "pe1.cfg": compliant("ams-1") }],
    ["past a banner", "", { x: compliant("pe1"), y: backupOf("y", "banner motd ^C\nhostname pe1\n^C") }],
    ["beside another vendor's", "", { pe1: "version 15.2\nhostname pe1\nend\n", x: compliant("pe1") }],
  ])("%s", async (_, keys, backups) => {
    expect(await verdicts({ pe1: keys }, backups)).toEqual({ pe1: "same" });
  });

  test("among what RANCID and git leave", async () => {
    const stale = backupOf("pe1");
    const running = scratch({
      "edge/configs/pe1.example.net": `!RANCID-CONTENT-TYPE: foundry\n${compliant("pe1").replace(/^(!Cur|module).*\n/gm, "")}`,
      ...Object.fromEntries(
        [
          "edge/configs/pe1.example.net.new",
          "edge/configs/pe1.raw",
          "edge/configs/CVS/Base/pe1",
          ".git/pe1",
          "logs/pe1",
          "pe1~",
        ].map((file) => [file, stale]),
      ),
      "edge/router.db": "pe1.example.net;foundry;up\n",
    });
    symlinkSync(join(running, "edge/configs/pe1.example.net"), join(running, "a-link"));
    symlinkSync(running, join(running, "edge/circle"));
    execFileSync("mkfifo", [join(running, "pipe")]);
    expect(await drift(policyOf({ pe1: "" }), { running })).toMatchObject({
      ok: true,
      drifted: [],
      diagnostics: [{ code: "RATE_ROUNDED" }],
    });
  });

  test("by the name of a link", async () => {
    const running = scratch({ "192.0.2.7": compliant("ams-1") });
    symlinkSync("192.0.2.7", join(running, "pe1"));
    symlinkSync("nowhere", join(running, "pe2"));
    expect(await verdicts({ pe1: "", pe2: "" }, running)).toEqual({ pe1: "same", pe2: "FILE_UNREADABLE" });
  });

  test("where two sites have one host name, and never the other site's", async () => {
    const devices = { pe1: "host: pe1.ams.example.net", fra: "host: pe1.fra.example.net" };
    const [ams, fra] = [{ "pe1.ams.example.net": compliant("pe1") }, { "pe1.fra.example.net": backupOf("pe1") }];
    expect(await verdicts(devices, { ...ams, ...fra })).toEqual({ pe1: "same", fra: "drift" });
    expect(await verdicts(devices, ams)).toEqual({ pe1: "same", fra: "NO_BACKUP" });
    expect(await verdicts(devices, fra)).toEqual({ pe1: "NO_BACKUP", fra: "drift" });
  });

  test("in its own dialect", async () => {
    const dialect = `version: 1\nspellings:\n  - ours: "qos shaper {rate}"\n    prints: "qos shaper rate {rate}"\n`;
    const shaper = "portShapers: { s: { ports: [1/2], rate: 1Gbps } }";
    const policy = policyOf({ pe1: `dialect: d.yaml, ${shaper}`, pe2: shaper }, "", { "d.yaml": dialect });
    const lines = port("1/2", "qos shaper rate 1000000000");
    const result = await drift(policy, {
      running: scratch({ pe1: compliant("pe1", lines), pe2: compliant("pe2", lines) }),
    });
    expect(result).toMatchObject({ ok: true, drifted: ["pe2"] });
  });

  test("by the host name that the state has, and knows a hand change in it", async () => {
    const simulator = "simulator: { stateFile: r.json, config: r.cfg }";
    const policy = policyOf({ edge: simulator }, "state: { folder: state }", { "r.cfg": backupOf("ams-1") });
    expect((await apply(policy)).ok).toBe(true);
    const changed = await drift(policy, { running: scratch({ x: backupOf("ams-1") }) });
    expect(changed.devices).toMatchObject([{ steps: [{ cause: "drift" }] }]);
    expect(findings(await drift(policy, { running: scratch({ edge: compliant("ams-2") }) }))).toEqual([
      "error WRONG_BACKUP",
    ]);
  });
});

describe("a device fails alone", () => {
  const cut = compliant("pe2").replace("end\n", "");
  test.each([
    ["without a backup", { pe20: compliant("pe20") }, "NO_BACKUP"],
    ["with two of its host name", { pe2: compliant("pe2"), "pe2-copy": compliant("pe2") }, "AMBIGUOUS_BACKUP"],
    ["with two of its name", { "a/pe2": compliant("x"), "b/pe2.cfg": compliant("y") }, "AMBIGUOUS_BACKUP"],
    ["with another device's", { pe2: compliant("pe1") }, "WRONG_BACKUP"],
    ["with a copy of another router's", { pe2: compliant("pe9"), pe9: compliant("pe9") }, "WRONG_BACKUP"],
    ["with an empty one", { pe2: "" }, "SHORT_READ"],
    ["with a cut one", { pe2: cut }, "SHORT_READ"],
    ["with a cut one without header or version", { pe2: cut.replace(/^(!Cur|ver).*\n/gm, "") }, "SHORT_READ"],
    ["with another vendor's", { pe2: "hostname pe2\ninterface Ethernet1\nend\n" }, "NOT_A_CONFIGURATION"],
    ["with a FastIron's", { pe2: "ver 08.0.30T213\nhostname pe2\nend\n" }, "NOT_A_CONFIGURATION"],
  ])("%s", async (_, backups, code) => {
    expect(await verdicts({ pe1: "", pe2: "" }, { pe1: compliant("pe1"), ...backups })).toEqual({
      pe1: "same",
      pe2: code,
    });
  });

  test("and so does the other, if one backup may be of both", async () => {
    const devices = { a: "host: pe1.ams.example.net", b: "host: pe1.fra.example.net" };
    expect(await verdicts(devices, { x: compliant("pe1") })).toEqual({ a: "AMBIGUOUS_BACKUP", b: "AMBIGUOUS_BACKUP" });
  });

  test("even if the device whose backup it has is not chosen", async () => {
    const running = scratch({ pe2: compliant("pe1") });
    const result = await drift(policyOf({ pe1: "", pe2: "" }), { running, devices: ["pe2"] });
    expect(findings(result)).toEqual(["error WRONG_BACKUP"]);
  });

  test("with a warning, and no plan, under skipUnreachable", async () => {
    const result = await plan(policyOf({ pe1: "", pe2: "" }), {
      running: scratch({ pe1: compliant("pe1") }),
      skipUnreachable: true,
    });
    expect(result).toMatchObject({
      ok: true,
      devices: [{ name: "pe1" }],
      failed: [{ name: "pe2", status: "unreachable" }],
    });
    expect(findings(result)).toEqual(["warning NO_BACKUP"]);
  });
});

test("a run over the whole policy tells of the backups that match no device, and of a doubtful one", async () => {
  const running = scratch({ pe1: compliant("ams-1"), pe9: backupOf("pe9", policyMap("GOLD")), sw1: "version 15.2\n" });
  const policy = policyOf({ pe1: "" });
  const told = async (options = {}) =>
    (await drift(policy, { running, ...options })).diagnostics.flatMap(({ code, file = "" }) =>
      file.startsWith(running) ? `${code} ${file === running ? "." : basename(file)}` : [],
    );
  expect(await told()).toEqual(["FILES_PASSED_OVER .", "OTHER_HOSTNAME pe1", "UNMATCHED_BACKUP pe9"]);
  writeFiles(running, { pe1: compliant("pe1") });
  expect(await told({ devices: ["pe1"] })).toEqual([]);
});

test("a folder without any backup is a mistake of the call", async () => {
  const running = scratch({ HEAD: "ref: refs/heads/master\n" });
  await expect(plan(policyOf({ pe1: "" }), { running, skipUnreachable: true })).rejects.toThrow("holds no backup");
});
