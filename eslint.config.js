import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const RETURN_IT = "Code under provider and schema neither prints nor exits. Return a result, emit an event or throw.";
const TERMINAL = ["stdout", "stderr", "exit", "exitCode"];

// The import rules are in .dependency-cruiser.js.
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
  {
    files: ["{schema,provider}/**/*.ts"],
    rules: {
      "no-restricted-globals": ["error", { name: "console", message: RETURN_IT }],
      "no-restricted-properties": [
        "error",
        { object: "globalThis", property: "console", message: RETURN_IT },
        ...TERMINAL.map((property) => ({ object: "process", property, message: RETURN_IT })),
      ],
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: "^(node:)?console$", message: RETURN_IT },
            { regex: "^(node:)?process$", importNames: [...TERMINAL, "default"], message: RETURN_IT },
          ],
        },
      ],
    },
  },
);
