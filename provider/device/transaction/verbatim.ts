import type { CommandForm } from "../../../schema/resources/command-forms.js";
import type { Dialect } from "../../config/dialect/dialect.js";
import { blockOf, fit, opposite } from "../../config/dialect/shapes.js";
import { type Command, isSafeToType, type Mode } from "../../model/command.js";
import { blockId, type PlacedLine, withHeaders } from "../../config/config-diff.js";
import { HIDDEN } from "../terminal/terminal-log.js";

// Commands in the router's own words. It boots from the text that it prints, so it should take each line of it.

const form: CommandForm = {
  syntax: "any line, as the router printed it",
  support: { chassis: "yes", fixed: "yes" },
  evidence: "inferred",
  source: "a router boots from its own text",
};

/** A line in another unit, or with its numbers swapped, would be taken and would set something else. */
function meansWhatItSays({ mode, text, printed }: PlacedLine, dialect: Dialect): boolean {
  const block = blockOf(mode);
  const ours = fit(block, text);
  const spelling = ours && dialect.spellingOf(ours.shape);
  if (!spelling) return true;
  return !spelling.prints?.hasScale && !spelling.takes?.hasScale && !fit(block, printed[0] ?? "");
}

function isTypeable({ printed }: PlacedLine): boolean {
  return printed.every((text) => isSafeToType(text) && !text.includes(HIDDEN));
}

/** A header that is still there is entered as a plan enters it. */
function modeOf(line: PlacedLine, missing: ReadonlySet<PlacedLine>, dialect: Dialect): Mode {
  const ours = line.mode.length > 0 ? blockId(line.mode).split("\n") : [];
  const typed = dialect.spell([{ mode: ours, form }])[0]?.mode ?? ours;
  const headers = withHeaders(line.parent).reverse();
  return headers.map((header, depth) => (missing.has(header) ? header.printed[0] : typed[depth]) ?? header.text);
}

export function mayRetype(line: PlacedLine, dialect: Dialect): boolean {
  return line.printed.length === 1 && isTypeable(line) && meansWhatItSays(line, dialect);
}

/** In the order in which the router printed them, which is one that it can take. */
export function retyping(vanished: readonly PlacedLine[], dialect: Dialect): Command[] {
  const missing = new Set(vanished);
  const parents = new Set(vanished.map(({ parent }) => parent));
  return vanished
    .filter((line) => withHeaders(line).every((each) => !missing.has(each) || mayRetype(each, dialect)))
    .map((line): Command => {
      const [mode, text = ""] = [modeOf(line, missing, dialect), line.printed[0]];
      const isHeader = parents.has(line) || fit(blockOf(line.mode), line.text)?.shape.line.opens !== undefined;
      return isHeader ? { mode: [...mode, text], form } : { mode, text, form };
    });
}

/** Last line first, and a block as a whole. */
export function removing(appeared: readonly PlacedLine[], dialect: Dialect): Command[] {
  const fresh = new Set(appeared);
  return appeared
    .filter((line) => isTypeable(line) && !withHeaders(line.parent).some((header) => fresh.has(header)))
    .map((line) => ({ mode: modeOf(line, new Set(), dialect), text: opposite(line.printed[0] ?? ""), form }))
    .reverse();
}
