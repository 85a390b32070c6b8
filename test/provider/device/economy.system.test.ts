import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { gatherWrites } from "../../../provider/device/transport/gather-writes.js";
import { Screen } from "../../../provider/device/terminal/screen.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { baseConfig, startLab, withLines } from "../../support/lab.js";
import { linkTo } from "../../support/policy.js";
import { netiron } from "../../support/process.js";
import { scratch } from "../../support/scratch.js";

// What a run costs, in lines, reads, writes and modules. Nothing here is timed.

const LOGIN = ["enable", "terminal length 0", "show version"];

test("among 2,000 policers, one change costs its own lines, two reads and a save, and none costs one read", async () => {
  const ports = ["2/11", "2/12", "2/13", "2/14"];
  const vlans = Array.from({ length: 500 }, (_, index) => index + 1);
  const blockOf = (port: string) =>
    [`interface ethernet ${port}`, ...vlans.map((vlan) => ` rate-limit input vlan-id ${vlan} 8144 64000`)].join("\n");
  const lab = await startLab({ config: withLines(ports.map(blockOf).join("\n")) });
  const rateLimits = Object.fromEntries(
    ports.flatMap((port) =>
      vlans.map((vlan) => {
        const rate = port === "2/12" && vlan === 250 ? "16288bps" : "8144bps";
        return [`${port}-${vlan}`, { port, direction: "input", vlan, rate, burst: "64kbit" }];
      }),
    ),
  );
  const cwd = scratch({ "p.yaml": JSON.stringify({ version: 1, devices: { pe1: { ...lab.device, rateLimits } } }) });
  async function received() {
    expect(await netiron(["apply", "p.yaml", "--yes"], { cwd, env: lab.env })).toMatchObject({ code: 0 });
    return lab.router.activity.commands.splice(0);
  }

  expect(await received()).toEqual([
    ...[...LOGIN, "show running-config", "show configuration", "configure terminal", "interface ethernet 2/12"],
    ...["no rate-limit input vlan-id 250 8144 64000", "rate-limit input vlan-id 250 16288 64000"],
    ...["exit", "end", "show running-config", "write memory"],
  ]);
  expect(await received()).toEqual([...LOGIN, "show running-config"]);
  expect(lab.router.activity).toMatchObject({ connections: 2, configReads: 3, saves: 1 });
});

test("a configuration that is as it was is read again, and not parsed again", async () => {
  const router = new SimulatedRouter({ config: baseConfig });
  const link = linkTo(router);
  const first = await link.read();
  expect(await link.readStartup()).toBe(first);
  expect(await link.read()).toBe(first);
  expect(router.activity.configReads).toBe(2);

  router.configure(["qos queue-type 3 wred enable"]);
  expect([(await link.read()).qos.objects.size, (await link.readStartup())?.qos.objects.size]).toEqual([1, 0]);
});

test.each([
  ["text", "x", true],
  ["a message that ends as the prompt does", "SYSLOG: ", false],
])("a long line of %s that comes byte by byte stays whole, and only its end is searched", (_, start, isOpen) => {
  const line = `${start}${"y".repeat(5000)}\rSSH@pe1#`;
  const screen = new Screen({ onLine() {}, onPager() {} });
  let longest = 0;
  for (const byte of line) {
    screen.receive(byte);
    longest = Math.max(longest, screen.openLines[0]?.text.length ?? 0);
  }
  expect(longest).toBeLessThan(2000);
  expect(screen.openLines.map(({ text }) => text)).toEqual(isOpen ? ["SSH@pe1#"] : []);

  screen.receive("\r\n");
  for (const byte of `${"z".repeat(5000)}\r\n`) screen.receive(byte);
  expect(screen.rows.at(-1)).toEqual({ text: "z".repeat(5000) });
});

test("the pieces of a packet leave in one write", async () => {
  const stream = gatherWrites(new PassThrough());
  for (const piece of ["length ", "body ", "tag"]) stream.write(piece);
  expect(String(await new Promise((resolve) => stream.once("data", resolve)))).toBe("length body tag");
});

test.each([
  { command: "validate p.yaml", loads: false },
  { command: "plan p.yaml --running r.cfg", loads: false },
  { command: "plan p.yaml", loads: true },
])("$command loads ssh2: $loads", async ({ command, loads }) => {
  const lab = await startLab();
  const cwd = scratch({
    "p.yaml": JSON.stringify({ version: 1, devices: { pe1: lab.device } }),
    "r.cfg": baseConfig,
    "spy.mjs": `import { writeFileSync } from "node:fs";
      import { createRequire } from "node:module";
      process.on("exit", () => writeFileSync("loaded", Object.keys(createRequire(import.meta.url).cache).join()));`,
  });
  const env = { ...lab.env, NODE_OPTIONS: `--import ${pathToFileURL(join(cwd, "spy.mjs"))}` };
  expect(await netiron(command.split(" "), { cwd, env })).toMatchObject({ code: 0 });
  const loaded = readFileSync(join(cwd, "loaded"), "utf8");
  expect([/node_modules.ssh2/.test(loaded), loaded.includes("@pulumi")]).toEqual([loads, false]);
});
