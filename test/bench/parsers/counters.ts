import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { rateLimitCounters } from "../../../provider/stats/kinds/policers.js";
import { parseOutput } from "../../../provider/stats/read.js";
import type { Shape } from "../harness/scaling.js";
import { listOf, runOf } from "../inputs/text.js";
import { configAround, LAST_POLICER } from "./config-shapes.js";
import { LONG_LINE, orCode } from "./support.js";

const METER = ["Fwd: 10 Drop: 20 bytes", "Re-mark: 0 Total: 30 bytes"];
const REFUSED = (): string => "UNKNOWN_LAYOUT";

function shape(
  name: string,
  size: number,
  policers: (size: number) => string[],
  rows: (size: number) => unknown,
): Shape {
  return {
    name,
    size,
    prepare(size) {
      const queries = rateLimitCounters.queries(parseRunningConfig(configAround("!"), { file: "pe1.cfg" }), {});
      const [query] = "status" in queries ? [] : queries;
      if (!query) throw new Error("The router has no counters of policers.");
      const lines = ["interface e 1/1", ...policers(size)];
      return { run: () => orCode(() => parseOutput(query, lines).length), expected: rows(size) };
    },
  };
}

export const counterShapes: readonly Shape[] = [
  shape(
    "many policers",
    10_000,
    (count) => listOf(count, (vlan) => [`rate-limit input vlan-id ${vlan} 8144 64000`, ...METER]).flat(),
    (count) => count,
  ),
  shape(
    "a long line of blanks",
    LONG_LINE,
    (length) => [runOf(" ", length) + LAST_POLICER, ...METER],
    () => 1,
  ),
  shape("a long line of numbers", LONG_LINE, (length) => [`rate-limit input ${runOf("1 ", length)}x`], REFUSED),
  shape("a long line of digits", LONG_LINE, (length) => [`rate-limit input ${runOf("1", length)}x`], REFUSED),
  shape(
    "a long counter",
    LONG_LINE,
    (length) => [LAST_POLICER, `Fwd: ${runOf("1", length)} Drop: 20 bytes`, "Re-mark: 0"],
    REFUSED,
  ),
];
