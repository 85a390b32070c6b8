import MarkdownIt from "markdown-it";
import { expect, onTestFinished, test, vi } from "vitest";
import { type Format, Output } from "../../cli/output/output.js";
import { baseConfig } from "../support/lab.js";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const ODD_NAME = "::error::x | `` ``` <img src=x> [a](b) @all\n/merge";

const policy = (name: string, body: string) =>
  `version: 1\ndevices:\n  ${JSON.stringify(name)}:\n${body.replace(/^/gm, "    ")}\n`;
const tree = (weight: number) =>
  `hqosPolicies: { t: { ports: [1/3], children: { a: { vlan: 100, weight: ${weight} } } } }`;
const MISTAKE = "rateLimits:\n  a: { port: 1/1, direction: input, rate: 100Mbps, brust: 1MB }";

async function planAsMarkdown(name: string, body: string, config = baseConfig) {
  const cwd = scratch({ "p.yaml": policy(name, body), "r.cfg": config });
  return (await netiron(["plan", "p.yaml", "--running", "r.cfg", "--format", "markdown"], { cwd })).stdout;
}

test("the comment has the impact, the commands and the undo, and a name stays text", async () => {
  const cwd = scratch({ "p.yaml": policy("pe1", tree(1)) });
  const rendered = (await netiron(["render", "p.yaml"], { cwd })).stdout;
  const comment = await planAsMarkdown(ODD_NAME, tree(2), baseConfig.replace(/^end$/m, `${rendered}end`));
  expect(comment).toMatch(
    /\*\*Interrupts traffic\*\*[^]*unbound[^]*<summary>Commands<[^]*weight 2[^]*<summary>Undo<[^]*weight 1/,
  );

  const html = new MarkdownIt({ html: true, linkify: true }).render(comment);
  const outsideCode = html.replace(/<code[^]*?<\/code>/g, "");
  expect(outsideCode).not.toMatch(/img|<a |@all|merge/);
  expect(html.match(/<td>/g)).toHaveLength(3);
  expect(html).not.toContain("<img");
});

test("a long plan fits in a comment, and says what is left out", async () => {
  const comment = await planAsMarkdown(
    "pe1",
    'vlanPriorities: { v: { vlans: ["1-4000"], priority: 3 } }',
    Array.from({ length: 4000 }, (_, index) => `vlan ${index + 1}\n!\n`).join("") + "module 1 ni-mlx-8-port-10g-m\n",
  );
  expect(comment.length).toBeLessThan(65_536);
  expect(comment).toMatch(/4000 changes[^]*more are left out[^]*<summary>Undo/);
});

test.each<[Format, string[]]>([
  ["text", ["text"]],
  ["json", ["json"]],
  ["markdown", ["markdown"]],
  ["sarif", ["annotations"]],
  ["github", ["text", "annotations"]],
])("--format %s builds only %j", async (format, expected) => {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const built: string[] = [];
  const view = (name: string, value) => () => (built.push(name), value);
  const output = new Output(format, { command: "plan", version: "0" });
  output.text(view("text", []));
  output.json(view("json", {}));
  output.markdown(view("markdown", []));
  output.annotate(view("annotations", []));
  await output.finish();
  expect(built).toEqual(expected);
});

test("SARIF names the rule, the file and the place", async () => {
  const cwd = scratch({ "my policies/p.yaml": policy("pe1", MISTAKE) });
  const { code, stdout } = await netiron(["validate", "my policies", "--format", "sarif"], { cwd });
  const { version, runs } = JSON.parse(stdout);
  const result = runs[0].results.find(({ level }) => level === "error");
  expect([code, version, runs[0].tool.driver.rules[result.ruleIndex].id]).toEqual([1, "2.1.0", "UNKNOWN_KEY"]);
  expect(result).toMatchObject({
    ruleId: "UNKNOWN_KEY",
    message: { text: expect.stringContaining('Did you mean "burst"?') },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: "my%20policies/p.yaml" },
          region: { startLine: 5, startColumn: 56 },
        },
      },
    ],
  });
});

test("an annotation has its place, and a name is never a workflow command", async () => {
  const cwd = scratch({
    "a,b.yaml": policy("pe1", MISTAKE),
    "odd.yaml": policy(ODD_NAME, tree(1)),
    "r.cfg": baseConfig,
  });
  expect((await netiron(["validate", "a,b.yaml", "--format", "github"], { cwd })).stdout).toContain(
    '::error file=a%2Cb.yaml,line=5,col=56,title=UNKNOWN_KEY::pe1, RateLimit "a": Unknown key "brust".%0ADid you mean "burst"?\n',
  );
  const { code, output } = await netiron(["drift", "odd.yaml", "--running", "r.cfg", "--format", "github"], { cwd });
  expect([code, output.match(/^[^\S\n]*::.*?::/gm)]).toEqual([
    2,
    ["::warning file=odd.yaml,line=3,col=3,title=DRIFT::"],
  ]);
});
