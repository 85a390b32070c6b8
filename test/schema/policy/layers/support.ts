import { policySchema } from "#built";
import { validatePolicy } from "../../../../provider/review/review-policy.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { policyOf } from "../../../../schema/policy/load-policy.js";
import { YamlFile } from "../../../../schema/policy/yaml-file.js";

/** Each text starts with a line break, in whose place `version` goes. So its lines are numbered as they look. */
export function load(files: string | Record<string, string>) {
  const texts = Object.entries(typeof files === "string" ? { "a.yaml": files } : files);
  const policy = policyOf(texts.map(([file, text]) => new YamlFile(file, `version: 1${text}`, policySchema)));
  const diagnostics = validatePolicy(policy);
  const device = (name = "pe1") => policy.devices.find((each) => each.name === name)!;
  return {
    policy,
    diagnostics,
    device,
    entries: (name?: string) => device(name).declarations.map(({ name, spec }) => [name, spec]),
    errors: diagnostics.filter(isError).map(({ code, position }) => `${code} ${position?.file}:${position?.line}`),
  };
}
