import { existsSync } from "node:fs";
import { join } from "node:path";
import { policySchema } from "#built";
import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { policyTexts } from "../../../schema/policy/policy-folder.js";
import { YamlFile } from "../../../schema/policy/yaml-file.js";
import { isRecord } from "../../../schema/resources/declaration.js";

const SETTINGS = "policies/settings.yaml";
const APPLY_PIPELINES = [".github/workflows/apply.yml", ".gitlab-ci.yml"];

function topLevelKeys(policies: string): string[] {
  try {
    const roots = policyTexts([policies]).map(({ file, text }) => new YamlFile(file, text, policySchema).value);
    return roots.filter(isRecord).flatMap((root) => Object.keys(root));
  } catch (error) {
    if (error instanceof NetironError && error.code === "NOT_A_POLICY") return [];
    throw error;
  }
}

/**
 * Fits the templates to a folder that has policies already. It gets no samples, which would be applied along with them,
 * and only the settings that it lacks, since each may be in one file.
 */
export function fitToPolicies(folder: string, files: Map<string, string>): Diagnostic[] {
  const policies = join(folder, "policies");
  if (!existsSync(policies)) return [];
  const [head = "", ...settings] =
    files
      .get(SETTINGS)
      ?.trimEnd()
      .split(/\r?\n\r?\n/) ?? [];
  for (const path of files.keys()) if (path.startsWith("policies/")) files.delete(path);

  const keys = topLevelKeys(policies);
  const missing = settings.filter((setting) => !keys.some((key) => setting.includes(`\n${key}:`)));
  // A pipeline that is there may have no right to push the state, and would fail from then on.
  const obstacle = [SETTINGS, ...APPLY_PIPELINES].find((path) => existsSync(join(folder, path)));
  if (obstacle === undefined && missing.length > 0) files.set(SETTINGS, `${[head, ...missing].join("\n\n")}\n`);
  if (obstacle === undefined || keys.includes("state")) return [];
  return [
    {
      severity: "warning",
      code: "STATE_NOT_ADDED",
      message: `The policies have no state, and init adds none, since ${obstacle} was there before.`,
      hint: 'Let the apply job push to the repo, and then add "state: { git: origin }" to one file of the policies.',
      position: { file: policies },
    },
  ];
}
