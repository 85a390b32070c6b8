import { expect, test } from "vitest";
import { namedSpellings } from "../../../simulator/spelling/named.js";
import { startLab, withLines } from "../../support/lab.js";
import { LabProject } from "../../support/project.js";
import { writeFiles } from "../../support/scratch.js";

const DIALECT = `version: 1
spellings:
  - ours: qos shaper priority {priority} {rate}
    prints: qos shaper priority {priority} rate {rate}
    takes: qos shaper priority {priority} rate {rate}
`;

test("a router that spells a shaper in its own way is refused, and then managed with its dialect", async () => {
  const lab = await startLab({
    config: withLines("interface ethernet 1/2\n qos shaper priority 7 500000000"),
    spellings: namedSpellings["shaper-rate-only"],
  });
  const program = (more: string) => `
    const own = new netiron.Device("own", { ...address, ${more} });
    new netiron.PortShaper("s", { device: own, ports: ["1/2"], priorities: { 7: "700Mbps" }, adopt: true });`;
  const project = new LabProject(lab).declare(program(""));
  const refused = await project.fail("preview");
  expect(refused.output).toMatch(/UNREADABLE_OBJECT.*priority 7 rate 500207693[^]*selftest --learn/);

  writeFiles(project.folder, { "dialects/mlx.yaml": DIALECT });
  const { output } = await project.declare(program('dialect: "dialects/mlx.yaml"')).run("up");
  for (const text of [output, lab.router.startupConfig()]) expect(text).toContain("priority 7 rate 700");
  await project.run("destroy");
  expect(lab.router.startupConfig()).not.toContain("qos shaper");
});
