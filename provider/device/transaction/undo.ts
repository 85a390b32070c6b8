import { messageOf, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { toLines } from "../../model/command.js";
import type { PlacedLine } from "../../config/config-diff.js";
import { commandsOf, keysOf, type Plan, undoOf } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import { TypedLine } from "../../config/typed-lines.js";
import { Echoes } from "./echoes.js";
import type { Link } from "../link.js";
import { Misfires } from "./misfires.js";
import { type Attempt, Restoration } from "./restoration.js";

export interface Restored {
  readonly isDone: true;
  readonly running: RunningConfig;
  /** The lines that came or went meanwhile, and that no command of ours was about. */
  readonly foreign: readonly PlacedLine[];
  /** The restoring lines whose values are known only to the digits that the router prints. */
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
  /** The read-back, for the case that no further read succeeds. */
  readonly seen?: RunningConfig;
}

const MOST_ROUNDS = 12;
const MOST_FAILURES = 3;
const MOST_NAMED = 5;

/** A login server may lock the account at the next try. */
const FINAL_FAILURES = ["LOGIN_FAILED", "ENABLE_FAILED", "ABANDONED"];

/** Takes a router back to the text of its first read. Each round reads afresh, since any line may have been cut short. */
export class Undo {
  private readonly inherited: ReadonlySet<string>;
  private readonly echoes: Echoes;
  private readonly forward: readonly TypedLine[];
  private readonly linesBefore: number;
  private readonly lost = new Set<number>();
  private readonly misfires = new Misfires();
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
    this.linesBefore = link.exchanges.length;
  }

  /** May be called again, to look once more. */
  async run(): Promise<UndoResult> {
    const { link, begun, scope } = this;
    if (begun.length === 0) return { isDone: true, running: this.before, foreign: [], rough: [] };
    this.tried.clear();
    this.latest ??= scope.seen && this.examine(scope.seen);
    let hasGivenUp = false;
    for (let [round, failures] = [1, 0]; failures < MOST_FAILURES; round++) {
      try {
        const running = await link.read();
        const restoration = (this.latest = this.examine(running));
        const attempt: Attempt | undefined =
          round < MOST_ROUNDS && !hasGivenUp ? this.nextAttempt(restoration) : undefined;
        if (!attempt) return restoration.isDone ? this.done(running, restoration) : this.giveUp();
        await this.send(attempt);
        hasGivenUp = attempt.isLast === true;
      } catch (error) {
        failures += 1;
        this.obstacles.add(messageOf(error));
        const code = error instanceof NetironError ? error.code : "";
        if (FINAL_FAILURES.includes(code)) break;
        if (code === "CONNECTION_FAILED" && failures < MOST_FAILURES) await link.pause();
      }
    }
    return this.giveUp();
  }

  /** The lines that may have run. */
  private takenSince(index: number): TypedLine[] {
    return this.link.exchanges.slice(index).flatMap(({ line }) => TypedLine.of(line));
  }

  private examine(now: RunningConfig): Restoration {
    const { before, begun, echoes, scope, misfires, forward } = this;
    const retyped = this.takenSince(this.linesBefore);
    const taken = [...forward, ...retyped];
    echoes.observe(now, taken);
    const work = {
      keys: new Set([...keysOf(begun), ...(scope.keys ?? [])]),
      inherited: this.inherited,
      taken,
      lost: this.lost,
      wasShown: (line: TypedLine) => echoes.wasShown(line),
    };
    return new Restoration(now, { before, begun, work, echoes, misfires, forward, retyped });
  }

  private nextAttempt(restoration: Restoration): Attempt | undefined {
    const confirmation = this.isFirstRound ? restoration.confirmation : undefined;
    this.isFirstRound = false;
    if (confirmation?.commands.length) return confirmation;
    const { attempts, state } = restoration;
    const index = attempts.findIndex(
      ({ commands }, each) => commands.length > 0 && !this.tried.has(`${each} ${state}`),
    );
    this.tried.add(`${index} ${state}`);
    return attempts[index];
  }

  private async send({ commands, dialect }: Attempt): Promise<void> {
    const onRefusal = ({ message }: Error): void => void this.obstacles.add(message);
    try {
      await (await this.link.session()).configure(commands, undefined, { dialect, onRefusal });
    } catch (error) {
      // It was cut short, which says nothing about its lines.
      this.tried.clear();
      throw error;
    }
  }

  private done(running: RunningConfig, { footprint: { others } }: Restoration): UndoResult {
    const rough = this.takenSince(this.linesBefore).filter(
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
    const reasons = [...[...this.obstacles].slice(-MOST_NAMED), ...(latest?.differences.slice(0, MOST_NAMED) ?? [])];
    return {
      isDone: false,
      obstacle: reasons.join(" ") || "The router does not take it.",
      remaining: latest && !latest.isDone ? latest.remaining(link.dialect) : toLines(link.dialect.spell(undoOf(begun))),
    };
  }
}

export function undo(link: Link, before: RunningConfig, begun: Plan): Promise<UndoResult> {
  return new Undo(link, before, begun).run();
}
