import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { drift, importFleet, importPolicy, loadPolicy, validate } from "../../../../provider/engine.js";
import { asCer } from "../../../support/lab.js";
import { scratch } from "../../../support/scratch.js";
import { backupOf, carrierBackups, findings, imported, policyMap, port } from "./support.js";

const gold = [policyMap("GOLD"), port("1/1", "rate-limit input policy-map GOLD")];
const fleetOf = (names: string[], ...lines: string[]) =>
  Object.fromEntries(names.map((name) => [name, backupOf(name, ...lines)]));
const everything = (folder: string) => readdirSync(folder, { recursive: true }).sort();
const failure = (code: string) => ({ diagnostics: expect.arrayContaining([expect.objectContaining({ code })]) });

describe("twelve routers that share most of their QoS", () => {
  test("take less than half the text of twelve imports", async () => {
    const { files, running } = await imported(carrierBackups);
    const singles = await Promise.all(Object.keys(carrierBackups).map((file) => importPolicy(join(running, file))));
    const [together, apart] = [files.map(({ text }) => text).join(""), singles.map(({ yaml }) => yaml).join("")];
    expect(together.length).toBeLessThan(apart.length / 2);
    expect(together.split("\n").length).toBeLessThan(apart.split("\n").length / 2);
  });

  test("get a profile for each role, and the one that differs overrides one value", async () => {
    const result = await imported(carrierBackups);
    expect(result.profiles.map(({ name, devices }) => [name, devices.length])).toEqual([
      ["common", 12],
      ["edge", 9],
    ]);
    expect(result.differences).toMatchObject([
      { subject: "policy map GOLD", agreeing: { length: 11 }, differing: [{ devices: ["pe3"], has: "120Mbps" }] },
    ]);
    expect(result.textOf("devices/pe3.yaml")).toContain("    policyMaps:\n      GOLD: {cir: 120Mbps}\n");
    expect(result.textOf("devices/p1.yaml")).toBe(
      "version: 1\ndevices:\n  p1:\n    host: p1.example.net\n    labels:\n      group: core\n    profiles: [common]\n",
    );
    expect(result.textOf("defaults.yaml")).toContain("platform: mlx");
    expect((await validate(result.out)).ok).toBe(true);
  });

  test("give the same files whatever the backups' order", async () => {
    const renamed = Object.values(carrierBackups).map((text, index) => [`${99 - index}.cfg`, text]);
    const inOrder = Object.values(carrierBackups).map((text, index) => [`${10 + index}.cfg`, text]);
    const [one, other] = await Promise.all(
      [renamed, inOrder].map((each) => importFleet(scratch(Object.fromEntries(each)))),
    );
    expect(one.files).toEqual(other.files);
  });
});

describe("a router that differs", () => {
  const four = ["pe1", "pe2", "pe3", "pe4"];

  test("takes away the entry and the key that it lacks", async () => {
    const excess = "policy-map SILVER\n cir 49996016 cbs 1048576 eir 9992688 ebs 524288";
    const { textOf, differences } = await imported({
      ...fleetOf(four, ...gold, excess, policyMap("BRONZE")),
      pe5: backupOf("pe5", ...gold, policyMap("SILVER", 49996016)),
    });
    expect(textOf("devices/pe5.yaml")).toContain("BRONZE: null");
    expect(textOf("devices/pe5.yaml")).toContain("SILVER: {eir: null, ebs: null}");
    expect(Object.fromEntries(differences.map(({ subject, differing }) => [subject, differing]))).toEqual({
      "policy map BRONZE": [{ devices: ["pe5"] }],
      "policy map SILVER": [{ devices: ["pe5"], has: "no eir, no ebs" }],
    });
  });

  test("keeps its own order of ACL policers", async () => {
    const withAcls = (...acls: number[]) => [
      ...[10, 20, 30].map((acl) => `access-list ${acl} permit host 192.0.2.${acl}`),
      port("1/2", ...acls.map((acl) => `rate-limit input access-group ${acl} 9992688 500000`)),
      ...gold,
    ];
    const result = await imported({
      ...fleetOf(four, ...withAcls(20, 10)),
      swapped: backupOf("swapped", ...withAcls(10, 20)),
      appended: backupOf("appended", ...withAcls(20, 10, 30)),
      prepended: backupOf("prepended", ...withAcls(30, 20, 10)),
    });
    expect(findings(result)).toEqual([]);
    expect(result.textOf("devices/swapped.yaml")).toMatch(/profiles: \[common\][^]*acl10[^]*acl20/);
    expect(result.textOf("devices/appended.yaml")).not.toContain("acl20");
    expect(result.differences[0].differing).toContainEqual({ devices: ["swapped"], has: "another order" });
  });

  test("in a few rows of a table has only those", async () => {
    const rows = Array.from({ length: 15 }, (_, index) => `rate-limit input vlan-id ${100 + index} 9992688 500000`);
    const withOwn = (name: string, index: number) => [
      name,
      backupOf(name, port("1/1", ...rows, `rate-limit input vlan-id ${200 + index} 9992688 500000`)),
    ];
    const { textOf } = await imported(Object.fromEntries(four.map(withOwn)));
    expect(textOf("devices/pe2.yaml")?.match(/^ +\d+:/gm)).toEqual(["          201:"]);
  });

  test("only in its ports names those, and counts as agreeing", async () => {
    const scheduled = (name: string, index: number) => [
      name,
      backupOf(name, port(`1/${index + 1}`, "qos scheduler mixed 40 30 15 10 5")),
    ];
    const { textOf, differences, out } = await imported(Object.fromEntries(four.map(scheduled)));
    expect(textOf("devices/pe2.yaml")).toContain("mixed: {ports: [1/2]}");
    expect([differences, (await validate(out)).ok]).toEqual([[], true]);
  });

  test("in its platform shares what it can", async () => {
    const { textOf } = await imported(
      {
        ...fleetOf(["pe1", "pe2"], policyMap("GOLD")),
        ces1: `!System: NetIron CES (Serial #: X)\n${asCer(backupOf("ces1"))}`,
        cer1: asCer(backupOf("cer1")),
      },
      { platform: "xmr" },
    );
    const platforms = ["pe1", "ces1", "cer1"].map(
      (name) => /platform: (\w+)/.exec(textOf(`devices/${name}.yaml`))?.[1],
    );
    expect(platforms).toEqual(["xmr", "ces", "cer"]);
  });
});

