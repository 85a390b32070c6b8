import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { filesIn } from "./tarball.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** The build's own tarball, which `init` also writes. package.system.test.ts compares it with that of `npm pack`. */
const shipped = filesIn("examples/stack/pulumi-netiron.tgz");

const pathsIn = (field: object | string): string[] =>
  typeof field === "string" ? [posix.normalize(field)] : Object.values(field).flatMap(pathsIn);
const entryPoints = pathsIn([manifest.exports, manifest.bin, manifest.imports["#built"].default]);

const importsOf = (file: string) =>
  [...readFileSync(file, "utf8").matchAll(/(?:from |import[ (]|require\()"([\w@.][\w@./-]*)"/g)].map(
    ([, name]) => name!,
  );

test("the package holds what its exports and its command lead to, the manual and the templates, and nothing else", () => {
  const needed = new Set([...entryPoints, `${manifest.bin.netiron}.map`, "README.md"]);
  for (const file of needed) {
    if (!/\.(c?js|d\.ts)$/.test(file)) continue;
    if (file.endsWith(".cjs") && existsSync(`${file}.map`)) needed.add(`${file}.map`);
    for (const name of importsOf(file).filter((each) => each.startsWith("."))) {
      needed.add(posix.join(file, "..", file.endsWith(".d.ts") ? name.replace(/js$/, "d.ts") : name));
    }
  }
  expect(shipped.filter((file) => !/^(docs|cli\/templates)\//.test(file)).sort()).toEqual([...needed].sort());
  expect(shipped.filter((file) => /^dist\/(cli|scripts)\//.test(file))).toEqual([]);
});

test("the shipped code loads each dependency, and no other package", () => {
  const loaded = shipped
    .filter((file) => /^dist\/.*\.c?js$/.test(file))
    .flatMap((file) => [
      ...readFileSync(file, "utf8").matchAll(/(?:^import .*? from |import\(|require\()"([@\w][^":]*)"/gm),
    ])
    .map(([, name]) => /^(@[^/]+\/)?[^/]+/.exec(name!)![0])
    .filter((name) => !isBuiltin(name) && name !== manifest.name);
  expect(new Set(loaded)).toEqual(new Set(Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })));
});
