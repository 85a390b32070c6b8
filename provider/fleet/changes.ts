import { isDeepStrictEqual } from "node:util";
import pMap from "p-map";
import { isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Link } from "../device/link.js";
import { type Applied, diagnose, type Outcome } from "../device/transaction/outcome.js";
import { cleanStart, readStart, type Start } from "../device/transaction/recovery.js";
import { transact } from "../device/transaction/transaction.js";
import { inConfigurationMode } from "../model/command.js";
import { fingerprintOf, routerMoved } from "../plan/fingerprint.js";
import { keysOf, undoLines } from "../plan/plan.js";
import { applyPatch, patchTowards } from "../review/patch.js";
import { differenceOf, reviewReversal } from "../review/reversal.js";
import { onDevice } from "../review/review-policy.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions } from "./api/options.js";
import type { Ending } from "./apply-result.js";
import type { Connections } from "./connections.js";
import { refuseOutsideWindow } from "./guards.js";
import type { Turn } from "./moves.js";
import { factsOf } from "./plan-facts.js";
import { declaredIn, type PlannedRouter, type Planner, planReview, saves } from "./planned-router.js";
import { namesOf, type Wave } from "./rollout.js";
import { touchedBy } from "./state/device-record.js";
import type { Recorder } from "./state/recorder.js";
import { type Unsaved, unsavedBeside } from "./unsaved-changes.js";

export interface ChangeContext {
  readonly connections: Connections;
  readonly options: ApplyOptions;
  readonly call: Call;
  readonly planner: Planner;
  readonly recorder: Recorder | undefined;
  /** What was said of each router's unsaved changes before the question. */
  readonly unsaved: ReadonlyMap<PlannedRouter, Unsaved>;
  /** The one router was read under its lock, and nothing has been waited for since. */
  readonly isJustRead: boolean;
}

/** A turn that was applied, with the plan that ran. */
interface Made {
  readonly planned: PlannedRouter;
  readonly outcome: Applied;
}

function reversalOf({ planned, outcome }: Made, start: Start): PlannedRouter {
  const { device, lastApplied } = planned;
  const difference = differenceOf(planned.start.base.qos, outcome.running.qos, touchedBy(planned));
  return {
    ...planReview({ device, start }, reviewReversal(start.base, difference)),
    ownsAfter: lastApplied && (() => lastApplied),
  };
}

/** The transactions of one run. None of its methods throws: that would cut other routers off in mid-change. */
export class Changes {
  /** By the plan that was shown. A router that is missing was not begun. */
  readonly endings = new Map<PlannedRouter, Ending>();
  private readonly made = new Map<Turn, Made>();
  private readonly turns: readonly Turn[];

  constructor(
    private readonly waves: readonly Wave[],
    private readonly context: ChangeContext,
  ) {
    this.turns = waves.flatMap(({ turns }) => turns);
    for (const turn of this.turns) if (turn.part !== "second") this.expect(turn);
  }

  async take(turn: Turn): Promise<Outcome> {
    const { whole, part } = turn;
    const { planned, outcome } = await this.transact(turn, (link) => this.prepare(turn, link));
    if (outcome.status === "applied") this.made.set(turn, { planned, outcome });
    const second = this.partOf(whole, "second");
    if (second && part === "first" && outcome.status === "applied") {
      this.expect(second);
      this.endings.set(whole, { status: "applied", left: keysOf(second.planned.steps) });
    } else if (part !== "second" || outcome.status !== "undone") this.endings.set(whole, outcome);
    return outcome;
  }

  /** Takes back all that was applied, the last wave first. It passes no gate: it returns to what ran a moment ago. */
  async rollBack(): Promise<void> {
    const { options, call, recorder } = this.context;
    const waves = this.waves.toReversed().map(({ turns }) => turns.filter((turn) => this.made.has(turn)).reverse());
    recorder?.dropExpected();
    if (this.made.size > 0) call.emit({ type: "rollback", devices: namesOf(waves.flat()) });
    for (const turn of waves.flat()) {
      const made = this.made.get(turn);
      if (made && turn.part !== "first")
        this.expect({ ...turn, planned: reversalOf(made, cleanStart(made.outcome.running)) }, true);
    }
    for (const turns of waves)
      await pMap(turns, (turn) => this.takeBack(turn), { concurrency: options.concurrency ?? 1 });
  }

  private async takeBack(turn: Turn): Promise<void> {
    const { options, call } = this.context;
    const { whole } = turn;
    const made = this.made.get(turn);
    if (!made || options.signal?.aborted || this.endings.get(whole)?.status === "attention") return;

    const stranded = this.turns.find(
      (other) => other.releases && this.endings.get(other.whole)?.status === "attention",
    );
    if (turn.receives && stranded) {
      const reason = `A customer may have moved here from ${stranded.whole.device.name}, and would then be policed on neither router.`;
      this.leave(turn, reason);
      return;
    }
    const { outcome } = await this.transact(turn, (link) => this.prepareReversal(made, link), true);
    if (outcome.status !== "applied") {
      this.leave(turn, outcome.failure.message, outcome);
      return;
    }
    this.made.delete(turn);
    const isHalfWay = turn.part === "second";
    this.endings.set(
      whole,
      isHalfWay ? { status: "applied", left: keysOf(turn.planned.steps) } : { status: "undone", rolledBack: true },
    );
    call.emit({ type: "finished", device: whole.device.name, status: isHalfWay ? "applied" : "undone" });
  }

