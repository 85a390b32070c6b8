import type { Code } from "../../../schema/diagnostics/codes/index.js";
import { messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { PlacedLine } from "../../config/config-diff.js";
import { commandsOf, keysOf, type Plan, undoLines } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import { TypedLine } from "../../config/typed-lines.js";
import { Echoes } from "./echoes.js";
import type { Link } from "../link.js";
import { Misfires } from "./misfires.js";
import { type Attempt, Restoration } from "./restoration.js";

export interface Restored {
  readonly isDone: true;
  readonly running: RunningConfig;
  /** Lines that someone else added or removed meanwhile. They are left as they are. */
  readonly foreign: readonly PlacedLine[];
  /** Restored lines whose values may be inexact, since the router prints fewer digits than it takes. */
  readonly rough: readonly string[];
}

export type UndoResult =
  | Restored
  /** `remaining` is in the router's spelling, to be typed in configuration mode. */
  | { readonly isDone: false; readonly obstacle: string; readonly remaining: readonly string[] };

export interface UndoScope {
  /** Further objects to restore, such as one that the router dropped along with ours. */
  readonly keys?: readonly string[];
  /** Objects that an interrupted run had half made. They go back to `before.qos`, whatever its text says. */
  readonly inherited?: readonly string[];
  /** The read-back. If no further read succeeds, it tells what remains to be undone. */
  readonly seen?: RunningConfig;
}

const MOST_ROUNDS = 12;
const MOST_FAILURES = 3;
const MOST_NAMED = 5;

/** These are not tried again: a login server may lock the account, and an abandoned run must end. */
const FINAL_FAILURES: readonly Code[] = ["LOGIN_FAILED", "ENABLE_FAILED", "ABANDONED"];

/** Takes a router back to the text of its first read. Each round reads afresh, since any line may have been cut short. */
export class Undo {
  private readonly inherited: ReadonlySet<string>;
  private readonly echoes: Echoes;
  /** The lines of the change itself that the router took. */
  private readonly forward: readonly TypedLine[];
  private readonly firstUndoExchange: number;
  private readonly lost = new Set<number>();
  private readonly misfires = new Misfires();
  /** Each attempt is made once for each state of the router, or the rounds would repeat themselves. */
  private readonly tried = new Set<string>();
  private readonly obstacles = new Set<string>();
  private isFirstRound = true;
  private latest: Restoration | undefined;

  constructor(
    private readonly link: Link,
    private readonly before: RunningConfig,
    private readonly begun: Plan,
    private readonly scope: UndoScope = {},
  ) {
    this.inherited = new Set(scope.inherited);
    this.echoes = new Echoes(before, this.inherited);
    const commands = new Set(commandsOf(begun));
    this.forward = this.takenSince(0).filter(({ command }) => commands.has(command));
    this.firstUndoExchange = link.exchanges.length;
  }

  /** Reads, sends one attempt, and repeats until the old text is back. A second call reads and mends again. */
  async run(): Promise<UndoResult> {
    const { link, begun, scope } = this;
    if (begun.length === 0) return { isDone: true, running: this.before, foreign: [], rough: [] };
    this.tried.clear();
    if (!this.latest && scope.seen) this.latest = this.examine(scope.seen);
    let hasSentLastResort = false;
    let failures = 0;
    for (let round = 1; failures < MOST_FAILURES; round++) {
      try {
        const running = await link.read();
        const restoration = this.examine(running);
        this.latest = restoration;
        const mayTry: boolean = round < MOST_ROUNDS && !hasSentLastResort;
        const attempt: Attempt | undefined = mayTry ? this.nextAttempt(restoration) : undefined;
        if (!attempt) return restoration.isDone ? this.done(running, restoration) : this.giveUp();
        await this.send(attempt);
        hasSentLastResort = attempt.isLastResort === true;
      } catch (error) {
        failures += 1;
        this.obstacles.add(messageOf(error));
        const code = error instanceof NetironError ? error.code : "INTERNAL";
        if (FINAL_FAILURES.includes(code)) break;
        if (code === "CONNECTION_FAILED" && failures < MOST_FAILURES) await link.pause();
      }
    }
    return this.giveUp();
  }

  /** The lines that the router did not refuse, from this exchange on. */
  private takenSince(index: number): TypedLine[] {
    return this.link.exchanges.slice(index).flatMap(({ line }) => TypedLine.of(line));
  }

  private examine(now: RunningConfig): Restoration {
    const { before, begun, echoes, scope, misfires, forward } = this;
    const retyped = this.takenSince(this.firstUndoExchange);
    const taken = [...forward, ...retyped];
    echoes.observe(now, taken);
    const work = {
      keys: new Set([...keysOf(begun), ...(scope.keys ?? [])]),
      inherited: this.inherited,
      taken,
      lost: this.lost,
      wasShown: (line: TypedLine) => echoes.wasShown(line),
    };
    const restoration = new Restoration(now, { before, begun, work, echoes, misfires, forward, retyped });
    for (const { number } of restoration.footprint.ours.vanished) this.lost.add(number);
    return restoration;
  }

  private nextAttempt(restoration: Restoration): Attempt | undefined {
    if (this.isFirstRound) {
      const { confirmation } = restoration;
      this.isFirstRound = false;
      if (confirmation.commands.length > 0) return confirmation;
    }
    const { attempts, state } = restoration;
    for (const [index, attempt] of attempts.entries()) {
      const id = `${index} ${state}`;
      if (attempt.commands.length === 0 || this.tried.has(id)) continue;
      this.tried.add(id);
      return attempt;
    }
    return undefined;
  }

  private async send({ commands, dialect }: Attempt): Promise<void> {
    const onRefusal = ({ message }: Error): void => {
      this.obstacles.add(message);
    };
    try {
      const session = await this.link.session();
      await session.configure(commands, undefined, { dialect, onRefusal });
    } catch (error) {
      // The attempt was cut short, so its lines may still work: let every attempt be made again.
      this.tried.clear();
      throw error;
    }
  }

  private done(running: RunningConfig, { footprint: { others } }: Restoration): UndoResult {
    const rough = this.takenSince(this.firstUndoExchange).filter(
      (line) => !line.isRemoval && this.echoes.coarseOperandsOf(line).length > 0,
    );
    return {
      isDone: true,
      running,
      foreign: [...others.appeared, ...others.vanished],
      rough: rough.map(({ text }) => text),
    };
  }

  private giveUp(): UndoResult {
    const { link, latest, begun } = this;
    const lastObstacles = [...this.obstacles].slice(-MOST_NAMED);
    const firstDifferences = latest ? latest.differences.slice(0, MOST_NAMED) : [];
    const reasons = [...lastObstacles, ...firstDifferences];
    return {
      isDone: false,
      obstacle: reasons.join(" ") || "The router does not take it.",
      remaining: latest && !latest.isDone ? latest.remaining(link.dialect) : undoLines(begun, link.dialect),
    };
  }
}

export function undo(link: Link, before: RunningConfig, begun: Plan): Promise<UndoResult> {
  return new Undo(link, before, begun).run();
}
