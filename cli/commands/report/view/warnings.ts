import { basename } from "node:path";
import type { Diagnostic } from "../../../../schema/diagnostics/diagnostics.js";
import { portsIn } from "../../../../schema/values/ports.js";
import { count } from "../../../output/text-layout.js";
import { findable } from "./filter/findable.js";
import { type Content, markup, type Markup } from "./markup.js";
import { folded, quiet } from "./parts.js";

const MOST_OPEN_WARNINGS = 5;

/** Only the file's name, so that the page is the same from any folder. */
function sourceOf({ subject, position }: Diagnostic): string {
  const place = position && basename(position.file) + (position.line === undefined ? "" : `:${position.line}`);
  return [subject, place].filter(Boolean).join(", ");
}

export function warningText({ code, message }: Diagnostic): Markup {
  return markup`<code class="warn">${code}</code>${message}`;
}

function warningRow(warning: Diagnostic): Markup {
  const { code, message, subject, hint } = warning;
  return markup`<div class="warning"${findable({ words: [code, subject, message], ports: portsIn(message) })}>
    ${warningText(warning)}
    <div>${quiet([hint, hint && " ", sourceOf(warning) && `(${sourceOf(warning)})`])}</div>
  </div>`;
}

export function warningsSection(warnings: readonly Diagnostic[]): Content {
  if (warnings.length === 0) return false;
  const list = markup`<div class="list">${warnings.map(warningRow)}</div>`;
  return warnings.length > MOST_OPEN_WARNINGS ? folded(count(warnings.length, "warning"), list) : list;
}
