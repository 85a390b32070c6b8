import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { netiron } from "../../support/process.js";
import { scratch } from "../../support/scratch.js";
import { business, cerConfig, policyOf } from "./policies.js";

const files = { "policies/p.yaml": policyOf({ pe1: business, pe2: business }), "r.cfg": cerConfig };

test("a file, standard output and JSON have the same page, from any folder", async () => {
  const [cwd, elsewhere] = [scratch({ ...files, "r.html": "old" }), scratch(files)];
  const written = await netiron(["report", "policies", "--out", "r.html", "--format", "json"], { cwd });
  expect([written.code, JSON.parse(written.stdout)]).toEqual([0, { diagnostics: [], file: "r.html" }]);
  const page = readFileSync(join(cwd, "r.html"), "utf8");
  expect(page.match(/<h2>\w+/g)).toEqual(["<h2>pe1", "<h2>pe2"]);
  expect((await netiron(["report", join(elsewhere, "policies")])).stdout).toBe(page);
  const { stdout } = await netiron(["report", ".", "--format", "json"], { cwd: join(cwd, "policies") });
  expect(`${JSON.parse(stdout).html}\n`).toBe(page);
  expect(readdirSync(cwd).sort()).toEqual(["policies", "r.cfg", "r.html"]);
});

test("--device chooses, and assumptions reach the page", async () => {
  const cwd = scratch(files);
  const chosen = await netiron(["report", "policies", "--device", "pe2"], { cwd });
  expect(chosen.stdout.match(/<h2>\w+/g)).toEqual(["<h2>pe2"]);
  const { stdout } = await netiron(["report", "r.cfg", "--port-speed", "1Gbps", "--weights", "1,1,1,1,1,1,1,3"], {
    cwd,
  });
  expect(stdout).toContain('<span class="guaranteed">300 Mbit/s');
  expect(stdout).toContain("weights 1, 1, 1, 1, 1, 1, 1, 3");
});

test.each([
  ["r.cfg", "r.cfg", "the report is made from it"],
  ["r.cfg", "config-link.html", "the report is made from it"],
  ["policies", "policies/p.yaml", "that is a policy's name"],
  ["policies", "policy-link.html", "that is a policy's name"],
  ["policies", "policies", "it is not a regular file"],
  ["policies", "missing/r.html", "ENOENT"],
])("the report of %s is not written to %s", async (source, out, reason) => {
  const cwd = scratch(files);
  symlinkSync("r.cfg", join(cwd, "config-link.html"));
  symlinkSync("policies/p.yaml", join(cwd, "policy-link.html"));
  const { code, stderr } = await netiron(["report", source, "--out", out], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringContaining(`Cannot write the report there (${reason}`)]);
  for (const [name, content] of Object.entries(files)) expect(readFileSync(join(cwd, name), "utf8")).toBe(content);
});

test("a policy with an error leaves the last report as it is", async () => {
  const rateLimits = { acme: { port: "1/1", direction: "input", policyMap: "nowhere", vlan: 5000 } };
  const cwd = scratch({ "p.yaml": policyOf({ pe1: { ...business, rateLimits } }), "r.html": "old" });
  const { code, stderr } = await netiron(["report", "p.yaml", "--out", "r.html"], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringContaining("OUT_OF_RANGE")]);
  expect(readFileSync(join(cwd, "r.html"), "utf8")).toBe("old");
});

test("capacity prints its table in each format, and only it has CSV", async () => {
  const cwd = scratch(files);
  const printed = async (format: string) => (await netiron(["capacity", "r.cfg", "--format", format], { cwd })).stdout;
  expect(await printed("text")).toMatch(/lag to core \(2\/1-2\/2\) +output +20 Gbit\/s +1 +2 Gbit\/s +0\.10/);
  expect((await printed("csv")).split("\r\n")[1]).toBe(
    "access1,lag to core,ethernet 2/1 ethernet 2/2,output,20000000000,1,0,2000000000,0.1,,2000000000,0.1,,no",
  );
  expect(await printed("markdown")).toContain("| <code>access1</code> |");
  expect(JSON.parse(await printed("json")).devices).toMatchObject([{ ports: [{ peak: { ratio: 0.1 } }] }]);
  const refused = await netiron(["report", "r.cfg", "--format", "csv"], { cwd });
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('--format csv is for "capacity"')]);
});
