import { Duplex } from "node:stream";
import pMap from "p-map";
import { describe, expect, test } from "vitest";
import { Link } from "../../../../provider/device/link.js";
import { Reply } from "../../../../provider/device/terminal/reply.js";
import { SimulatedRouter, type TerminalOptions } from "../../../../simulator/router.js";
import { syslogPlaces } from "../../../../simulator/terminal/syslog.js";
import { baseConfig, withLines } from "../../../support/lab.js";
import { linkTo } from "../../../support/policy.js";
import { applyOver, expectApplied } from "./terminal-lab.js";

const MESSAGE = "SYSLOG: <14>Feb  7 17:32:08 Error: 192.0.2.9 not found at SSH@pe1.lab#\r\n";
const config = `ver V5.6.0T163
module 1 ni-mlx-8-port-10g-m
vlan 100
 tagged ethe 1/1
hostname pe1.lab
username admin password 8 $1$hashed-s3cret
interface ethernet 1/1
 port-name SSH@pe1.lab#
 enable
interface ethernet 1/2
 rate-limit input 8144000 123456
${Array.from({ length: 8 }, (_, index) => `vlan ${index + 2}`).join("\n")}`;

/** A terminal whose output is rewritten on its way. */
function rewritten(router: SimulatedRouter, rewrite: (text: string) => string[], options?: TerminalOptions) {
  const terminal = router.openTerminal(options);
  const stream = new Duplex({ read() {}, write: (chunk, _, done) => terminal.write(chunk, done) });
  terminal.on("data", (chunk) => rewrite(String(chunk)).forEach((piece) => stream.push(piece)));
  return stream;
}

describe.each([
  ["on a line of its own", `\r\n${MESSAGE}`],
  ["without a line break before it", MESSAGE],
])("a syslog message %s", (_, message) => {
  async function applyWithMessageAt(place: number) {
    const router = new SimulatedRouter({ config });
    const first = router.runningConfig();
    let passed = 0;
    const insert = (text: string) => {
      const at = place - passed;
      passed += text.length;
      // The output stops where the message ends as a prompt does, and again after the message.
      return at >= 0 && at < text.length ? [text.slice(0, at) + message.slice(0, -2), "\r\n", text.slice(at)] : [text];
    };
    const { adapter } = linkTo(router, { stream: () => rewritten(router, insert, { refusesPagingCommands: true }) });
    const heard: string[] = [];
    const link = new Link(adapter, (_, line) => heard.push(line));
    const outcome = await applyOver(link);

    expect(outcome, `at byte ${place}`).toMatchObject({ status: "applied", warnings: [] });
    expectApplied(router, first);
    expect(heard.join(""), `at byte ${place}`).not.toContain("s3cret");
    return { lines: outcome.running.lines.map(({ text, isIndented }) => [text, isIndented]), length: passed };
  }

  test("changes nothing, at whichever byte of the dialogue it comes", { timeout: 900_000 }, async () => {
    const { lines, length } = await applyWithMessageAt(-1);
    expect(length).toBeGreaterThan(2000);
    const check = async (place: number) => expect((await applyWithMessageAt(place)).lines).toEqual(lines);
    // Side by side, since a message in a prompt makes a run wait before it presses Enter.
    await pMap(Array(length).keys(), check, { concurrency: 64 });
  });

  test("that cuts every read at one place is an error, and never a guess", async () => {
    const router = new SimulatedRouter({ config });
    const cut = (text: string) => [text.replace(" 8144000 123", `$&${message}`)];
    await expect(applyOver(linkTo(router, { stream: () => rewritten(router, cut) }))).rejects.toMatchObject({
      code: "NOISY_TERMINAL",
    });
    expect(router.activity.commands).not.toContain("configure terminal");
  });

  test("does not hide a refusal by cutting it", async () => {
    const router = new SimulatedRouter({ config });
    router.fault = (line) => (line.startsWith("rate-limit") ? "refuse" : undefined);
    const cut = (text: string) => [text.replace("\nErr", `$&${message}`)];
    expect(await applyOver(linkTo(router, { stream: () => rewritten(router, cut) }))).toMatchObject({
      status: "undone",
      failure: { code: "COMMAND_REFUSED", message: expect.stringContaining("Error: the command was refused") },
    });
  });

  test("does not make the rest of a port's name the prompt", async () => {
    const router = new SimulatedRouter({ config });
    let isCut = false;
    const cut = (text: string) => {
      if (isCut || !text.includes("port-name")) return [text];
      isCut = true;
      return text.replace("port-name ", `$&${message}`).split(/(?<=#)/);
    };
    const session = await linkTo(router, { stream: () => rewritten(router, cut) }).session();
    const lines = await session.show("show running-config interface");
    expect(lines).toEqual(expect.arrayContaining([" port-name SSH@pe1.lab#", " rate-limit input 8144000 123456"]));
  });
});

test.each(syslogPlaces)("a message %s in every reply leaves each read exact", async (place) => {
  const router = new SimulatedRouter({ config: baseConfig });
  const first = router.runningConfig();
  const link = linkTo(router, { stream: () => router.openTerminal({ syslog: [place], pieceBytes: 7 }) });
  expect(await applyOver(link)).toMatchObject({ status: "applied" });
  expectApplied(router, first);
  for (let count = 0; count < 10; count++) {
    expect(`${(await (await link.session()).show("show running-config")).join("\n")}\n`).toBe(router.runningConfig());
  }
});

test("a name or a banner that quotes a message is read as it stands", async () => {
  const quoting = baseConfig.replace("port-name SSH@pe1.lab#", "port-name see SYSLOG: link down");
  const router = new SimulatedRouter({ config: withLines("banner motd $\nFeb  7 17:32:08:I:moved\n$", quoting) });
  const session = await linkTo(router).session();
  expect(`${(await session.show("show running-config")).join("\n")}\n`).toBe(router.runningConfig());
});

test("the second half of a warning is no refusal", () => {
  const rows = [{ text: "Warning - ACL ", message: MESSAGE }, { text: "not found" }];
  expect(new Reply(rows, "SSH@pe1.lab#")).toMatchObject({ lines: ["Warning - ACL not found"], refusal: undefined });
});

test("a configuration that stops short is an error, without waiting for the timeout", async () => {
  const router = new SimulatedRouter({ config });
  const stream = () => rewritten(router, (text) => [text.replace("\r\nend\r\n", "\r\n")]);
  await expect(linkTo(router, { stream, timeoutMs: 3_600_000 }).read()).rejects.toMatchObject({ code: "SHORT_READ" });
});

test("a long line whose echo the router shortens is still answered", async () => {
  const router = new SimulatedRouter({ config });
  const first = router.runningConfig();
  const stream = () => rewritten(router, (text) => [text.replace(/^rate-limit input/, "$")]);
  expect(await applyOver(linkTo(router, { stream }))).toMatchObject({ status: "applied" });
  expectApplied(router, first);
});
