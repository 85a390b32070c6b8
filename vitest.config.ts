import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { defineConfig } from "vitest/config";
import writeFileAtomic from "write-file-atomic";
import { builtModuleSource } from "./scripts/built-module.js";
import { putToolsOnPath } from "./scripts/tools/cache.js";

putToolsOnPath();

// The source needs `#built`, also where nothing is built. In node_modules, it is loaded without being transformed.
const built = resolve("node_modules/.cache/pulumi-netiron/built.mjs");
mkdirSync(dirname(built), { recursive: true });
writeFileAtomic.sync(built, builtModuleSource());

const SLOW = "test/**/*.slow.test.ts";
const SYSTEM = "test/**/*.system.test.ts";

// Tests on the Pulumi engine start many processes; the limits only catch a hang.
const shared = { alias: { "#built": built }, testTimeout: 300_000, hookTimeout: 300_000 };
const fromSource = { ...shared, env: { FROM_SOURCE: "true" } };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...fromSource, name: "unit", include: ["test/**/*.test.ts"], exclude: [SLOW, SYSTEM] } },
      { test: { ...fromSource, name: "slow", include: [SLOW] } },
      { test: { ...shared, name: "system", include: [SYSTEM] } },
    ],
    coverage: {
      include: ["{schema,provider,sdk,cli,simulator}/**/*.ts"],
      exclude: ["cli/templates", "**/*.d.ts"],
      reporter: ["text-summary", "html"],
      reportsDirectory: "build/coverage",
    },
  },
});
