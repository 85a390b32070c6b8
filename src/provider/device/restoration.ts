import { Dialect } from "../dialect/dialect.js";
import { fit } from "../dialect/shapes.js";
import { type Command, toLines } from "../features/command.js";
import type { QosConfig } from "../features/qos-config.js";
import type { Step } from "../features/step.js";
import { blockId, type PlacedLine, withHeaders } from "../plan/config-diff.js";
import { applyPatch, patchTowards } from "../plan/patch.js";
import { commandsOf, keysOf, type Plan, plan, undoOf } from "../plan/plan.js";
import { subjectId } from "../plan/resemblance.js";
import type { RunningConfig } from "../plan/running-config.js";
import { lineId, type TypedLine, typedLines } from "../plan/typed-lines.js";
import type { Echoes } from "./echoes.js";
import { Footprint, type Work } from "./footprint.js";
import { mayRetype, removing, retyping } from "./verbatim.js";

/** One way towards the old text. */
export interface Attempt {
  readonly commands: readonly Command[];
  /** Set for lines in the router's own words, which no dialect may touch. */
  readonly dialect?: Dialect;
}

export interface Situation {
  readonly before: RunningConfig;
  readonly begun: Plan;
  readonly work: Work;
  readonly echoes: Echoes;
  /** What the undo has typed so far, and the router has taken. */
  readonly retyped: readonly TypedLine[];
  /** Those of them that have set another value than they say. Each read adds to it. */
  readonly misfired: Set<TypedLine>;
  /** The lines that the router had when the undo began. */
  readonly firstSeen: ReadonlySet<string>;
}

const describe = ({ mode, printed }: PlacedLine): string =>
  `"${printed.join("; ")}"${mode.length > 0 ? ` under "${mode.join(" > ")}"` : ""}`;

const setsTheSame = (left: TypedLine, right: TypedLine): boolean =>
  left.blockId === right.blockId &&
  left.fit !== undefined &&
  right.fit !== undefined &&
  subjectId(left.fit) === subjectId(right.fit);

/** What one read shows is still to be taken back, and the ways to do that. */
export class Restoration {
  readonly footprint: Footprint;
  /** The steps from what the router holds to what it held, without those whose lines have set something else. */
  private readonly steps: Plan;
  private readonly misfiring: Plan;
  private readonly misfired: readonly TypedLine[];

  constructor(
    now: RunningConfig,
    private readonly situation: Situation,
  ) {
    const { before, work, echoes } = situation;
    const [was, is] = [echoes.read(before), echoes.read(now)];
    this.footprint = new Footprint(was, is, work);
    const towards = (from: QosConfig, model: QosConfig, keys: Iterable<string>): QosConfig =>
      applyPatch({ ...is, qos: from }, { ...patchTowards(model, [...keys]), exactly: true });
    const old = was === before ? before.qos : towards(was.qos, before.qos, work.inherited);
    const steps = plan(is.qos, towards(is.qos, old, this.footprint.keys));

    for (const line of situation.retyped) if (this.hasSetSomethingElse(line)) situation.misfired.add(line);
    this.misfired = [...situation.misfired];
    const misfiredIds = new Set(this.misfired.map(({ id }) => id));
    const misfires = (step: Step): boolean => typedLines(step.commands).some(({ id }) => misfiredIds.has(id));
    this.misfiring = misfiredIds.size > 0 ? steps.filter(misfires) : [];
    // Removing an object that has overwritten a line that we cannot read would leave neither the old nor the new.
    const unreadLosses = this.footprint.ours.vanished.filter(({ number }) => !was.keysByLine.has(number));
    const standIns = this.footprint.ours.appeared.filter((line) =>
      unreadLosses.some((old) => this.footprint.replaces(line, old)),
    );
    const kept = new Set(standIns.map(({ number }) => is.keysByLine.get(number)));
    this.steps = steps.filter(
      (step) => !this.misfiring.includes(step) && !step.keys.some((key) => kept.has(key) && !old.objects.has(key)),
    );
  }

