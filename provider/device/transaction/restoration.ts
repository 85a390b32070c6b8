import { Dialect } from "../../config/dialect/dialect.js";
import { groupBy } from "../../../schema/values/collections.js";
import { type Command, toLines } from "../../model/command.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { Step } from "../../model/step.js";
import { type PlacedLine, placeLines, withHeaders } from "../../config/config-diff.js";
import { applyPatch, patchTowards } from "../../review/patch.js";
import { commandsOf, keysOf, type Plan, plan, undoOf } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import { subjectOfLine, type TypedLine, typedLines } from "../../config/typed-lines.js";
import type { Echoes } from "./echoes.js";
import { Footprint, type Work } from "./footprint.js";
import type { Misfires } from "./misfires.js";
import { scrub } from "../terminal/terminal-log.js";
import { mayRetype, removing, retyping } from "./verbatim.js";

/** Commands that may bring the old text back. */
export interface Attempt {
  readonly commands: readonly Command[];
  /** Set for lines in the router's own words, which no dialect may touch. */
  readonly dialect?: Dialect;
  /** It gives up the old values, so nothing is tried after it. */
  readonly isLastResort?: boolean;
}

export interface Situation {
  readonly before: RunningConfig;
  readonly begun: Plan;
  readonly work: Work;
  readonly echoes: Echoes;
  readonly misfires: Misfires;
  /** The lines of the change that the router has taken. */
  readonly forward: readonly TypedLine[];
  /** The lines of the undo that it has taken so far. */
  readonly retyped: readonly TypedLine[];
}

/** A doubtful line may be anyone's, and hold a secret. */
const describe = ({ mode, printed }: PlacedLine): string =>
  `"${scrub(printed.join("; "), [])}"${mode.length > 0 ? ` under "${scrub(mode.join(" > "), [])}"` : ""}`;

/** What one read shows is still to be taken back, and the ways to do that. */
export class Restoration {
  readonly footprint: Footprint;
  /** The steps from what the router holds to what it held, without those whose lines would set something else. */
  private readonly steps: Plan;
  /** The steps that were left out for that reason. */
  private readonly misfiring: Plan;
  private readonly is: RunningConfig;

  constructor(
    now: RunningConfig,
    private readonly situation: Situation,
  ) {
    const { before, work, echoes, misfires, forward, retyped } = situation;
    const was = echoes.read(before);
    const is = echoes.read(now);
    this.is = is;
    this.footprint = new Footprint(was, is, work);

    // Plan the way back, for our objects alone.
    const towards = (from: QosConfig, model: QosConfig, keys: Iterable<string>): QosConfig =>
      applyPatch({ ...is, qos: from }, { ...patchTowards(model, [...keys]), exactly: true });
    const old = work.inherited.size > 0 ? towards(was.qos, echoes.reread(before.qos), work.inherited) : was.qos;
    const steps = plan(is.qos, towards(is.qos, old, this.footprint.keys));

    // Leave out the steps with a line that the router has been seen to turn into another value.
    const unseen = (lines: readonly TypedLine[]): TypedLine[] =>
      lines.filter((line) => !line.isRemoval && !echoes.wasShown(line));
    misfires.notice({ forward: unseen(forward), undo: unseen(retyped) }, echoes.freshLines(now));
    const wouldMisfire = ({ commands }: Step): boolean =>
      typedLines(commands).some((line) => misfires.forbidsTyped(line));
    this.misfiring = misfires.isEmpty ? [] : steps.filter(wouldMisfire);

    // Keep a new object that has overwritten an unreadable line. Removing it would leave neither the old nor the new.
    const unreadLosses = this.footprint.ours.vanished.filter(({ number }) => !was.keysByLine.has(number));
    const substitutes = this.footprint.ours.appeared.filter((line) =>
      unreadLosses.some((old) => this.footprint.replaces(line, old)),
    );
    const kept = new Set(substitutes.map(({ number }) => is.keysByLine.get(number)));
    const removesKept = ({ keys }: Step): boolean => keys.some((key) => kept.has(key) && !old.objects.has(key));
    this.steps = steps.filter((step) => !this.misfiring.includes(step) && !removesKept(step));
  }

  get isDone(): boolean {
    return this.steps.length + this.misfiring.length + this.differences.length === 0;
  }

  /** Equal for two reads between which nothing has moved. */
  get state(): string {
    return JSON.stringify([toLines(commandsOf(this.steps)), this.differences]);
  }

  /**
   * Some lines were read back with other numbers than we typed. This types one of each shape again, which sets nothing
   * new, and shows whether the router changed the numbers or a person did.
   */
  get confirmation(): Attempt {
    const { forward, echoes, misfires } = this.situation;
    const doubted = forward.filter(
      (line) => !line.isRemoval && (echoes.seemsRescaled(line) || misfires.forbidsTyped(line)),
    );
    const lastOfEachShape = new Map(doubted.map((line) => [line.fit?.shape, line.command]));
    const hasWork = this.steps.length + this.misfiring.length > 0;
    return { commands: hasWork ? [...lastOfEachShape.values()] : [] };
  }

  /** The safest first. */
  get attempts(): Attempt[] {
    const planned = { commands: commandsOf(this.steps) };
    return [
      planned,
      // The old lines, exactly as the router printed them.
      { commands: retyping(this.retypeable, this.dialect), dialect: Dialect.plain },
      { commands: undoOf(this.stepsOfUnreadEchoes) },
      // "no" and each new line, exactly as the router prints it.
      { commands: removing(this.removable, this.dialect), dialect: Dialect.plain },
      // Once more, since a refusal may have been temporary.
      planned,
      { commands: this.halfAUnitLower },
      { commands: this.returnToNew, isLastResort: true },
    ];
  }

