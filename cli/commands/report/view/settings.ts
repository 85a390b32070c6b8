import { expandRange, parseVlanRange } from "../../../../schema/values/vlans.js";
import { dscpNamesIn, findable } from "./filter/findable.js";
import { type Content, markup } from "./markup.js";

/** As in `vlan 100`, and in a VLAN group's `vlan 3 5 to 7`. */
function vlansIn(block: string): number[] {
  const lists = [...block.matchAll(/^ *vlan ([\d to]+)/gm)].map(([, list = ""]) => list).join(" ");
  return (lists.match(/\d+(?: to \d+)?/g) ?? []).flatMap((written) => {
    const range = parseVlanRange(written);
    return range ? expandRange(range) : [];
  });
}

/** The filter finds a line together with the lines that are indented under it. */
export function settingsSection(lines: readonly string[]): Content {
  if (lines.length === 0) return false;
  const blocks = lines
    .join("\n")
    .split(/\n(?! )/)
    .map((block) => {
      const words = block.split("\n").flatMap((line) => [line.trim(), ...dscpNamesIn(line)]);
      return markup`<div${findable({ words, vlans: vlansIn(block) })}>${block}</div>`;
    });
  return markup`<div class="card settings">${blocks}</div>`;
}
