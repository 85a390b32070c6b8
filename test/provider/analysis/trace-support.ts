import type { Packet } from "../../../provider/analysis/packet.js";
import { trace } from "../../../provider/analysis/trace/index.js";
import { parseRunningConfig } from "../../../provider/config/running-config.js";

export const headers = { mlx: "ver V5.6.0T163\nmodule 1 ni-mlx-8-port-10g-m", cer: "ver V5.6.0T183" };
export type Family = keyof typeof headers;

export const block = (header: string, lines: string[]) => [header, ...lines.map((line) => ` ${line}`)].join("\n");
export const ingress = (...lines: string[]) => block("interface ethernet 1/1", lines);
export const egress = (...lines: string[]) => block("interface ethernet 1/2", lines);

export function routerOf(family: Family, ...blocks: string[]) {
  const router = parseRunningConfig([headers[family], ...blocks, "end\n"].join("\n!\n"), { file: "r.cfg" });
  const [problem] = [
    ...router.lineDiagnostics.filter(({ severity }) => severity === "error"),
    ...(router.surroundings?.unread ?? []),
  ];
  if (problem) throw new Error(`The test's configuration cannot be read: ${JSON.stringify(problem)}`);
  return router;
}

/** From 1/1 to 1/2. */
export function through(family: Family, blocks: string[], packet: Packet) {
  return trace(routerOf(family, ...blocks), { in: "1/1", out: "1/2", ...packet });
}

export function classIn(family: Family, blocks: string[], packet: Packet) {
  const { priority, dropPrecedence } = through(family, blocks, packet);
  return [priority, dropPrecedence];
}
