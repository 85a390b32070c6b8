import { NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { parseStored, type Start } from "../../device/transaction/recovery.js";
import { verify } from "../../device/transaction/verify.js";
import { isSameObject } from "../../model/object-kind.js";
import { holdingsIn, isOurs, type LastApplied, lastAppliedOf } from "../../review/last-applied.js";
import { changedKeys } from "../../review/reversal.js";
import type { DeviceRecord, RouterRecord, StoredJournal } from "./records.js";
import { StateJournal } from "./state-journal.js";
import { fromStored, NOTHING_APPLIED } from "./stored-applied.js";
import type { Store } from "./stores/store.js";

/** What the state has of one device, as it was when the call began. */
export class RouterMemory {
  readonly journal: StateJournal;
  readonly scope: string | undefined;

  /** After a rename, `record` has the old name. */
  constructor(
    private readonly store: Store,
    readonly name: string,
    readonly address: string,
    readonly record: RouterRecord | undefined,
  ) {
    this.journal = new StateJournal(store, record?.journal?.entry);
    this.scope = store.scope ?? record?.policy;
  }

  /** What is ours on the router. It catches up with a run that did not record its outcome. */
  recall(start: Start): LastApplied {
    const applied = fromStored(this.record?.applied ?? NOTHING_APPLIED, start.running.hardware, this.store);
    return this.record?.journal ? this.caughtUp(applied, this.record.journal, start) : applied;
  }

  /** How that run turns out to have ended. */
  earlierRun({ ofJournal }: Start): DeviceRecord["earlier"] {
    const journal = this.record?.journal;
    if (!journal || ofJournal === undefined || ofJournal === "part") return undefined;
    return { run: journal.run, status: ofJournal === "nothing" ? journal.ifNot : journal.ifMade };
  }

  /** Two policies with one record would each take the other's QoS for ceased. */
  refuseOtherPolicy(forget: string): void {
    const { record, scope, store } = this;
    if (record?.policy === undefined || record.policy === scope) return;
    const message = `The state in ${store.name} has this router for the policy in the folder ${quote(record.policy)}, and this policy is in ${quote(scope)}.`;
    const hint = `Give each policy a branch of its own. If the policy has only moved, run ${forget}, and apply.`;
    throw new NetironError("OTHER_POLICY", message, hint, store.position);
  }

  /** A router may get a new address or a new host name. With both, it is taken for another one. */
  refuseOtherRouter({ running: { hostname } }: Start, forget: string): void {
    const { record, name, address, store } = this;
    if (record?.hostname === undefined || hostname === undefined) return;
    if (record.hostname === hostname || record.address === address) return;
    const message = `The state knows ${name} as the router ${record.hostname} at ${record.address}, and this is ${hostname} at ${address}.`;
    const hint = `Check the address. If the name now stands for this router, run ${forget}. That changes neither router.`;
    throw new NetironError("OTHER_ROUTER", message, hint, store.position);
  }

  /** Object by object, since that run may have stopped anywhere, and people may have worked on the router since. */
  private caughtUp(before: LastApplied, { entry, applied }: StoredJournal, { base, ofJournal }: Start): LastApplied {
    const meant = fromStored(applied, base.hardware, this.store);
    const [from, to] = [parseStored(entry.before, base.hardware).qos, parseStored(entry.after, base.hardware).qos];
    const touched = changedKeys({ before: from, after: to });
    const missing = new Set(verify(base, to, touched).keys);
    const made = new Set(touched.filter((key) => !missing.has(key)));
    // A new object that is neither the old nor the new counts as ours and changed by hand, so it is never orphaned.
    const isAsBefore = (key: string): boolean =>
      isOurs(before, key) || isSameObject(base.qos.objects.get(key), from.objects.get(key));
    const unmade = new Set(touched.filter((key) => ofJournal !== "saved" && missing.has(key) && isAsBefore(key)));
    const ofRun = holdingsIn(meant, (key) => !unmade.has(key)).map((holding) =>
      made.has(holding.key) ? { ...holding, object: base.qos.objects.get(holding.key) } : holding,
    );
    return lastAppliedOf([...ofRun, ...holdingsIn(before, (key) => unmade.has(key))], base.qos);
  }
}
