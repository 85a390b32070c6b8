import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { start } from "../support/process.js";
import { scratch } from "../support/scratch.js";

/** The port that the page shows. The simulator takes a free one in its place. */
const SHOWN_PORT = "2222";
const QUESTION = "[y/N] ";

const quietNpm = {
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
  // If the install went wrong, npx must fail, and not fetch a package of that name.
  npm_config_yes: "false",
};

/** Someone who follows a page at a terminal. Each method returns what that person would see. */
export class Reader {
  /** The commands that did not exit with 0. */
  readonly failures: { command: string; code: number; output: string }[] = [];
  private readonly env: Record<string, string> = { ...quietNpm, NO_COLOR: "1" };
  private port = SHOWN_PORT;
  private lastCode = 0;

  constructor(private cwd: string) {}

  /** `shown` is the output that the page has for the command. It holds what the reader types in reply. */
  async enter(command: string, shown = ""): Promise<string> {
    const [, folder] = /^cd (\S+)$/.exec(command) ?? [];
    const [, name, value] = /^export (\w+)=(\S+)$/.exec(command) ?? [];
    if (folder) this.cwd = resolve(this.cwd, folder);
    if (name) this.env[name] = value;
    if (folder || name) return "";

    const output = await this.run(command.replaceAll(SHOWN_PORT, this.port), shown);
    return output.replaceAll("\r\n", "\n").replace(new RegExp(`\\b${this.port}\\b`, "g"), SHOWN_PORT);
  }

  /** Makes the edit that a diff shows. Its old lines must be in the file. */
  edit(file: string, diff: string) {
    const side = (otherSide: RegExp) => diff.replace(otherSide, "").replace(/^./gm, "");
    const [before, after] = [side(/^\+.*\n/gm), side(/^-.*\n/gm)];
    const path = join(this.cwd, file);
    const text = readFileSync(path, "utf8");
    expect(text).toContain(before);
    writeFileSync(path, text.replace(before, after));
  }

  private run(command: string, shown: string) {
    if (command.startsWith("npx netiron sim ")) return this.serve(command);
    if (command.startsWith("ssh ")) return this.logIn(command, shown);
    return this.answer(command, shown);
  }

  /** Both streams go to one pipe, so that they keep the order that a terminal shows. */
  private begin(command: string, options: { env?: Record<string, string>; input?: string; detached?: boolean } = {}) {
    const script = `exec 2>&1; (exit ${this.lastCode}); ${command}`;
    return start("sh", ["-c", script], { ...options, cwd: this.cwd, env: { ...this.env, ...options.env } });
  }

  private async finish(command: string, { done }: ReturnType<typeof start>) {
    const { code, output } = await done;
    this.lastCode = code;
    if (code !== 0) this.failures.push({ command, code, output });
    return output;
  }

  /** A terminal echoes the answer to a question, and a pipe does not. */
  private async answer(command: string, shown: string) {
    const reply = shown.split(QUESTION)[1]?.split("\n")[0];
    const input = reply === undefined ? "" : `${reply}\n`;
    const output = await this.finish(command, this.begin(command, { input }));
    return output.replace(QUESTION, QUESTION + input);
  }

  private async serve(command: string) {
    const { child, printed, done } = this.begin(command.replace(SHOWN_PORT, "0"), { detached: true });
    const hasEnded = () => child.exitCode !== null;
    onTestFinished(async () => {
      if (!hasEnded()) process.kill(-child.pid!, "SIGTERM");
      await done;
    });
    const listening = () => /listening on 127\.0\.0\.1:(\d+)\n/.exec(printed.stdout);
    await vi.waitUntil(() => listening() ?? hasEnded(), { timeout: 120_000 });
    expect(listening(), printed.stdout).not.toBeNull();
    this.port = listening()![1];
    return printed.stdout;
  }

  /** Types what follows each of the router's prompts on the page. */
  private logIn(command: string, shown: string) {
    const password = this.env.NETIRON_PASSWORD;
    const typed = [...shown.matchAll(/^SSH@\S+?[>#](.*)|^Password:/gm)].map(([, line]) => line ?? password);
    const askPass = join(scratch(), "askpass");
    writeFileSync(askPass, '#!/bin/sh\necho "$NETIRON_PASSWORD"\n', { mode: 0o700 });
    // As at a terminal, and without the developer's own settings or keys.
    const atTerminal = command.replace("ssh ", "ssh -tt -F none -o PubkeyAuthentication=no ");
    const env = { SSH_ASKPASS: askPass, SSH_ASKPASS_REQUIRE: "force" };
    return this.finish(command, this.begin(atTerminal, { env, input: `${typed.join("\n")}\n` }));
  }
}
