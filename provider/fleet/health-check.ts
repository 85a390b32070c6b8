import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { type Diagnostic, messageOf } from "../../schema/diagnostics/diagnostics.js";
import { firstFew } from "../../schema/values/collections.js";
import { CHECK_TIMEOUT_SECONDS } from "../../schema/values/run-limits.js";
import { isPasswordVariable } from "../device/transport/credentials.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions } from "./api/options.js";

const MOST_NAMED = 5;
/** For the last output of a check that has ended. A program that it left running may hold its pipes for ever. */
const LAST_WORDS_MS = 200;
const HAS_GROUPS = process.platform !== "win32";

function withoutPasswords(line: string): string {
  const secrets = Object.entries(process.env).filter(([name, value]) => isPasswordVariable(name) && value);
  return secrets.reduce((text, [, secret = ""]) => text.replaceAll(secret, "(hidden)"), line);
}

/** Says how the command failed. The names reach it only through its environment, so they are never read as code. */
async function run(
  command: string,
  devices: readonly string[],
  options: ApplyOptions,
  call: Call,
): Promise<string | undefined> {
  const { checkTimeout = CHECK_TIMEOUT_SECONDS, signal } = options;
  const env = { ...process.env, NETIRON_DEVICES: devices.join(" ") };
  // In a process group of its own, so that what it has started ends with it.
  const child = spawn(command, { shell: true, env, detached: HAS_GROUPS, stdio: ["ignore", "pipe", "pipe"] });
  const streams = [child.stdout, child.stderr];
  for (const input of streams)
    createInterface({ input }).on("line", (line) => call.emit({ type: "checkOutput", line: withoutPasswords(line) }));
  const closed = new Promise((resolve) => child.on("close", resolve));

  let isLate = false as boolean;
  const kill = (): void => {
    try {
      if (child.pid !== undefined) process.kill(HAS_GROUPS ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has just ended.
    }
  };
  const timer = setTimeout(() => {
    isLate = true;
    kill();
  }, checkTimeout * 1000);
  signal?.addEventListener("abort", kill);
  try {
    const [code, killedBy] = (await once(child, "exit")) as [number | null, string | null];
    await Promise.race([closed, sleep(LAST_WORDS_MS)]);
    if (code === 0) return undefined;
    if (isLate) return `did not end within ${checkTimeout} s`;
    return code === null ? `was ended by ${String(killedBy)}` : `exited with ${code}`;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", kill);
    for (const stream of streams) stream.destroy();
  }
}

/** Runs the user's check, if there is one. The error never quotes the command, which may hold a token. */
export async function checkHealth(
  devices: readonly string[],
  options: ApplyOptions,
  call: Call,
): Promise<Diagnostic | undefined> {
  if (options.check === undefined) return undefined;
  const after = `The check after ${firstFew(devices, MOST_NAMED)}`;
  const interrupted: Diagnostic = { severity: "error", code: "INTERRUPTED", message: `${after} was interrupted.` };
  const isAborted = (): boolean => options.signal?.aborted === true;
  if (isAborted()) return interrupted;
  call.emit({ type: "check", devices });
  const failure = await run(options.check, devices, options, call).catch(
    (error: unknown) => `could not be run (${messageOf(error)})`,
  );
  if (failure === undefined) return undefined;
  if (isAborted()) return interrupted;
  const hint =
    options.onFailure === "rollback"
      ? "The routers that this run has changed are taken back next."
      : 'No further router is changed, and those that were stay so. "netiron rollback" takes them back.';
  const ofLimit = failure.startsWith("did not end") ? " --check-timeout raises the limit." : "";
  return { severity: "error", code: "CHECK_FAILED", message: `${after} ${failure}.`, hint: hint + ofLimit };
}
