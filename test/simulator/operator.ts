import { once } from "node:events";
import type { Duplex } from "node:stream";
import { expect } from "vitest";
import { SimulatedRouter, type RouterOptions, type TerminalOptions } from "../../simulator/router.js";

const WAITS_FOR_INPUT = /(SSH@[^\r\n]*[>#]|Password:|User Name:|Control-c)$/;
const REFUSAL = /^(Error|Invalid input|Ambiguous input|Incomplete command)/m;

/** Someone at a terminal. */
export class Operator {
  prompt = "";
  readonly closed: Promise<unknown>;
  private received = "";

  constructor(readonly stream: Duplex) {
    stream.on("data", (chunk: Buffer) => (this.received += chunk.toString()));
    this.closed = new Promise((resolve) => stream.once("close", resolve));
  }

  /** Sends keys, and returns the raw output up to the point where the router waits. */
  async press(keys: string, until = WAITS_FOR_INPUT): Promise<string> {
    if (keys !== "") this.stream.write(keys);
    while (!until.test(this.received)) await once(this.stream, "data");
    const output = this.takeOutput();
    this.prompt = output.split("\n").at(-1) ?? "";
    return output;
  }

  takeOutput(): string {
    const output = this.received;
    this.received = "";
    return output;
  }

  /** Returns the reply without its echo and prompt. */
  async send(line: string): Promise<string> {
    return (await this.press(`${line}\r`)).split("\r\n").slice(1, -1).join("\n");
  }

  /** Sends lines that must be accepted, and returns their messages. */
  async run(...lines: string[]): Promise<string[]> {
    const messages: string[] = [];
    for (const line of lines) {
      const reply = await this.send(line);
      expect(reply, line).not.toMatch(REFUSAL);
      if (reply !== "") messages.push(reply);
    }
    return messages;
  }

  /** Sends a line that must be refused and must change nothing. */
  async refused(line: string, reason: string | RegExp): Promise<void> {
    const before = await this.send("show running-config");
    const reply = await this.send(line);
    expect(reply, line).toMatch(REFUSAL);
    expect(reply, line).toMatch(reason);
    expect(await this.send("show running-config")).toBe(before);
  }

  /** The running configuration's lines that match. */
  async lines(pattern: string): Promise<string[]> {
    return (await this.send(`show running-config | include ${pattern}`)).split("\n").filter(Boolean);
  }
}

export async function logIn(router: SimulatedRouter, options: TerminalOptions = {}): Promise<Operator> {
  const operator = new Operator(router.openTerminal(options));
  await operator.press("");
  return operator;
}

/** An operator in global configuration mode, without the pager. */
export async function configuring(on: SimulatedRouter | RouterOptions = {}): Promise<Operator> {
  const operator = await logIn(on instanceof SimulatedRouter ? on : new SimulatedRouter(on), { enable: "automatic" });
  await operator.run("terminal length 0", "configure terminal");
  return operator;
}
