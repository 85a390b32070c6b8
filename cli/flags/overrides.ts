import { type Command, InvalidArgumentError, Option } from "commander";
import type { Override } from "../../provider/engine.js";
import { splitDeviceList } from "../../schema/values/device-lists.js";

const overrides = new Map([
  ["--allow-mass-removal", "allow a plan that is over both of those limits"],
  ["--allow-interruption", "allow a step that interrupts traffic, such as rebinding an HQoS tree"],
  ["--allow-rate-cut", "allow a rate to fall by more than the policy's guards do"],
  ["--overwrite-hand-changes", "overwrite what was changed on a router since it was last applied"],
  ["--outside-window", "change a router although its maintenance window is closed"],
]);

const HELP = `
An override holds for every device, unless it names some: --allow-rate-cut=pe1,ams-*`;

function addDevices(text: string, earlier: Override = []): Override {
  const names = splitDeviceList(text);
  // As from a shell variable that is not set, which must not come to mean every device.
  if (names.length === 0) throw new InvalidArgumentError('Name a device, or leave out the "=" to mean all of them.');
  return typeof earlier === "boolean" ? earlier : [...earlier, ...names];
}

function overrideOption(flag: string, description: string): Option {
  const option = new Option(`${flag} [devices]`, description).argParser(addDevices);
  // The help shows the form that means the same wherever it stands.
  option.flags = `${flag}[=devices]`;
  return option;
}

/** The words after the command's name that are no flag, and no value that a flag must have. */
function freeWords(command: Command, words: readonly string[]): { index: number; followsOverride: boolean }[] {
  const free = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? "";
    if (command.options.some(({ long, short, required }) => required && [long, short].includes(word))) index++;
    else if (!word.startsWith("-")) free.push({ index, followsOverride: overrides.has(words[index - 1] ?? "") });
  }
  return free;
}

/** In `apply --allow-interruption policies`, the word after the override is the policy, since no other word is. */
function withPolicyFirst(command: Command, unparsed: string[]): string[] {
  // The program has taken the operands that stand before the command's first flag.
  const words = command.parent?.args.slice(1) ?? unparsed;
  const free = freeWords(command, words);
  const [policy] = free;
  if (!policy || !free.every(({ followsOverride }) => followsOverride)) return unparsed;
  return [...words.slice(policy.index, policy.index + 1), ...words.toSpliced(policy.index, 1)];
}

export function withOverrides(command: Command): Command {
  for (const [flag, description] of overrides) command.addOption(overrideOption(flag, description));
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (unparsed) => parseOptions(withPolicyFirst(command, unparsed));
  return command.addHelpText("after", HELP);
}