test("customers that two routers have alike by chance make no profile", async () => {
  const customer = port("1/2", "rate-limit input vlan-id 100 9992688 500000");
  const { profiles } = await imported({
    ...fleetOf(["a", "b"], ...gold, customer),
    ...fleetOf(["c", "d", "e"], ...gold),
  });
  expect(profiles.map(({ name }) => name)).toEqual(["common"]);
});

describe("bad backups", () => {
  test("are left out, each with its reason, and the rest is written", async () => {
    const result = await imported({
      ...fleetOf(["pe1", "pe2"], ...gold),
      cut: backupOf("cut", ...gold).replace("end\n", ""),
      empty: "",
      "old/twin": backupOf("twin"),
      twin: backupOf("twin", ...gold),
      switch: "version 15.2\nhostname switch\nend\n",
    });
    expect([result.ok, result.devices.map(({ name }) => name)]).toEqual([false, ["pe1", "pe2"]]);
    const errors = result.diagnostics.filter(({ severity }) => severity === "error");
    expect(errors.map(({ file = "", code }) => `${basename(file)} ${code}`)).toEqual([
      "cut SHORT_READ",
      "empty SHORT_READ",
      "twin AMBIGUOUS_BACKUP",
      "twin AMBIGUOUS_BACKUP",
    ]);
    expect(result.failed).toHaveLength(4);
  });

  test("write nothing if there are no others", async () => {
    const out = join(scratch(), "qos");
    const cut = scratch({ pe1: backupOf("pe1").replace("end\n", "") });
    await expect(importFleet(cut, { out })).rejects.toMatchObject(failure("SHORT_READ"));
    await expect(importFleet(scratch({ notes: "text" }), { out })).rejects.toMatchObject(failure("NO_BACKUP"));
    expect(existsSync(out)).toBe(false);
  });
});

describe("names", () => {
  test("that are unsafe or equal as files' names stay the devices' names", async () => {
    const names = [
      "../x",
      "x",
      "PE1",
      "pe1",
      "CON",
      "nul.lab",
      "Pulumi",
      ".hidden",
      "a: b #c",
      "100",
      "__proto__",
      "/",
    ];
    const { devices, out } = await imported(
      Object.fromEntries(names.map((name, at) => [`r${at}`, backupOf(name, ...gold)])),
    );
    expect((await loadPolicy(out)).devices.map(({ name }) => name).sort()).toEqual(names.toSorted());
    expect(new Set(devices.map(({ file }) => file.toLowerCase())).size).toBe(names.length);
    for (const { file } of devices) expect(file).toMatch(/^devices\/(?!(con|nul)\.)\w[\w.-]*\.yaml$/i);
    expect(readdirSync(join(out, ".."))).toEqual(["qos"]);
  });

  test("give a host only where the file's name is an address", async () => {
    const files = ["192.0.2.1", "b.example.net.cfg", "c.cfg", "d", "e.lab", "f.2025.01.31"];
    const { files: written } = await imported(Object.fromEntries(files.map((file, at) => [file, backupOf(`r${at}`)])));
    expect(written.flatMap(({ text }) => /host: (.*)/.exec(text)?.[1] ?? [])).toEqual(["192.0.2.1", "b.example.net"]);
  });

  test("that two sites share give way to the addresses", async () => {
    const result = await imported({
      "pe1.ams.example.net": backupOf("pe1", ...gold),
      "pe1.fra.example.net": backupOf("pe1"),
    });
    expect(result.devices.map(({ name }) => name)).toEqual(["pe1.ams.example.net", "pe1.fra.example.net"]);
    expect(findings(result)).toEqual(["warning SHARED_HOSTNAME", "warning SHARED_HOSTNAME"]);
  });
});

