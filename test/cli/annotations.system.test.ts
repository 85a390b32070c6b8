import { expect, test } from "vitest";
import { startLab, withLines } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { deviceYaml } from "./support.js";

const ODD_LINE = "qos frobnicate 7";
const LINES = { pe1: 3, pe2: 10, pe3: 17 };

/** pe1 and pe2 print a line that cannot be read, and pe3 is down. */
async function setUp() {
  const odd = {
    config: withLines("qos queue-type 3 wred enable"),
    spellings: [{ in: "global", usual: "qos queue-type 3 wred enable", printed: ODD_LINE }] as const,
  };
  const labs = await Promise.all([startLab(odd), startLab(odd), startLab()]);
  labs[2].router.fault = () => "disconnect";
  const devices = labs.map(({ port }, index) => deviceYaml(`pe${index + 1}`, port));
  const cwd = scratch({ "p.yaml": `version: 1\ndevices:${devices.join("")}\n` });
  return { cwd, printed: async (...args: string[]) => (await netiron(args, { cwd, env: labs[0].env })).stdout };
}

const resultsIn = (log: string) =>
  JSON.parse(log).runs[0].results.map(({ level, message, locations: [{ physicalLocation }] }) => ({
    level,
    text: message.text,
    place: `${physicalLocation.artifactLocation.uri}:${physicalLocation.region.startLine}`,
  }));

const at = (device: string, level: string, text = "") => ({
  level,
  text: expect.stringMatching(new RegExp(`^${device}: [^]*${text}`)),
  place: `p.yaml:${LINES[device]}`,
});

const ALL = expect.arrayContaining([
  at("pe1", "warning", ODD_LINE),
  at("pe2", "warning", ODD_LINE),
  at("pe3", "error"),
]);

test.each([["plan"], ["drift"], ["apply", "--yes"]])(
  "SARIF of %s has what a router says at its device's line",
  async (...command) => {
    const { printed } = await setUp();
    const results = resultsIn(await printed(...command, "p.yaml", "--format", "sarif"));
    expect(results).toEqual(ALL);
    expect(results.filter(({ place }) => !place.startsWith("p.yaml:"))).toEqual([]);
  },
);

test("so has that of merged shards, and that of stats", async () => {
  const { cwd, printed } = await setUp();
  for (const shard of [1, 2])
    writeFiles(cwd, {
      [`${shard}.json`]: await printed("plan", "p.yaml", "--shard", `${shard}/2`, "--format", "shard"),
    });
  expect(resultsIn(await printed("merge", "1.json", "2.json", "--format", "sarif"))).toEqual(ALL);
  expect(resultsIn(await printed("stats", "p.yaml", "--format", "sarif"))).toContainEqual(at("pe3", "error"));
});

test("so have GitHub's annotations", async () => {
  const { printed } = await setUp();
  const places = (await printed("plan", "p.yaml", "--format", "github")).match(/^::(error|warning) .*?line=\d+/gm);
  expect(places).toEqual(
    expect.arrayContaining([
      "::warning file=p.yaml,line=3",
      "::warning file=p.yaml,line=10",
      "::error file=p.yaml,line=17",
    ]),
  );
});

test("an error of the whole run is at the policy, and an address never becomes a location", async () => {
  const cwd = scratch({ "p.yaml": "version: 1\ndevices: { pe1: { simulator: {} } }\n" });
  const sarif = async (...args: string[]) => (await netiron([...args, "--format", "sarif"], { cwd })).stdout;
  expect(resultsIn(await sarif("plan", "p.yaml", "--device", "pe9"))).toMatchObject([{ place: "p.yaml:1" }]);
  expect(resultsIn(await sarif("plan", "ssh://me:s3cret@127.0.0.1"))).toMatchObject([{ place: ".:1" }]);
});
