import { join } from "node:path";
import { expect } from "vitest";
import { drift, importFleet, type ImportFleetOptions } from "../../../../provider/engine.js";
import { scratch } from "../../../support/scratch.js";

const HEAD = "!Current configuration:\n!\nver V5.8.0fT163\nmodule 1 ni-mlx-8-port-10g-m\nmodule 2 br-mlx-24-port-1gf-x";

export const backupOf = (hostname: string, ...lines: string[]) =>
  [HEAD, "!", `hostname ${hostname}`, ...lines, "!", "end", ""].join("\n");

export const policyMap = (name: string, cir = 99992032) => `policy-map ${name}\n cir ${cir} cbs 1048576\n!`;
export const port = (id: string, ...lines: string[]) => [`interface ethernet ${id}`, ...lines].join("\n ") + "\n!";

export const findings = ({ diagnostics }: { diagnostics: readonly { severity: string; code: string }[] }) =>
  diagnostics.filter(({ severity }) => severity !== "info").map(({ severity, code }) => `${severity} ${code}`);

/** Imports the backups, and has `drift --prune` compare the written policy with them. */
export async function imported(files: Record<string, string | Buffer>, options: ImportFleetOptions = {}) {
  const [running, out] = [scratch(files), join(scratch(), "qos")];
  const result = await importFleet(running, { out, ...options });
  const compared = await drift(out, { running, prune: true });
  expect(compared).toMatchObject({ ok: true, drifted: [], failed: [] });
  expect(compared.devices).toHaveLength(result.devices.length);
  const textOf = (file: string) => result.files.find(({ path }) => path === file)?.text;
  return { ...result, running, out, textOf };
}

const TARIFFS = ["BRONZE", "SILVER", "GOLD", "PLATINUM", "VOICE", "BUSINESS"];
const RATES = [19993520, 49996016, 99992032, 499992736, 1995280, 199992208];

const everywhere = (gold: number) => [
  ...TARIFFS.map((name, index) => {
    const cir = name === "GOLD" ? gold : RATES[index];
    return `policy-map ${name}\n cir ${cir} cbs 1048576 eir 9992688 ebs 524288 excess-dp 3\n!`;
  }),
  policyMap("ARP", 993568),
  "ip rate-limit arp policy-map ARP",
  "rl-cpu-copy 0 9992688",
  "qos-mapping",
  " pcp encode-map CORE",
  ...[5, 4, 3].map((priority) => `  priority ${priority} drop-precedence 0 to pcp-value ${priority - 1}`),
  "!",
  ...[0, 1, 2, 3].map((queue) => `qos queue-type ${queue} max-queue-size ${2048 * (queue + 1)}`),
  ...[0, 1].map((queue) => `qos queue-type ${queue} wred enable`),
  ...["1/7", "1/8"].map((id) =>
    port(id, "qos scheduler mixed 40 30 15 10 5", "qos shaper priority 7 1000000000", "qos pcp encode-policy CORE"),
  ),
];

/** Each edge router has its own customers, which share nothing but the tariffs. */
const edge = (number: number) => [
  "qos-mapping",
  " dscp decode-map CUSTOMER",
  ...[46, 34, 26, 18, 10].map((dscp, index) => `  dscp-value ${dscp} to priority ${5 - index} drop-precedence 0`),
  "!",
  ...["1/1", "1/2"].map((id, side) =>
    port(
      id,
      "qos dscp decode-policy CUSTOMER",
      "rate-limit input broadcast multicast 9992688 500000",
      ...Array.from({ length: 5 + ((number + side) % 4) }, (_, index) => {
        const tariff = TARIFFS[(number * 5 + index * (side + 1)) % TARIFFS.length];
        return `rate-limit input vlan-id ${number * 100 + side * 50 + index} policy-map ${tariff}`;
      }),
    ),
  ),
  port("2/1", "priority 6", "priority force", "qos shaper 100000000"),
];

/** Nine edge routers and three core routers, as Oxidized keeps them. On pe3, GOLD has 120 Mbit/s. */
export const carrierBackups = Object.fromEntries([
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((number) => [
    `edge/pe${number}.example.net`,
    backupOf(`pe${number}`, ...everywhere(number === 3 ? 119993696 : 99992032), ...edge(number)),
  ]),
  ...[1, 2, 3].map((number) => [`core/p${number}.example.net`, backupOf(`p${number}`, ...everywhere(99992032))]),
]) as Record<string, string>;
