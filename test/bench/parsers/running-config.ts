import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { PAGER_PROMPT } from "../../../schema/policy/text.js";
import type { Shape } from "../harness/scaling.js";
import { linesOf, runOf } from "../inputs/text.js";
import { configAround, configShapes } from "./config-shapes.js";
import { LONG_LINE } from "./support.js";

function shape(name: string, size: number, make: (size: number) => string): Shape {
  return {
    name,
    size,
    prepare(size) {
      const text = make(size);
      return { run: () => parseRunningConfig(text, { file: "pe1.cfg" }).qos.objects.size, expected: 1 };
    },
  };
}

export const runningConfigShapes: readonly Shape[] = [
  ...configShapes.map(({ name, size, body }) => shape(name, size, (size) => configAround(body(size)))),
  shape("long QoS lines that are not understood", LONG_LINE, (length) =>
    configAround(`interface ethernet 1/2\n${linesOf(10, () => ` rate-limit input ${runOf("what ", length)}`)}`),
  ),
];

const logAfter = (earlier: string): string =>
  `SSH@pe1#show logging\n${earlier}\nSSH@pe1#show running-config\n${configAround("hostname pe1")}SSH@pe1#`;

const longLines = (name: string, unit: string): Shape =>
  shape(name, LONG_LINE, (length) => logAfter(linesOf(10, () => `${runOf(unit, length)}x`)));

export const terminalLogShapes: readonly Shape[] = [
  longLines("long lines of colours", "\x1b[1;32ma"),
  longLines("long lines of unfinished escapes", "\x1b]0;\x1b[1;"),
  longLines("long lines of backspaces", "ab\b"),
  longLines("long lines of carriage returns", "a\r"),
  longLines("long lines of timestamps", "[09:41:07] "),
  longLines("long lines of pagers", PAGER_PROMPT),
  longLines("long lines of prompts", "SSH@pe1(config"),
  shape("many commands", 10_000, (count) => logAfter(linesOf(count, () => "SSH@pe1#show clock\n09:41"))),
];
