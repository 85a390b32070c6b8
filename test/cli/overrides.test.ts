import { Command } from "commander";
import { expect, test } from "vitest";
import { withOverrides } from "../../cli/flags/overrides.js";

function parse(line: string) {
  const program = new Command()
    .option("--format <format>")
    .exitOverride()
    .configureOutput({ writeErr: () => {} });
  const apply = withOverrides(program.command("apply"))
    .argument("[policy]")
    .option("--plan <file>")
    .option("-y, --yes");
  program.parse(["apply", ...line.split(" ")], { from: "user" });
  const { allowRateCut, outsideWindow } = apply.opts();
  return [apply.args[0], allowRateCut, outsideWindow];
}

test.each([
  ["policies --allow-rate-cut", ["policies", true, undefined]],
  ["--allow-rate-cut policies", ["policies", true, undefined]],
  ["--allow-rate-cut --format json policies -y", ["policies", true, undefined]],
  ["--plan plan.json --allow-rate-cut policies", ["policies", true, undefined]],
  ["--plan plan.json --allow-rate-cut=pe1", [undefined, ["pe1"], undefined]],
  ["--allow-rate-cut --outside-window policies", ["policies", true, true]],
  ["--allow-rate-cut policies --outside-window pe1", ["policies", true, ["pe1"]]],
  ["--allow-rate-cut=pe1,pe2 policies", ["policies", ["pe1", "pe2"], undefined]],
  ["policies --allow-rate-cut pe1 --allow-rate-cut={ams,lon}-*", ["policies", ["pe1", "{ams,lon}-*"], undefined]],
  ["-y policies --allow-rate-cut pe1", ["policies", ["pe1"], undefined]],
  ["--allow-rate-cut pe1 policies", ["policies", ["pe1"], undefined]],
  ["--allow-rate-cut -- policies", ["policies", true, undefined]],
  ["policies --allow-rate-cut --allow-rate-cut=pe1", ["policies", true, undefined]],
])("apply %s", (line, expected) => {
  expect(parse(line)).toEqual(expected);
});

test("an empty list is an error, and does not mean every device", () => {
  expect(() => parse("policies --allow-rate-cut=")).toThrow("Name a device");
});
