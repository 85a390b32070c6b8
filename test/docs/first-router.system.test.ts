import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { namedSpellings } from "../../simulator/spelling/named.js";
import { startLab, withLines } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";

test("the steps for a first real router work on one that spells in its own way", async () => {
  const { router, port, env, first } = await startLab({
    config: withLines("interface ethernet 1/2\n qos shaper priority 7 500000000"),
    spellings: [...namedSpellings["shaper-rate"], namedSpellings["shaper-kbps"][0]],
  });
  const cwd = scratch();
  const page = readFileSync("docs/tasks/first-router.md", "utf8").replaceAll("lab1.example.net", `127.0.0.1:${port}`);
  const results = [];
  for (const [, command, file, yaml] of page.matchAll(/^npx netiron (.+?)(?: > (\S+))?$|^```yaml\n([^]*?)```/gm)) {
    const policy = join(cwd, "lab1.yaml");
    if (yaml) {
      expect(router.runningConfig()).toBe(first);
      // The imported policy ends with its own shapers.
      appendFileSync(policy, yaml.replace(/^portShapers:\n/, "").replace(/^(?=.)/gm, "    "));
      continue;
    }
    const result = await netiron(command.split(" "), { cwd, env, input: "y\n" });
    if (file) writeFiles(cwd, { [file]: result.stdout });
    results.push(result);
  }

  expect(results.map(({ code }) => code)).toEqual([0, 0, 1, 0, 0, 0, 0, 0]);
  expect(results[1].output).toMatch(/no changes[^]*priority 7 rate/);
  expect(results.at(-1).stdout).toContain("No drift.");
  expect(router.runningConfig()).toContain("interface ethernet 1/5\n qos shaper 500207\n");
  expect(router.startupConfig()).toBe(first);
});
