import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const folders = [
  "schema",
  "features",
  "dialect",
  "plan",
  "analysis",
  "device",
  "selftest",
  "stats",
  "pulumi",
  "sdk",
  "simulator",
  "cli",
];

/** What each layer may import besides itself. docs/architecture.md says why. */
const layers = {
  schema: [],
  "provider/features": ["schema"],
  "provider/dialect": ["schema", "features"],
  "provider/plan": ["schema", "features", "dialect"],
  "provider/analysis": ["schema", "features"],
  "provider/device": ["schema", "features", "dialect", "plan", "simulator"],
  "provider/selftest": ["schema", "features", "dialect", "plan", "device"],
  "provider/stats": ["schema", "features", "device"],
  "provider/pulumi": ["schema", "features", "dialect", "plan", "analysis", "device"],
  sdk: ["schema", "features", "dialect", "plan", "device", "pulumi"],
  simulator: ["schema"],
  launcher: [],
  cli: ["schema", "features", "dialect", "plan", "analysis", "device", "selftest", "stats", "simulator"],
};

function layerRules([layer, allowed]) {
  const forbidden = folders.filter((folder) => !layer.endsWith(folder) && !allowed.includes(folder));
  const patterns = [{ regex: `^\\..*/(${forbidden.join("|")})/`, message: `${layer} may not import this layer.` }];
  if (layer === "simulator") {
    patterns.push({
      regex: "/schema/(?!hardware/catalogue\\.js$)",
      message: "The simulator shares only the hardware catalogue.",
    });
  }
  if (layer !== "sdk") {
    patterns.push({ regex: "^@pulumi/", allowTypeImports: true, message: "Only the SDK loads Pulumi." });
  }
  return { files: [`${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["{schema,provider,sdk,cli,simulator,scripts}/**/*.ts"],
    ignores: ["cli/templates/**"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  Object.entries(layers).map(layerRules),
);
