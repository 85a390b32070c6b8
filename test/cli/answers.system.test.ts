import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { show } from "../../provider/engine.js";
import { carrier, policyText, saved } from "../provider/fleet/lookup/support.js";
import { promtool } from "../provider/stats/support.js";
import { CLI, netiron, start } from "../support/process.js";
import { writeFiles } from "../support/scratch.js";

test("show prints a service, and its JSON is the engine's result", async () => {
  const file = saved();
  const { code, stdout } = await netiron(["show", file, "müller"]);
  expect([code, stdout.replaceAll(file, "p.yaml").split("\n").slice(0, 6)]).toEqual([
    0,
    [
      "Service C1103 of Müller  (p.yaml:9)",
      "  Where   pe1, 1/1, VLAN 101",
      "  Tariff  gold  (p.yaml:3)",
      "",
      "  Rates          as written            as a router runs them",
      "  input          8150kbps, burst 50ms  8,144,000 bit/s, burst 50,938 B",
    ],
  ]);
  const { ok, ...result } = await show(file, { vlans: [100, 300] });
  expect(ok).toBe(true);
  expect(JSON.parse((await netiron(["show", file, "--vlan", "100,300", "--format", "json"])).stdout)).toEqual(result);
  expect(await netiron(["show", file, "nobody"])).toMatchObject({ code: 1, stdout: "" });
});

test("many results get a line each", async () => {
  const more = [1, 2, 3, 4, 5, 6].map(
    (n) => `  X${n}: { device: pe2, port: 1/3, vlan: ${n}, tariff: gold, customer: Acme ${n} }\n`,
  );
  const many = await netiron(["show", saved(policyText().replace("services:\n", `$&${more.join("")}`)), "acm"]);
  expect(many.stdout).toMatch(/\n {2}X6 +Acme 6 +pe2, 1\/3, VLAN 6 +gold +\S+p.yaml:12\n[^]*9 results/);
});

test("Ctrl-C ends the wait, and stats says who is dropping", async () => {
  const { cwd, env, pass } = await carrier();
  const { child, printed, done } = start(process.execPath, [CLI, "stats", "p.yaml", "--interval", "3600"], {
    cwd,
    env,
  });
  await vi.waitUntil(() => printed.stderr.includes("Measuring"), { timeout: 60_000 });
  pass(10);
  child.kill("SIGINT");
  const { code, stdout } = await done;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^pe1: read\nDropping, measured over \S+ s:\n/);
  expect(stdout).toMatch(/\n {2}C1101 of Acme Holdings: input policer for VLAN 100 on 1\/1 drops .*bit\/s \(50%\)\n/);
  expect(stdout).toMatch(/\n {2}HQoS service for VLAN 100 on 1\/3, queue 2 drops .*bit\/s \(29%\)\n/);
  expect(stdout).toMatch(
    /\npe2: read\nNot dropping: these counters saw no traffic at all[^]*\nDropping: pe1. Not dropping: 1 router.\n$/,
  );
});

test("a customer's name stays text in a table and in a label, and other rows get no new label", async () => {
  const { cwd, env, text } = await carrier();
  writeFiles(cwd, { "p.yaml": text.replace("Müller", String.raw`"a\"}\nup 1\e[2J"`) });
  const { stdout } = await netiron(["stats", "p.yaml", "--vlan", "101", "--format", "prometheus"], { cwd, env });
  expect(await promtool(stdout)).toMatchObject({ code: 0, output: "" });
  expect(stdout).toContain(String.raw`match="vlan-id 101",service="C1103",customer="a\"}\nup 1`);
  expect(stdout).toContain('{device="pe1",port="1/5",direction="input",match="group 5"} 0');
  const table = await netiron(["stats", "p.yaml", "--service", "C1103", "--zeros"], { cwd, env });
  expect(table.stdout).toContain('C1103    a"} up 1 [2J');
});

test("a live report names the router that it lacks, and exits with 1", async () => {
  const { cwd, env, text, ports } = await carrier();
  writeFiles(cwd, { "p.yaml": text.replace(`port: ${ports[1]}`, "port: 1") });
  const result = await netiron(["report", "p.yaml", "--live", "--out", "r.html"], { cwd, env });
  expect(result).toMatchObject({ code: 1, stdout: "Wrote the report of 1 device to r.html. It lacks pe2.\n" });
  expect(readFileSync(`${cwd}/r.html`, "utf8")).toMatch(/what the routers of p.yaml ran at [-\d :]+ UTC, without pe2/);
  const traced = await netiron(["trace", `ssh://127.0.0.1:${ports[0]}`, "--in", "1/1", "--accept-new-host-key"], {
    env,
  });
  expect(traced).toMatchObject({ code: 0, stdout: expect.stringContaining("\nThis is what pe1 runs now.\n") });
});
