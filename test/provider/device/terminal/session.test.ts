import { Duplex } from "node:stream";
import { expect, test } from "vitest";
import { findRefusal } from "../../../../provider/device/terminal/phrases.js";
import { forms } from "../../../../schema/resources/command-forms.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { baseConfig } from "../../../support/lab.js";
import { linkTo, read } from "../../../support/policy.js";

const config = baseConfig.replace(
  " enable\n",
  ` enable\n${Array.from({ length: 60 }, (_, index) => ` rate-limit input vlan-id ${index + 1} 8144 100\n`).join("")}`,
);
const command = (text: string, mode = ["interface ethernet 1/1"]) => ({ mode, text, form: forms.policer });

/** Hands the router's output over in pieces of this size, each in a turn of its own. */
function inPieces(terminal: Duplex, bytes: number) {
  async function* pieces() {
    for await (const chunk of terminal)
      for (let at = 0; at < chunk.length; at += bytes) yield Buffer.from(chunk).subarray(at, at + bytes);
  }
  return Duplex.from({ readable: Duplex.from(pieces()), writable: terminal });
}

test.each([1, 7, 4096])(
  "the dialogue holds in pieces of %i bytes, with a pager that cannot be turned off",
  async (bytes) => {
    const router = new SimulatedRouter({ config });
    router.fault = (line) => (/^(terminal length|skip-page)/.test(line) ? "refuse" : undefined);
    const link = linkTo(router, { stream: () => inPieces(router.openTerminal(), bytes) });
    const running = await link.read();
    expect([...running.qos.objects.keys()]).toEqual([...read(router).qos.objects.keys()]);
    expect(running.qos.objects.size).toBe(60);
    await expect((await link.session()).configure([command("rate-limit input nonsense")])).rejects.toMatchObject({
      code: "COMMAND_REFUSED",
    });
  },
);

test.each(["password", "user-and-password", "none", "automatic"] as const)(
  "enable of the kind %s leads to the configuration",
  async (enable) => {
    const router = new SimulatedRouter({ platform: "ces" });
    const link = linkTo(router, {
      stream: () => router.openTerminal({ enable, username: "netops", enablePassword: "any" }),
    });
    expect((await link.read()).hardware.platform).toBe("ces");
  },
);

test("a banner that waits for Enter is answered", async () => {
  const router = new SimulatedRouter();
  let terminal: Duplex | undefined;
  const stream = new Duplex({
    read() {},
    write(chunk, _, done) {
      if (terminal) terminal.write(chunk);
      else {
        this.push("\r\n");
        terminal = router.openTerminal().on("data", (data) => this.push(data));
      }
      done();
    },
  });
  stream.push("Authorised use only #\r\nPress <Enter> to accept and continue the login process....");
  expect((await linkTo(router, { stream: () => stream }).read()).hardware.platform).toBe("mlx");
});

test("nothing is typed into a mode that was not entered", async () => {
  const router = new SimulatedRouter();
  router.fault = (line) => (line.startsWith("interface") ? "ignore" : undefined);
  const session = await linkTo(router).session();
  await expect(session.configure([command("qos pcp decode-policy 7P1D")])).rejects.toMatchObject({
    code: "COMMAND_REFUSED",
  });
  expect(router.activity.commands.join()).not.toContain("7P1D");
});

test.each(["policy-map x\nreload", "policy-map a?b", 'policy-map "a', "policy-map \x1a"])(
  "%j is never typed",
  async (text) => {
    const router = new SimulatedRouter();
    const session = await linkTo(router).session();
    await expect(session.configure([command(text, [])])).rejects.toMatchObject({ code: "UNSAFE_COMMAND" });
    expect(router.activity.commands).not.toContain("configure terminal");
  },
);

test("refusals are told from remarks", () => {
  const refusals = [
    "Invalid input -> x",
    "Ambiguous input -> s",
    "Incomplete command.",
    "Not authorized to execute this command.",
    "Error: no",
    "error - no",
    "%Error no",
  ];
  for (const line of refusals) expect(findRefusal(["", line])).toBe(line);
  const remarks = [
    "Warning: 2 user(s) already in config mode.",
    "Warning - ACL not found",
    "Average rate is adjusted to 8144 bits per second",
  ];
  expect(findRefusal(remarks)).toBeUndefined();
});