  /** Each line in which the router differs from the first read. */
  get differences(): string[] {
    const { ours, doubtful } = this.footprint;
    return [
      ...[...ours.appeared, ...doubtful.appeared].map((line) => `It still has ${describe(line)}.`),
      ...[...ours.vanished, ...doubtful.vanished].map((line) => `It lacks ${describe(line)}.`),
      ...this.footprint.displaced.map((line) => `It has ${describe(line)} in another place of its list.`),
    ];
  }

  /** The lines for a person to type. Where we know no command that mends a difference, a comment describes it. */
  remaining(typing: Dialect): string[] {
    const { footprint, dialect } = this;
    const planned = new Set(keysOf(this.steps));
    const isOpen = (key: string | undefined): boolean => key === undefined || !planned.has(key);
    const missing = footprint.ours.vanished.filter((line) => isOpen(footprint.keyOfOld(line)));
    const retypeable = this.retypeable.filter((line) => missing.includes(line));
    const surplus = this.removable.filter((line) => isOpen(footprint.keyOfNew(line)));
    const withoutCure = missing.filter((line) => !retypeable.includes(line));
    return [
      ...toLines([
        ...removing(surplus, dialect),
        ...typing.spell(commandsOf(this.steps)),
        ...retyping(retypeable, dialect),
      ]),
      ...withoutCure.map(
        (line) => `! Set this again, in the units that the router takes: it printed ${describe(line)}`,
      ),
      ...this.misfiring.flatMap(({ keys }) =>
        withoutCure.length > 0 ? [] : `! Set the ${keys.join(", ")} back by hand`,
      ),
      ...footprint.displaced.map(
        (line) => `! Put ${describe(line)} back in its place, as in the startup configuration`,
      ),
      ...footprint.doubtful.appeared.map((line) => `! Unless someone else has added it, remove ${describe(line)}`),
      ...footprint.doubtful.vanished.map((line) => `! Unless someone else has removed it, restore ${describe(line)}`),
    ];
  }

  private get dialect(): Dialect {
    return this.situation.echoes.dialect;
  }

  private get retypeable(): PlacedLine[] {
    const { misfires } = this.situation;
    return this.footprint.ours.vanished.filter((line) => mayRetype(line, this.dialect) && !misfires.forbids(line));
  }

  /** A new line stays while the one that it replaced is missing, since nothing at all is neither the old nor the new. */
  private isSubstitute(line: PlacedLine): boolean {
    const { ours, doubtful, others } = this.footprint;
    return [ours, doubtful, others].some(({ vanished }) => vanished.some((old) => this.footprint.replaces(line, old)));
  }

  private get removable(): PlacedLine[] {
    return this.footprint.ours.appeared.filter((line) => !this.isSubstitute(line));
  }

  /** The steps whose lines come back unreadable. No plan sees their objects, so their own undo is sent. */
  private get stepsOfUnreadEchoes(): Plan {
    const { ours, doubtful, others } = this.footprint;
    const unread = [...ours.appeared, ...doubtful.appeared, ...others.appeared].filter(
      (line) => !this.isSubstitute(line),
    );
    const sources = new Set(
      unread
        .flatMap(withHeaders)
        .flatMap((line) => this.footprint.sourcesOf(line))
        .map(({ command }) => command),
    );
    const planned = new Set(keysOf([...this.steps, ...this.misfiring]));
    const onlyRemoves = ({ undo }: Step): boolean => undo.every(({ text }) => text?.startsWith("no "));
    return this.situation.begun
      .filter(({ commands }) => commands.some((command) => sources.has(command)))
      .filter((step) => onlyRemoves(step) || !step.keys.some((key) => planned.has(key)));
  }

  /** Retypes a value half a printed unit lower, for a router that prints to the nearest unit but rounds input up. */
  private get halfAUnitLower(): Command[] {
    const { echoes, misfires, retyped } = this.situation;
    const tries = groupBy(retyped, ({ isRemoval, subject }) =>
      !isRemoval && misfires.wrong.has(subject) ? subject : undefined,
    );
    const open = new Set(typedLines(commandsOf(this.misfiring)).map(({ id }) => id));
    return [...tries.values()].flatMap((lines) => {
      const line = lines.at(-1);
      const coarse = line && open.has(line.id) ? echoes.coarseOperandsOf(line) : [];
      if (!line?.fit || coarse.length === 0) return [];
      const operands = { ...line.fit.operands };
      for (const { name, per } of coarse) operands[name] = String(Number(operands[name]) - Math.floor(per / 2));
      return { ...line.command, text: line.fit.shape.template.fill(operands) };
    });
  }

  /** If the old value cannot be restored, this sets the new one again. That is better than a third value, or none. */
  private get returnToNew(): Command[] {
    const { forward, misfires } = this.situation;
    const open = typedLines(commandsOf([...this.steps, ...this.misfiring]));
    if (open.length === 0) return [];
    const held = new Set(placeLines(this.is).map(subjectOfLine));
    const settings = open.filter(({ isRemoval, subject }) => !isRemoval && subject !== undefined);
    const subjects = new Set(
      settings.map(({ subject }) => subject).filter((subject) => misfires.wrong.has(subject) || !held.has(subject)),
    );
    const news = forward.filter((line) => !line.isRemoval && subjects.has(line.subject));
    const removals = open.filter((line) => line.isRemoval && news.some(({ subject }) => subject === line.subject));
    return [...removals, ...news].map(({ command }) => command);
  }
}
