import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";

function namesIn(declarations: string) {
  const program = ts.createProgram([declarations], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(declarations)!)!;
  return checker.getExportsOfModule(module).map(({ name }) => name);
}

/** Each flag with whether it takes a value, and each of its choices. What a value is called may change. */
function flagsIn(help: string) {
  const options = help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(?: ([<[])\S+)?(.*(?:\n {3}.*)*)/gm);
  return [...options].flatMap(([, short, long, bracket = "", text]) => {
    const choices = /choices:((?:\s+"[^"]+",?)+)/.exec(text!)?.[1]?.match(/[^\s",]+/g) ?? [];
    const value = { "<": " VALUE", "[": " [VALUE]" }[bracket] ?? "";
    return [long + value, ...(short ? [short] : []), ...choices.map((choice) => `${long} ${choice}`)];
  });
}

/** What the built package in `root` offers, one entry for each path, export, type, command and flag. */
export function interfaceOf(root: string) {
  const manifest = join(root, "package.json");
  const { exports, bin, types } = JSON.parse(readFileSync(manifest, "utf8"));
  const valuesOf = (name: string) => Object.keys(createRequire(manifest)(name)).map((key) => `${name} exports ${key}`);
  const help = (...args: string[]) =>
    execFileSync(process.execPath, [join(root, bin.netiron), ...args, "--help"], { encoding: "utf8" });
  const commands = help().match(/(?<=^ {2})(?!help)[a-z]+(?= [[< ])/gm)!;
  return [
    ...Object.keys(exports).map((path) => `path ${path}`),
    ...["pulumi-netiron", "pulumi-netiron/provider"].flatMap(valuesOf),
    ...namesIn(join(root, types)).map((name) => `pulumi-netiron declares ${name}`),
    ...flagsIn(help()).map((flag) => `netiron ${flag}`),
    ...commands.flatMap((command) => flagsIn(help(command)).map((flag) => `netiron ${command} ${flag}`)),
  ].sort();
}