test("the dialect and the way to the routers go into the defaults", async () => {
  const spelling = '{ ours: "qos shaper {rate}", prints: "qos shaper rate {rate}" }';
  const dialect = relative(".", join(scratch({ "d.yaml": `version: 1\nspellings: [${spelling}]\n` }), "d.yaml"));
  const backups = fleetOf(["pe1", "pe2"], port("1/1", "qos shaper rate 1000000000"));
  const result = await imported(backups, { dialect, jumpHost: "ssh://127.0.0.1:2222", legacyAlgorithms: true });
  expect(result.textOf("profiles/common.yaml")).toContain("portShapers");
  expect(result.textOf("defaults.yaml")).toMatch(/legacyAlgorithms: true[^]*dialect: \.\.[^]*port: 2222/);
});

test("no secret reaches a file or the result", async () => {
  const secrets = ["username ops password 8 s3cret", "snmp-server community s3cret ro", "tacacs-server key s3cret"];
  const result = await imported({
    ...fleetOf(["pe1", "pe2"], ...secrets, ...gold, "qos frobnicate"),
    cut: backupOf("cut", ...secrets).replace("!\nend\n", ""),
    "router.db": "pe1:ironware:ops:s3cret\n",
    config: "password: s3cret\n",
  });
  expect(JSON.stringify([result, result.diagnostics.map(({ position }) => position)])).not.toContain("s3cret");
});

describe("the folder for the policy", () => {
  const backups = fleetOf(["pe1", "pe2"], ...gold);
  const lab = "version: 1\ndevices:\n  lab: { profiles: [common] }\n";

  test.each([
    ["one of the files", { "devices/pe2.yaml": "version: 1\n" }, "FILE_EXISTS"],
    ["one of the devices", { "all.yaml": "version: 1\ndevices:\n  pe2: {}\n" }, "FILE_EXISTS"],
    ["a policy with errors", { "lab.yaml": lab }, "UNKNOWN_PROFILE"],
    ["a file where a folder must go", { devices: "mine" }, "FILE_UNWRITABLE"],
  ])("stays as it is if it has %s", async (_, files, code) => {
    const out = scratch(files);
    const before = everything(out);
    await expect(importFleet(scratch(backups), { out })).rejects.toMatchObject(failure(code));
    expect(everything(out)).toEqual(before);
    for (const [file, text] of Object.entries(files)) expect(readFileSync(join(out, file), "utf8")).toBe(text);
  });

  test("loses what was written if a later file fails", async () => {
    const out = scratch();
    symlinkSync(join(out, "nowhere"), join(out, "devices"));
    await expect(importFleet(scratch(backups), { out })).rejects.toMatchObject(failure("FILE_UNWRITABLE"));
    expect(readdirSync(out)).toEqual(["devices"]);
  });

  test("may have other routers, which the import leaves as they are", async () => {
    const out = scratch({ "lab.yaml": lab, "shared.yaml": "version: 1\nprofiles:\n  common: {}\n" });
    const running = scratch(backups);
    const { files } = await importFleet(running, { out });
    expect(files.map(({ path }) => path)).toEqual(["profiles/common-2.yaml", "devices/pe1.yaml", "devices/pe2.yaml"]);
    expect(await drift(out, { running, devices: ["pe*"], prune: true })).toMatchObject({ ok: true, drifted: [] });
  });

  test("may have defaults, but a router that they would change is left out", async () => {
    const out = scratch({ "all.yaml": "version: 1\ndefaults:\n  policyMaps:\n    GOLD: { cir: 100Mbps, cbs: 1MB }\n" });
    const result = await importFleet(scratch({ pe1: backupOf("pe1", ...gold), pe2: backupOf("pe2") }), { out });
    expect([findings(result), result.devices.map(({ name }) => name)]).toEqual([["error IMPORT_UNPROVEN"], ["pe1"]]);
  });
});
