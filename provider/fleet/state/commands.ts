import type { Policy } from "../../../schema/policy/load-policy.js";
import { shellWord } from "../../../schema/values/device-lists.js";

/** A command for a hint, in quotes, as a shell takes it. */
export function commandFor({ paths }: Pick<Policy, "paths">, verb: string, flag?: string, value = ""): string {
  const ofFlag = flag === undefined ? "" : ` ${flag} ${shellWord(value)}`;
  return `"netiron ${verb} ${shellWord(paths?.[0] ?? "POLICY")}${ofFlag}"`;
}
