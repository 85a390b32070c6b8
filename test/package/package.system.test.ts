import { cpSync, existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { copyOfSources } from "../support/checkout.js";
import { run } from "../support/process.js";
import { Project } from "../support/project.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { filesIn } from "./tarball.js";

async function succeed(cwd: string, command: string, ...args: string[]) {
  const result = await run(command, args, { cwd });
  expect(result.code, result.output).toBe(0);
  return result.stdout;
}

const install = (cwd: string, ...packages: string[]) =>
  succeed(cwd, "npm", "install", "--prefer-offline", "--no-audit", "--allow-git=root", ...packages);

const sources = {
  async "npm pack"() {
    const copy = await copyOfSources();
    await succeed(copy, "npm", "ci", "--prefer-offline", "--ignore-scripts");
    const tarball = join(copy, (await succeed(copy, "npm", "pack", "--silent")).trim());
    expect(filesIn(tarball)).toEqual(filesIn(join(copy, "examples/stack/pulumi-netiron.tgz")));
    return tarball;
  },
  async "a git URL"() {
    const copy = await copyOfSources();
    await succeed(copy, "git", "init", "--quiet");
    await succeed(copy, "git", "add", ".");
    await succeed(
      copy,
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.net",
      "-c",
      "commit.gpgsign=false",
      "commit",
      "--quiet",
      "-m",
      "Test",
    );
    return `git+file://${copy}`;
  },
};

test.each(Object.entries(sources))(
  "an install from %s works alone, and from both kinds of Pulumi project",
  { timeout: 900_000 },
  async (_, source) => {
    const folder = scratch({ "package.json": "{}" });
    cpSync("examples/policy-repo/policies", join(folder, "policies"), { recursive: true });
    await install(folder, await source());
    expect(existsSync(join(folder, "node_modules/@pulumi"))).toBe(false);
    expect(await succeed(folder, join(folder, "node_modules/.bin/netiron"), "validate", "policies")).toContain(
      "0 errors, 0 warnings",
    );

    await install(folder, "@pulumi/pulumi@3.248.0", "@types/node@20");
    for (const file of ["index.ts", "Pulumi.yaml", "pe1.cfg"]) cpSync(`examples/stack/${file}`, join(folder, file));
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const project = new Project(folder);

    for (const [type, module, loading, op] of [
      ["commonjs", "commonjs", 'require("pulumi-netiron")', "create"],
      ["module", "nodenext", 'from "pulumi-netiron"', "same"],
    ] as const) {
      writeFiles(folder, { "package.json": JSON.stringify({ ...manifest, type }) });
      await succeed(
        folder,
        resolve("node_modules/.bin/tsc"),
        "index.ts",
        "--noEmit",
        "--strict",
        "--skipLibCheck",
        "--target",
        "es2022",
        "--module",
        module,
      );
      const { ops } = await project.succeed("up");
      expect(readFileSync(join(folder, "index.js"), "utf8")).toContain(loading);
      expect(Object.values(ops)).toEqual(Array(7).fill(op));
    }
  },
);

test("an example that is copied elsewhere installs, and compiles with TypeScript 6, as the template does", async () => {
  const folder = scratch();
  const filter = (path: string) => !/node_modules|package-lock/.test(path);
  cpSync("examples/stack", folder, { recursive: true, filter });
  await install(folder);
  expect(Object.values((await new Project(folder).succeed("preview")).ops)).toEqual(Array(7).fill("create"));

  await install(folder, "--save-dev", "typescript@~6.0");
  for (const project of ["examples/stack", "examples/policy-repo", "cli/templates"]) {
    for (const file of ["index.ts", "tsconfig.json"]) cpSync(join(project, file), join(folder, file));
    await succeed(folder, process.execPath, "node_modules/typescript/bin/tsc", "--noEmit");
  }
});

test("the engine's example runs outside the checkout, with its types checked and without Pulumi", async () => {
  const folder = scratch();
  const filter = (path: string) => !/node_modules|package-lock|\.simulator|engine.build/.test(path);
  cpSync("examples/engine", folder, { recursive: true, filter });
  await install(folder);
  expect(existsSync(join(folder, "node_modules/@pulumi"))).toBe(false);

  const first = await run("npm", ["start", "--silent"], { cwd: folder });
  expect(first).toMatchObject({ code: 0, stderr: "" });
  expect(first.stdout).toMatch(
    /valid[^]*rate-limit input vlan-id 100 99992032 8388608[^]*pe1: applied\nVoice gets priority 7 and drop precedence 0/,
  );
  expect(await succeed(folder, process.execPath, "build/index.js")).toContain("pe1 needs 0 commands.\npe1: unchanged");

  // The manual's programs compile against the published types too.
  const programs = [...readFileSync("docs/tasks/engine.md", "utf8").matchAll(/```ts\n(.*?)```/gs)].map(
    ([, code]) => code,
  );
  writeFiles(folder, { "index.ts": programs.join("\n") });
  await succeed(folder, process.execPath, "node_modules/typescript/bin/tsc", "--noEmit");
});
