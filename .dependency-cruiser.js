// Who may import whom. Type-only and dynamic imports count. docs/architecture.md gives the reasons.

/** The parts of the source, by path. A folder ends in a slash. */
const paths = {
  schema: "schema/",
  hardwareCatalogue: "schema/hardware/catalogue.ts",
  model: "provider/model/",
  features: "provider/features/",
  config: "provider/config/",
  review: "provider/review/",
  plan: "provider/plan/",
  analysis: "provider/analysis/",
  device: "provider/device/",
  fleet: "provider/fleet/",
  pulumi: "provider/pulumi/",
  stats: "provider/stats/",
  statsIndex: "provider/stats/index.ts",
  selftest: "provider/selftest/",
  selftestIndex: "provider/selftest/index.ts",
  engine: "provider/engine.ts",
  sdk: "sdk/",
  cli: "cli/",
  simulator: "simulator/",
  simulatorIndex: "simulator/index.ts",
  scripts: "scripts/",
};

const upToFeatures = ["schema", "model", "features"];
const upToPlan = [...upToFeatures, "config", "review", "plan"];
const upToDevice = [...upToPlan, "device"];

/** What each layer may import besides itself. */
const layers = {
  schema: [],
  model: ["schema"],
  features: ["schema", "model"],
  config: upToPlan,
  review: upToPlan,
  plan: upToPlan,
  analysis: upToFeatures,
  device: [...upToPlan, "simulator"],
  fleet: [...upToDevice, "analysis", "stats"],
  pulumi: [...upToDevice, "analysis"],
  stats: [...upToDevice, "analysis"],
  selftest: [...upToDevice, "fleet"],
  engine: [...upToDevice, "analysis", "fleet"],
  sdk: [...upToPlan, "pulumi"],
  cli: ["schema", "engine", "statsIndex", "selftestIndex", "simulatorIndex"],
  simulator: ["hardwareCatalogue"],
  scripts: Object.keys(paths),
};

const MOVE_IT_DOWN = "Move what both sides need into a layer that both may import, or let the caller pass it in.";

/** The way out, where it is not MOVE_IT_DOWN. */
const waysOut = {
  cli: "The command only parses flags and prints. Do the work under provider, and export it from provider/engine.ts.",
  simulator: "The simulator checks the provider, so it must not share its mistakes. Write the logic again here.",
  scripts: "If a script needs a helper of the tests, move the helper into scripts.",
};

const within = (parts) => parts.map((part) => `^${paths[part].replaceAll(".", "\\.")}`);
const PACKAGES = "(^|/)node_modules/";
const PULUMI = "(^|/)node_modules/@pulumi/";
const SOURCE = "^(schema|provider|sdk|cli|simulator)/";
const UNLISTED = { pathNot: [...within(Object.keys(layers)), PACKAGES] };
const LIST_IT =
  "This file is in no layer. Move it into one, or add its folder to the tables in .dependency-cruiser.js.";

const layerRules = Object.entries(layers).map(([layer, allowed]) => {
  const visible = [...new Set([layer, ...allowed])];
  return {
    name: `layer-${layer}`,
    comment: `${paths[layer]} may import only ${visible.map((part) => paths[part]).join(", ")}. ${waysOut[layer] ?? MOVE_IT_DOWN}`,
    from: { path: within([layer]) },
    to: { pathNot: [...within(visible), PACKAGES], dependencyTypesNot: ["core"], couldNotResolve: false },
  };
});

const otherRules = [
  {
    name: "no-circle",
    comment: "These files import each other in a circle. Move what they share into the lower one, or into a third.",
    from: {},
    to: { circular: true },
  },
  {
    name: "feature-through-its-index",
    comment: "A feature's files are its own. Export the name from the feature's index.ts, and import it from there.",
    from: { pathNot: "^provider/features/[^/]+/" },
    to: { path: "^provider/features/[^/]+/", pathNot: "^provider/features/[^/]+/index\\.ts$" },
  },
  {
    name: "other-feature-through-its-index",
    comment:
      "Export the name from the other feature's index.ts, or move it to provider/model if many features need it.",
    from: { path: "^provider/features/([^/]+)/" },
    to: {
      path: "^provider/features/[^/]+/",
      pathNot: ["^provider/features/$1/", "^provider/features/[^/]+/index\\.ts$"],
    },
  },
  {
    name: "simulator-through-its-adapter",
    comment: "The provider must treat the simulator as any router. Reach it through a Link, which opens the adapter.",
    from: { path: within(["device"]), pathNot: "^provider/device/transport/simulated-adapter\\.ts$" },
    to: { path: within(["simulator"]) },
  },
  {
    name: "only-the-sdk-loads-pulumi",
    comment:
      "The command and the engine must run without Pulumi installed. Use `import type`, or move the code to sdk.",
    from: { path: SOURCE, pathNot: within(["sdk"]) },
    to: { path: PULUMI, dependencyTypesNot: ["type-only"] },
  },
  {
    name: "only-installed-packages",
    comment: "Users do not get this package. Add it to `dependencies` in package.json, or do without it.",
    from: { path: SOURCE },
    to: { path: PACKAGES, dependencyTypesNot: ["npm", "npm-peer"] },
  },
  {
    name: "no-unresolved-import",
    comment: "This import leads nowhere, so no rule can check it. Correct the path, or install the package.",
    from: {},
    to: { couldNotResolve: true },
  },
  { name: "unlisted-folder", comment: LIST_IT, from: UNLISTED, to: {} },
  { name: "unlisted-file", comment: LIST_IT, from: { ...UNLISTED, orphan: true }, to: {} },
];

/** @type {import("dependency-cruiser").IConfiguration} */
export default {
  forbidden: [...layerRules, ...otherRules].map((rule) => ({ severity: "error", ...rule })),
  options: {
    exclude: "^cli/templates/",
    doNotFollow: { path: PACKAGES },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    // "types" comes first, so that `#built` leads to its declaration and the check needs no build.
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["types", "import", "node", "default"] },
    skipAnalysisNotInRules: true,
  },
};
