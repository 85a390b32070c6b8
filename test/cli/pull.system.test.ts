import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { POLICER, setUp } from "./support.js";

test("pull shows its edit, types nothing, and exits with 2 while something is left", async () => {
  const { router, cwd, command, json } = await setUp();
  const policy = () => readFileSync(join(cwd, "p.yaml"), "utf8");
  const before = policy();
  expect(await command(["pull", "p.yaml"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("PULL_NOT_APPLIED"),
  });

  router.configure(["interface ethernet 1/1", POLICER.replace("99992032", "199992208")]);
  const preview = await json("pull", "p.yaml", "--dry-run");
  expect(preview).toMatchObject({ code: 0, edits: [{ file: "p.yaml", line: 9 }], written: [], failed: [] });
  expect(policy()).toBe(before);

  const pulled = await command(["pull", "p.yaml", "--device", "pe1"]);
  expect(pulled).toMatchObject({ code: 0, typed: [] });
  expect(pulled.stdout).toBe(`p.yaml:9
-       acme: { port: 1/1, direction: input, vlan: 100, rate: 100Mbps, burst: 1MB }
+       acme: { port: 1/1, direction: input, vlan: 100, rate: 200Mbps, burst: 1MB }

pe1:
  Pulled: input policer for VLAN 100 on 1/1

Wrote p.yaml.
`);
  expect(policy()).toBe(before.replace("100Mbps", "200Mbps"));
  expect(await command(["pull", "p.yaml"])).toMatchObject({ code: 0, stdout: "Nothing to pull.\n" });
  expect((await command(["pull", "p.yaml", "--running", "missing.cfg"])).code).toBe(1);
});