  /** The router keeps a change that was to be taken back. */
  private leave({ whole }: Turn, reason: string, outcome?: Outcome): void {
    const { call, options } = this.context;
    const ofRouter = [...this.made]
      .filter(([turn]) => turn.whole === whole)
      .flatMap(([, { planned }]) => planned.steps);
    const remaining = [
      ...inConfigurationMode(undoLines(ofRouter, whole.start.running.dialect)),
      ...(saves(whole, options) ? ["write memory"] : []),
    ];
    const hint = [
      'Mend the cause, and run "netiron rollback", after "netiron unlock" if it finds a lock. Or check the router, and enter what is still missing of this:',
      ...remaining.map((line) => `    ${line}`),
    ];
    const journal = outcome?.status === "attention" ? outcome.journal : undefined;
    this.endings.set(whole, { status: "attention", remaining, journal });
    const message = `This router's change was not taken back. ${reason}`;
    call.report([
      { severity: "error", code: "NEEDS_ATTENTION", message, hint: hint.join("\n"), device: whole.device.name },
    ]);
  }

  private partOf(whole: PlannedRouter, part: Turn["part"]): Turn | undefined {
    return this.turns.find((turn) => turn.whole === whole && turn.part === part);
  }

  private expect({ whole, planned, part }: Turn, rollsBack = false): void {
    const { recorder, options, unsaved } = this.context;
    const isNewToStartup = !part && !rollsBack && unsaved.get(whole)?.isNewToStartup === true;
    recorder?.expect(whole, { planned, part, rollsBack, saves: saves(whole, options), isNewToStartup });
  }

  private async transact(
    turn: Turn,
    prepare: (link: Link) => Promise<PlannedRouter>,
    rollsBack = false,
  ): Promise<{ planned: PlannedRouter; outcome: Outcome }> {
    const { connections, options, call, recorder } = this.context;
    const { whole } = turn;
    const link = connections.linkTo(whole.device);
    let planned = whole;
    let outcome: Outcome;
    try {
      link.lock?.take();
      // Before the read, so that no push comes between that and the first line.
      await recorder?.prepare(whole);
      planned = await prepare(link);
      if (!rollsBack) refuseOutsideWindow(whole.device, options);
      this.expect({ ...turn, planned }, rollsBack);
      outcome = await transact(link, planned.start, planned.review.desired, {
        signal: options.signal,
        save: saves(whole, options),
        isDeclared: declaredIn(planned),
      });
    } catch (error) {
      // `transact` throws only while nothing has been sent.
      outcome = { status: "undone", running: whole.start.running, failure: diagnose(error), warnings: [] };
    }
    recorder?.settle(whole, outcome);
    // A rollback words its own failure.
    const failures = outcome.status === "applied" || rollsBack ? [] : [outcome.failure];
    call.report(onDevice(whole.device.name, [...failures, ...outcome.warnings, ...link.close()]));
    return { planned, outcome };
  }

  private async prepare({ whole, planned, part }: Turn, link: Link): Promise<PlannedRouter> {
    if (part === "second") return this.prepareSecondPart(whole, planned, await readStart(link));
    const fresh = this.context.isJustRead ? whole : await this.readAgain(whole, link);
    return part === "first" ? { ...planned, start: fresh.start } : fresh;
  }

  private prepareSecondPart(whole: PlannedRouter, second: PlannedRouter, start: Start): PlannedRouter {
    const first = this.partOf(whole, "first");
    const left = first && this.made.get(first)?.outcome.running;
    if (!left || fingerprintOf(start.running) !== fingerprintOf(left)) throw routerMoved();
    const patch = patchTowards(whole.review.desired, keysOf(second.steps));
    const review = { ...whole.review, desired: applyPatch(start.running, { ...patch, exactly: true }) };
    const lastApplied = whole.ownsAfter?.(left.qos);
    return { ...planReview({ device: whole.device, start, lastApplied }, review), ownsAfter: whole.ownsAfter };
  }

  private async prepareReversal(made: Made, link: Link): Promise<PlannedRouter> {
    const planned = reversalOf(made, await readStart(link));
    const obstacle = planned.review.diagnostics.find(isError);
    if (obstacle) throw new NetironError(obstacle.code, obstacle.message);
    return planned;
  }

  /** Throws unless the plan comes out as it was shown. */
  private planAgain(shown: PlannedRouter, start: Start): PlannedRouter {
    // A link gives the same object for the same text.
    if (start.running === shown.start.running && start.base === shown.start.base) return { ...shown, start };
    const fresh = this.context.planner(shown.device, start, shown.lastApplied);
    if (fresh.review.diagnostics.some(isError)) throw routerMoved("configuration");
    if (fingerprintOf(start.running) !== fingerprintOf(shown.start.running)) throw routerMoved();
    if (!isDeepStrictEqual(factsOf(fresh).commands, factsOf(shown).commands)) throw routerMoved();
    return fresh;
  }

  /** What is sent must be what was shown, however long the question or the routers before took. */
  private async readAgain(shown: PlannedRouter, link: Link): Promise<PlannedRouter> {
    const { options, call } = this.context;
    const fresh = this.planAgain(shown, await readStart(link));
    const { diagnostics: unsaved } = await unsavedBeside(fresh, link, options);
    if (unsaved.length === 0 || isDeepStrictEqual(unsaved, this.context.unsaved.get(shown)?.diagnostics)) return fresh;
    call.report(onDevice(shown.device.name, unsaved));
    // An answer was given without knowing of them.
    if (options.confirm || unsaved.some(isError)) throw routerMoved("unsaved configuration");
    return fresh;
  }
}
