import { NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { FlowSpec } from "../../../schema/resources/traffic.js";
import { specFrom } from "../../flags/typed-specs.js";

const EXAMPLE = "--offer vlan=100,priority=5,rate=50Mbps";

const keyFor = (written: string): string =>
  written === "dp" ? "dropPrecedence" : written.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

export function parseOffer(text: string): FlowSpec {
  const where = `--offer ${quote(text)}`;
  const words = new Map<string, string>();
  for (const pair of text.split(",").filter((each) => each.trim() !== "")) {
    const [, written, value] = /^([^=]+)=(.+)$/.exec(pair.trim()) ?? [];
    if (written === undefined || value === undefined)
      throw new NetironError("INVALID_VALUE", `${where}: ${quote(pair)} is not key=value.`, `Write it as ${EXAMPLE}.`);
    const key = keyFor(written.trim());
    if (words.has(key))
      throw new NetironError("DUPLICATE_KEY", `${where} has ${key} twice.`, "Give each flow an --offer of its own.");
    words.set(key, value.trim());
  }
  return specFrom("FlowSpec", Object.fromEntries(words), where);
}
