// The command is bundled, since Node takes longer to find and link hundreds of modules than most commands take to run.
// It is split at each `import()`, so that a run compiles only the parts that it needs.
// Only our own code is in it. Packages come from node_modules, so that a user's update reaches them.
import { chmodSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { types } from "node:util";
import { build, type Plugin } from "rolldown";

const [FOLDER, COMMAND] = ["dist/bin", "netiron.cjs"];

/** Nearly every run needs these, and calls them too often to go through a getter. */
const LOADED_AT_START = ["commander", "yaml"];

const NAMES = { function: true, class: true };

const FACADE = "\0facade:";
const GETTERS = "\0getters:";

/** A CommonJS module with a getter for each export of the package. The first one that is read loads the package. */
function gettersSource(name: string, exports: readonly string[]): string {
  const loaded = `(loaded ??= require(${JSON.stringify(name)}))`;
  const isEsm = types.isModuleNamespaceObject(createRequire(import.meta.url)(name));
  const getter = (key: string): string =>
    `get ${key}() { return ${loaded}${key !== "default" || isEsm ? `.${key}` : ""}; }`;
  return `let loaded; module.exports = { __esModule: true, ${exports.map(getter).join(", ")} };`;
}

/** A plain external would be required at the top of the bundle, whichever command runs. */
const loadOnFirstUse: Plugin = {
  name: "load-on-first-use",
  resolveId: {
    filter: { id: /^[^./#]/ },
    handler(id, importer) {
      if (importer === undefined || id.startsWith("\0")) return id.startsWith("\0") ? id : undefined;
      const isPlain = isBuiltin(id) || LOADED_AT_START.includes(id) || importer.startsWith(GETTERS);
      return isPlain ? { id, external: true } : FACADE + id;
    },
  },
  load: {
    filter: { id: /^\0(facade|getters):/ },
    async handler(id) {
      const name = id.slice(id.indexOf(":") + 1);
      const exports = Object.keys((await import(name)) as object).filter((key) => /^[a-z]\w*$/i.test(key));
      if (id.startsWith(GETTERS)) return gettersSource(name, exports);
      // Imported directly, the getters' module itself would be taken for the default export.
      return `export { ${exports.join(", ")} } from ${JSON.stringify(GETTERS + name)};`;
    },
  },
};

export async function bundleCommand(): Promise<void> {
  await build({
    input: "cli/main.ts",
    platform: "node",
    plugins: [loadOnFirstUse],
    // No part may require the command's own file, which Node can know under the name of a link.
    preserveEntrySignatures: "strict",
    output: {
      dir: FOLDER,
      cleanDir: true,
      entryFileNames: COMMAND,
      chunkFileNames: "parts/[name]-[hash].cjs",
      format: "cjs",
      strict: true,
      // Less text is read sooner, and `const [a, b] = [x, y]` no longer runs an iterator. Functions keep their names for
      // stack traces, and lines stay short, since Node prints the whole line of a crash.
      minify: {
        compress: { keepNames: NAMES },
        mangle: { toplevel: false, keepNames: NAMES },
        codegen: { removeWhitespace: false },
      },
      comments: false,
      sourcemap: true,
      sourcemapExcludeSources: true,
      // Before any package is loaded. Node 20 has no such cache.
      intro: ({ isEntry }) => (isEntry ? 'require("node:module").enableCompileCache?.();' : ""),
    },
  });
  // npm sets the mode only when it links the command, not after each build.
  chmodSync(`${FOLDER}/${COMMAND}`, 0o755);
}
