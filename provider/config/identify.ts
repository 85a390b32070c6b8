// What a backup says of its router, found without parsing it: a run looks at every file, and parses only those it needs.
import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import { type Family, familyOf, type Platform } from "../../schema/hardware/catalogue.js";
import { findConfig } from "./find-config.js";

/** A NetIron's `ver` or `module` line, or its release in a collector's comment. */
const NETIRON =
  /(?:^|\s)(?:ver +(?:V?\d\S*T1[68]3|V\d[\d.]*[a-z]*)|module \d+ (?:ni|br)-\S+) *$|^!.{0,40}IronWare *: *Version +\S+T1[68]3\b/m;
/** The lines of `show version` and `show chassis` that the collectors keep as comments. */
const PLATFORM = /^! *(?:System Mode: *|(?:System|Chassis type): *NetIron )(MLX|XMR|CES|CER)/m;
const HOSTNAME_LINE = /^hostname +"?(.+?)"? *$/;

export const isNetIron = (text: string): boolean => NETIRON.test(text);

export const hasEnd = (text: string): boolean => /(?:^| )end *$/m.test(text);

export function familyIn(text: string): Family | undefined {
  const sign = NETIRON.exec(text)?.[0] ?? "";
  if (sign.includes("T183")) return "fixed";
  return /T163|module/.test(sign) ? "chassis" : undefined;
}

/** The platform that the comments name, unless the release or the modules belie them. */
export function platformIn(text: string): Platform | undefined {
  const named = PLATFORM.exec(text)?.[1]?.toLowerCase() as Platform | undefined;
  return named && [undefined, familyOf(named)].includes(familyIn(text)) ? named : undefined;
}

function hostnameAmong(lines: readonly string[]): string | undefined {
  const hostname = lines.flatMap((line) => HOSTNAME_LINE.exec(line)?.[1] ?? []).at(-1);
  // A copy, since a piece of a string keeps the whole in memory.
  return structuredClone(hostname);
}

export function hostnameIn(text: string, file: string): string | undefined {
  const mentions = text.match(/hostname/g)?.length ?? 0;
  const plain = text.match(/^hostname .*/gm) ?? [];
  if (mentions === 0 || (mentions === 1 && plain.length === 1)) return hostnameAmong(plain);
  // A banner may have such a line too, and a terminal's log has noise around it.
  try {
    return hostnameAmong(findConfig(text, file).lines.flatMap((line) => (line.indent === 0 ? line.text : [])));
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    return hostnameAmong(plain);
  }
}
