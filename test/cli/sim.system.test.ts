import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ssh2 from "ssh2";
import { expect, onTestFinished, test, vi } from "vitest";
import { CLI, netiron, start } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { Operator } from "../simulator/operator.js";

async function serve(...args: string[]): Promise<number> {
  const sim = start(process.execPath, [CLI, "sim", "--port", "0", "--quirk", "enable-automatic", ...args]);
  onTestFinished(() => void sim.child.kill());
  await Promise.race([once(sim.child.stdout, "data"), sim.done]);
  expect(sim.printed.stdout, sim.printed.stderr).toMatch(/^listening/);
  return Number(/:(\d+)/.exec(sim.printed.stdout)?.[1]);
}

async function atPort(port: number): Promise<Operator> {
  const client = new ssh2.Client();
  onTestFinished(() => void client.destroy());
  const operator = await new Promise<Operator>((resolve, reject) => {
    client.on("error", reject);
    client.on("ready", () =>
      client.shell((error, channel) => (error ? reject(error) : resolve(new Operator(channel)))),
    );
    client.connect({ host: "127.0.0.1", port, username: "netops", password: "any" });
  });
  await operator.press("");
  await operator.run("terminal length 0", "configure terminal", "interface ethernet 1/1");
  return operator;
}

function fileWith(text: string): string {
  const file = join(scratch(), "spellings.yaml");
  writeFileSync(file, text);
  return file;
}

test("takes named spellings, the manual's file and a JSON file", async () => {
  const manual =
    /```yaml\n(version: 1\nrules:[^`]*)```/.exec(readFileSync("docs/reference/simulator.md", "utf8"))?.[1] ?? "";
  const json = JSON.stringify({ version: 1, rules: [{ in: "port", usual: "priority {p}", indent: 3 }] });
  const operator = await atPort(
    await serve(...["dp", fileWith(manual), fileWith(json)].flatMap((each) => ["--spelling", each])),
  );
  await operator.run("dp 2", "priority 4", "queue-shaper 7 rate=10000k");
  expect(await operator.lines("dp|prio|shaper")).toEqual([" dp 2", "   priority 4", " queue-shaper 7 rate=10000k"]);
});

test("takes faults with operands, a side effect and a halt", async () => {
  const faults = ["answer=Cannot add\\nRL/Port: Errno(9):rate-limit", "stall=20:priority 4", "halt:write memory"];
  const port = await serve("--side-effect", "drop-queue-shapers", ...faults.flatMap((fault) => ["--fault", fault]));
  const operator = await atPort(port);
  expect(await operator.send("rate-limit input 8144 100")).toBe("Cannot add\nRL/Port: Errno(9)");
  await operator.run("priority 4", "qos shaper 8333", "qos shaper priority 1 8333", "no qos shaper 8333");
  expect(await operator.lines("priority|rate-limit")).toEqual([" priority 4"]);
  operator.stream.write("write memory\r");
  await operator.closed;
  await expect(atPort(port)).rejects.toThrow(/before handshake|ECONNRESET|EPIPE/);
});

test.each([
  ["version: 2\nrules: []", /:1:1[^]*Upgrade/],
  ["rules: []", /version is missing/],
  ["version: 1\nrule: []", /:2:1[^]*list of "rules"/],
  ["version: 1\nrules: [", /spellings.yaml:2/],
  [
    "version: 1\nrules:\n  - in: port\n    usual: qos shaper {rate}\n    printed: shape {speed}",
    /:5:5[^]*"usual" lacks|"usual" lacks[^]*:5:5/,
  ],
])("refuses the file %j", async (text, message) => {
  const result = await netiron(["sim", "--port", "0", "--spelling", fileWith(text)]);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});

test.each([
  ["--spelling", "shaper", /neither a file nor a known spelling[^]*shaper-rate/],
  ["--fault", "stall=soon:x", /stall=MS/],
  ["--side-effect", "fire", /drop-queue-shapers/],
])("refuses %s %s", async (flag, value, message) => {
  expect(await netiron(["sim", flag, value])).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});

test("says when its state file, and not --config, gives the router", async () => {
  const args = [CLI, "sim", "--port", "0", "--config", "examples/router.cfg", "--state", join(scratch(), "r.json")];
  for (const isTold of [false, true]) {
    const { child, printed, done } = start(process.execPath, args);
    onTestFinished(() => void child.kill());
    await vi.waitUntil(() => printed.stdout.includes("listening"), { timeout: 60_000 });
    child.kill();
    expect((await done).stderr.includes("Delete that file to start from examples/router.cfg again.")).toBe(isTold);
  }
});