  get isDone(): boolean {
    return this.steps.length + this.misfiring.length + this.differences.length === 0;
  }

  /** Equal for two reads between which nothing has moved. */
  get state(): string {
    return JSON.stringify([toLines(commandsOf(this.steps)), this.differences]);
  }

  /** The safest first. */
  get attempts(): Attempt[] {
    const planned = { commands: commandsOf(this.steps) };
    return [
      planned,
      { commands: retyping(this.retypeable, this.dialect), dialect: Dialect.plain },
      { commands: undoOf(this.stepsOfUnreadEchoes) },
      { commands: removing(this.removable, this.dialect), dialect: Dialect.plain },
      // A refusal may have been a passing one.
      planned,
      { commands: this.returnToNew },
    ];
  }

  /** Each line in which the router differs from the first read. */
  get differences(): string[] {
    const { ours, doubtful } = this.footprint;
    return [
      ...[...ours.appeared, ...doubtful.appeared].map((line) => `It still has ${describe(line)}.`),
      ...[...ours.vanished, ...doubtful.vanished].map((line) => `It lacks ${describe(line)}.`),
    ];
  }

  /** For a person to type. What no line is known to mend is a comment. */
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
      ...footprint.doubtful.appeared.map((line) => `! Unless someone else has added it, remove ${describe(line)}`),
      ...footprint.doubtful.vanished.map((line) => `! Unless someone else has removed it, restore ${describe(line)}`),
    ];
  }

  private get dialect(): Dialect {
    return this.situation.echoes.dialect;
  }

  private get retypeable(): PlacedLine[] {
    const misfired = new Set(this.misfired.map(({ id }) => id));
    return this.footprint.ours.vanished.filter((line) => mayRetype(line, this.dialect) && !misfired.has(lineId(line)));
  }

  /** A new line stays while the one that it replaced is missing, since nothing at all is neither the old nor the new. */
  private isStandIn(line: PlacedLine): boolean {
    const { ours, doubtful, others } = this.footprint;
    return [ours, doubtful, others].some(({ vanished }) => vanished.some((old) => this.footprint.replaces(line, old)));
  }

  private get removable(): PlacedLine[] {
    return this.footprint.ours.appeared.filter((line) => !this.isStandIn(line));
  }

  /** No read finds their objects, so their own undo is sent unseen. */
  private get stepsOfUnreadEchoes(): Plan {
    const { ours, doubtful, others } = this.footprint;
    const unread = [...ours.appeared, ...doubtful.appeared, ...others.appeared].filter((line) => !this.isStandIn(line));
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

  /** Whether the router has taken the line, and shows a value for it that it had neither at first nor after the change. */
  private hasSetSomethingElse(line: TypedLine): boolean {
    const { echoes, firstSeen } = this.situation;
    const { fit: ours, block } = line;
    if (!ours || line.isRemoval || echoes.wasShown(line)) return false;
    return this.footprint.ours.appeared.some((other) => {
      const theirs = blockId(other.mode) === line.blockId ? fit(block, other.text) : undefined;
      return theirs && subjectId(theirs) === subjectId(ours) && !firstSeen.has(other.printed.join("\n"));
    });
  }

  /** Where the old value cannot be typed, the new one is better than a third. */
  private get returnToNew(): Command[] {
    const isThird = ({ printed }: PlacedLine): boolean => !this.situation.firstSeen.has(printed.join("\n"));
    if (this.misfiring.length === 0 || !this.footprint.ours.appeared.some(isThird)) return [];
    const removals = commandsOf(this.misfiring).filter(({ text }) => text?.startsWith("no "));
    const forward = typedLines(commandsOf(this.situation.begun)).filter(
      (line) => !line.isRemoval && this.misfired.some((wrong) => setsTheSame(line, wrong)),
    );
    return [...removals, ...forward.map(({ command }) => command)];
  }
}
