import { messageOf, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { keysOf, plan } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { Link } from "../link.js";
import { type Attention, needsAttention } from "./outcome.js";
import { verify } from "./verify.js";

const TRIES = 2;

/** Whether the startup configuration has these objects as they are running. */
export async function compareWithStartup(
  link: Link,
  running: RunningConfig,
  keys: readonly string[],
): Promise<"saved" | "unsaved" | "unreadable"> {
  const startup = await link.readStartup();
  if (!startup) return "unreadable";
  const unsaved = new Set(keysOf(plan(startup.qos, running.qos)));
  return keys.some((key) => unsaved.has(key)) ? "unsaved" : "saved";
}

/** A lost connection may have been a reload. A save would then store the old state, and be reported as a success. */
async function requireStillRunning(link: Link, running: RunningConfig, keys: readonly string[]): Promise<void> {
  const { mismatches } = verify(await link.read(), running.qos, keys);
  if (mismatches.length === 0) return;
  const message = ["The change was gone before it was saved, as after a reload.", ...mismatches].join(" ");
  throw new NetironError("CHANGE_LOST", message);
}

/**
 * Sends `write memory`, and returns the problem if the save is not confirmed. We have no sample of a failed save, so
 * after any reply but the known one, the startup configuration decides.
 */
async function saveOnce(link: Link, running: RunningConfig, keys: readonly string[]): Promise<string | undefined> {
  const session = await link.session();
  const { isConfirmed, said } = await session.save();
  if (isConfirmed) return undefined;
  const verdict = await compareWithStartup(link, running, keys);
  if (verdict === "saved") return undefined;
  const answer = said.length > 0 ? `"${said.join(" / ")}"` : "nothing";
  const startup = verdict === "unreadable" ? "cannot be read" : "lacks the change";
  return `The router answered ${quote("write memory")} with ${answer}, and its startup configuration ${startup}.`;
}

/**
 * Saves the running configuration. Returns nothing once these objects are saved, and a call for attention if that
 * cannot be confirmed. Throws `CHANGE_LOST` if the router no longer has them.
 */
export async function save(
  link: Link,
  running: RunningConfig,
  keys: readonly string[],
): Promise<Attention | undefined> {
  const problems = new Set<string>();
  let isKnownToRun = link.isConnected;
  for (let attempt = 0; attempt < TRIES; attempt++) {
    try {
      if (!isKnownToRun) await requireStillRunning(link, running, keys);
      isKnownToRun = true;
      const problem = await saveOnce(link, running, keys);
      if (problem === undefined) return undefined;
      problems.add(problem);
    } catch (error) {
      if (error instanceof NetironError && error.code === "CHANGE_LOST") throw error;
      problems.add(messageOf(error));
    }
    if (!link.isConnected) isKnownToRun = false;
  }
  const state = isKnownToRun
    ? "The change is running, but two tries to save it were not confirmed."
    : "The change was read back, and the connection ended before its save was confirmed. It is not known whether the router has saved it, nor whether it still runs it: a reload loses it.";
  return needsAttention(link, [state, ...problems].join(" "), ["write memory"]);
}
