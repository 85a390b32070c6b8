// The second half of the build, after `tsc`: compiles the validators, and bundles the library and the command. Node would
// take longer to find, compile and link their hundreds of modules than most commands take to run.
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { isBuiltin } from "node:module";
import { defineConfig, type InputOptions, type Plugin } from "rolldown";
import { builtModuleSource } from "./built-module.js";
import { licenceNotices } from "./licence-notices.js";

const BUILT = "#built";

/** These stay in node_modules: few runs need them, and ssh2 has native parts and gets security fixes of its own. */
const LEFT_OUT = ["ssh2", "tar", "ajv", "write-file-atomic"];

const LAUNCHER = "dist/bin/netiron.cjs";
const WARM_UP = "build/warm-up.cjs";
const WARM_UP_RUNS = [
  "validate examples/policy-repo/policies",
  "plan examples/policy-repo/policies --device pe1 --running examples/router.cfg",
];

const builtModule: Plugin = {
  name: "built-module",
  resolveId: (id) => (id === BUILT ? id : undefined),
  load: (id) => (id === BUILT ? builtModuleSource() : undefined),
};

/** Pulumi stores the shim's source, which must not change with the bundler. */
const shimAsCompiled: Plugin = {
  name: "shim",
  resolveId: (id) => (id === "./shim.js" ? { id: "../sdk/shim.js", external: "absolute" } : undefined),
};

/** A plain external is required at the top of the bundle, whichever command runs. */
const lazyExternals: Plugin = {
  name: "lazy-externals",
  resolveId(id, importer) {
    if (!isBuiltin(id) && !LEFT_OUT.includes(id)) return undefined;
    return importer?.startsWith("\0") ? { id, external: true } : `\0lazy:${id}`;
  },
  load: (id) => (id.startsWith("\0lazy:") ? `module.exports = require("${id.slice("\0lazy:".length)}");` : undefined),
};

/** What `BundledCommand` loads: one function, in ASCII, which needs no decoding. */
const asciiFunction: Plugin = {
  name: "ascii-function",
  generateBundle(_, files) {
    const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(files)) {
      if (file.type !== "chunk") continue;
      file.code = `(function (exports, require, __filename) {${file.code.replace(/[\x80-\uffff]/g, escape)}\n});\n`;
    }
  },
};

/** npm sets the mode only when it links the command, not after each build. */
const executable: Plugin = { name: "executable", writeBundle: () => chmodSync(LAUNCHER, 0o755) };

const warmUp: Plugin = {
  name: "warm-up",
  writeBundle() {
    for (const run of WARM_UP_RUNS) execFileSync(process.execPath, [WARM_UP, ...run.split(" ")], { stdio: "pipe" });
  },
};

// Without the condition `node`, yaml is its portable build, which does not look at `process.env` for each token.
const forNode: InputOptions = { platform: "node", resolve: { conditionNames: ["import", "default"] } };

export default defineConfig([
  { input: BUILT, plugins: [builtModule], output: { file: "dist/built.js" } },
  {
    ...forNode,
    input: { index: "sdk/index.ts", provider: "provider/pulumi/index.ts" },
    external: [...LEFT_OUT, "@pulumi/pulumi"],
    plugins: [builtModule, shimAsCompiled, licenceNotices("LICENCES.txt")],
    output: { dir: "dist/lib", cleanDir: true, comments: false },
  },
  {
    ...forNode,
    input: "cli/main.ts",
    plugins: [builtModule, lazyExternals, asciiFunction, licenceNotices("LICENCES.txt")],
    output: {
      dir: "dist/bin",
      cleanDir: true,
      entryFileNames: "command.cjs",
      format: "cjs",
      strict: true,
      codeSplitting: false,
      comments: false,
    },
  },
  { input: "cli/launcher/main.ts", platform: "node", plugins: [executable], output: { file: LAUNCHER, format: "cjs" } },
  { input: "scripts/warm-up.ts", platform: "node", plugins: [warmUp], output: { file: WARM_UP, format: "cjs" } },
]);
