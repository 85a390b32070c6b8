import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import type { QosConfig } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import type { DeclaredObject } from "../review/compile.js";
import { massRemoval } from "../plan/guards.js";
import { plan } from "../plan/plan.js";
import { type Review, review } from "../review/review.js";
import type { RunningConfig } from "../config/running-config.js";
import type { RunClaims } from "./run-claims.js";
import { failure, print, printDiagnostics, printPlan } from "./messages.js";
import { declarationsOf, declaredKeys, type Outputs } from "./state.js";

function deviceLost(removed: number): Diagnostic {
  const message = `The PolicySet loses this device, so all of its QoS objects (${removed}) are removed from the router.`;
  return { severity: "warning", code: "MASS_REMOVAL", message };
}

/** What the deletes of this run take off one router. Whatever a resource of the run declares stays. */
export class Removals {
  /** Replaced resources whose objects were still in use when the engine deleted them. */
  private readonly postponed: Outputs[] = [];
  /** The router's QoS before the first delete of the run, and after the latest one. */
  private beforeFirst: QosConfig | undefined;
  private afterLatest: QosConfig | undefined;
  private hasWarned = false;

  constructor(
    private readonly claims: RunClaims,
    private readonly claimOf: (key: string) => DeclaredObject | undefined,
  ) {}

  /**
   * The router's QoS without the resource. Under `deleteBeforeReplace` the engine deletes a map before its users can
   * move to the new one. The map then waits for them, since deleting them too would leave their traffic unpoliced.
   */
  remove(state: Outputs, running: RunningConfig, awaitsReplacement: boolean): QosConfig {
    const { desired, diagnostics } = this.reviewRemoval(state, running);
    const errors = diagnostics.filter(isError);
    if (errors.length > 0) {
      if (!awaitsReplacement) throw failure(state, errors);
      print(state, "the old object is in use. It goes when this run moves its last user, and otherwise stays.");
      this.postponed.push(state);
      return running.qos;
    }
    printPlan(state, plan(running.qos, desired), running);
    this.warnOfLostDevice(state, running, desired);
    this.warnOfMassRemoval(state, running.qos, desired);
    return this.removePostponed({ ...running, qos: desired });
  }

  /** The router's QoS without the postponed objects that have lost their last user. */
  removePostponed(router: RunningConfig): QosConfig {
    let { qos } = router;
    for (const state of this.postponed) {
      const { desired, diagnostics } = this.reviewRemoval(state, { ...router, qos });
      const isStillInUse = diagnostics.some(isError);
      if (isStillInUse) continue;
      printPlan(state, plan(qos, desired), { ...router, qos });
      qos = desired;
    }
    return qos;
  }

  private reviewRemoval(state: Outputs, router: RouterState): Review {
    return review(router, { declarations: [], previous: declarationsOf(state), claimOf: this.claimOf });
  }

  /** Warns however few objects go, since a device's file may have been deleted by mistake. */
  private warnOfLostDevice(state: Outputs, running: RouterState, desired: QosConfig): void {
    const removed = running.qos.objects.size - desired.objects.size;
    if (!state.declarations || removed === 0) return;
    const isReplacedOrRenamed =
      this.claims.entries.has(state.owner) || declaredKeys(state, running).some((key) => this.claimOf(key));
    if (isReplacedOrRenamed) return;
    this.hasWarned = true;
    printDiagnostics(state, [deviceLost(removed)]);
  }

  /** Counts over the whole run, since the engine spreads its deletes over transactions as it likes. */
  private warnOfMassRemoval(state: Outputs, running: QosConfig, desired: QosConfig): void {
    this.beforeFirst ??= running;
    const first = this.beforeFirst;
    this.afterLatest = desired;
    // A microtask runs after the other deletes of this batch have been added, and before its first line is sent.
    queueMicrotask(() => {
      if (this.hasWarned || this.afterLatest !== desired) return;
      const warnings = massRemoval(first, desired);
      this.hasWarned = warnings.length > 0;
      printDiagnostics(state, warnings);
    });
  }
}
