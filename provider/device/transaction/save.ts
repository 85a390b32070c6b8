import { messageOf, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { keysOf, plan } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { Link } from "../link.js";
import { type Attention, needsAttention } from "./outcome.js";
import { verify } from "./verify.js";

const TRIES = 2;

/** Whether the startup configuration has these objects as they are running. Undefined if it cannot be read. */
export async function isSaved(
  link: Link,
  running: RunningConfig,
  keys: readonly string[],
): Promise<boolean | undefined> {
  const startup = await link.readStartup();
  const unsaved = startup && new Set(keysOf(plan(startup.qos, running.qos)));
  return unsaved && !keys.some((key) => unsaved.has(key));
}

/** A connection that was lost may have been a reload, after which a save would keep the old state, and pass for ours. */
async function findLoss(
  link: Link,
  running: RunningConfig,
  keys: readonly string[],
): Promise<NetironError | undefined> {
  const { mismatches } = verify(await link.read(), running.qos, keys);
  const message = ["The change was gone before it was saved, as after a reload.", ...mismatches].join(" ");
  return mismatches.length > 0 ? new NetironError("CHANGE_LOST", message) : undefined;
}

/** Why the change is not known to be saved. No failure of a save has been captured, so the reply alone never tells. */
async function saveOnce(link: Link, running: RunningConfig, keys: readonly string[]): Promise<string | undefined> {
  const { isConfirmed, said } = await (await link.session()).save();
  const verdict = isConfirmed || (await isSaved(link, running, keys));
  if (verdict) return undefined;
  const answer = said.length > 0 ? `"${said.join(" / ")}"` : "nothing";
  const startup = verdict === undefined ? "cannot be read" : "lacks the change";
  return `The router answered ${quote("write memory")} with ${answer}, and its startup configuration ${startup}.`;
}

/** Resolves to nothing once these objects are saved, and throws if the router no longer has them. */
export async function save(
  link: Link,
  running: RunningConfig,
  keys: readonly string[],
): Promise<Attention | undefined> {
  const problems = new Set<string>();
  let isKnownToRun = link.isConnected;
  for (let attempt = 0; attempt < TRIES; attempt++) {
    let loss: NetironError | undefined;
    try {
      loss = isKnownToRun ? undefined : await findLoss(link, running, keys);
      isKnownToRun = true;
      const problem = loss ? loss.message : await saveOnce(link, running, keys);
      if (problem === undefined) return undefined;
      problems.add(problem);
    } catch (error) {
      problems.add(messageOf(error));
    }
    if (loss) throw loss;
    isKnownToRun &&= link.isConnected;
  }
  const state = isKnownToRun
    ? "The change is running, but two tries to save it were not confirmed."
    : "The change was read back, and the connection ended before its save was confirmed. It is not known whether the router has saved it, nor whether it still runs it: a reload loses it.";
  return needsAttention(link, [state, ...problems].join(" "), ["write memory"]);
}
