import { InvalidArgumentError, Option } from "commander";
import { platforms } from "../../schema/hardware/catalogue.js";

export const POLICY = "a policy: a YAML file, or a folder of them";

/** For a flag that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function wholeNumber({ min, max }: { min: number; max: number }): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export const platformOption = (description: string): Option =>
  new Option("--platform <platform>", description).choices(platforms);

export const dialectOption = (): Option =>
  new Option("--dialect <file>", "a dialect file, for a router that spells lines its own way (default: the device's)");
