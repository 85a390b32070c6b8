import { invalidInput, Refusal, refuse } from "../errors.js";

type Filter = (lines: readonly string[]) => readonly string[];

/** Separates a `show` command from its `| include`, `| exclude` or `| begin`. */
export function splitFilter(line: string): { command: string; filter?: Filter } {
  const bar = line.indexOf("|");
  if (bar < 0 || !/^\s*sh(ow?)?\s/i.test(line)) return { command: line };
  return { command: line.slice(0, bar), filter: parseFilter(line.slice(bar + 1).trim()) };
}

function parseFilter(text: string): Filter {
  const [, word = "", source = ""] = /^(\S*)\s*(.*)$/.exec(text) ?? [];
  const kind = ["include", "exclude", "begin"].find((keyword) => keyword.startsWith(word.toLowerCase()));
  if (kind === undefined) throw invalidInput(text);
  if (source === "") throw new Refusal("Incomplete command.");

  const pattern = compile(source);
  if (kind !== "begin") return (lines) => lines.filter((line) => pattern.test(line) === (kind === "include"));
  return (lines) => {
    const start = lines.findIndex((line) => pattern.test(line));
    return start < 0 ? [] : lines.slice(start);
  };
}

function compile(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch {
    return refuse(`${source} is not a valid regular expression`);
  }
}
