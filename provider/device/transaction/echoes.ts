import { Dialect, type Spelling } from "../../config/dialect/dialect.js";
import { spellingsImpliedBy } from "../../config/dialect/implied.js";
import { inferTemplate, type Sample } from "../../config/dialect/infer.js";
import { typeOf } from "../../config/dialect/operands.js";
import { readLines } from "../../config/dialect/read-lines.js";
import { type Fit, fit, type Shape } from "../../config/dialect/shapes.js";
import { type Slot, Template, tidy } from "../../config/dialect/template.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { QosConfig } from "../../model/qos-config.js";
import { blockId, diffConfigs, type PlacedLine, placeLines, withHeaders } from "../../config/config-diff.js";
import { isKnownOther, Suspect, wordsWithin } from "../../config/resemblance.js";
import { renderConfig } from "../../plan/plan.js";
import { parseRunningConfig, type RunningConfig } from "../../config/running-config.js";
import { lineId, type TypedLine } from "../../config/typed-lines.js";

/** A header is found before the lines under it, and `qos-mapping` has two levels of those. */
const MOST_PASSES = 4;
/** How many typed lines of one shape are tried. Each is compared with every new line of its block. */
const MOST_TRIED = 3;

/** What may be the router's way to print one line: that line, with those under it where it is no header of ours. */
function echoOf(line: PlacedLine, shape: Shape): string {
  return (shape.line.opens ? line.printed : wordsWithin(line)).join("\n ");
}

/** A router may join the lists of two lines that are otherwise the same. */
function shows(held: Fit | undefined, { shape, operands }: Fit): boolean {
  const has = (name: string): boolean =>
    typeOf(name) === "list"
      ? (operands[name] ?? "").split(" ").every((value) => held?.operands[name]?.split(" ").includes(value))
      : held?.operands[name] === operands[name];
  return held?.shape === shape && shape.template.slots.every(({ name }) => has(name));
}

const withWholeLists = ({ text }: Template): Template => new Template(text.replace(/(\d+ )*(\{values\})( \d+)*/, "$2"));

/** A line that reads as another of ours is likely someone else's, and so is one that has nothing in common. */
function mayEcho({ block, fit: ours }: TypedLine, line: PlacedLine): boolean {
  const theirs = fit(block, line.text);
  const mayBeBlock = line.inner.length > 0 && !theirs?.shape.line.opens;
  if (!ours || (theirs && !mayBeBlock)) return theirs?.shape === ours?.shape;
  const [hasOperands, suspect] = [ours.shape.template.slots.length > 0, new Suspect(line)];
  return (hasOperands && !isKnownOther(line.text) && suspect.hasOperandsOf(ours)) || suspect.resembles(ours);
}

/**
 * Works out how a router prints the lines that it was just sent, by comparing them with the lines that appeared. An
 * undo needs that to read the old text rightly: where 3000000000 comes back as 3000000, an old 2000000 is 2 Gbit/s.
 */
export class Echoes {
  dialect: Dialect;
  /** The typed lines that the router has shown in some read. */
  private readonly shown = new Set<string>();
  /** The new lines that were about a typed one and could not be explained. A second one may show a scale. */
  private readonly unexplained = new Map<Shape, Sample[]>();
  private readonly observed = new Map<Shape, Spelling>();
  /** The shapes whose changed number looked like another unit, but was a cap or someone else's change. */
  private readonly refuted = new Set<Shape>();
  private readonly readings = new WeakMap<RunningConfig, RunningConfig>();

  /** `inherited` are the objects whose lines in `before` an interrupted run has typed. */
  constructor(
    private readonly before: RunningConfig,
    private readonly inherited: ReadonlySet<string>,
  ) {
    this.dialect = before.dialect;
  }

  wasShown(line: TypedLine): boolean {
    return this.shown.has(line.id);
  }

  /** Reads a configuration again, with the spellings that have been learned so far. */
  read(config: RunningConfig): RunningConfig {
    if (config.dialect === this.dialect) return config;
    const known = this.readings.get(config);
    const reading = known?.dialect === this.dialect ? known : config.readAs(this.dialect);
    this.readings.set(config, reading);
    return reading;
  }

  observe(now: RunningConfig, taken: readonly TypedLine[]): void {
    this.noticeIndentation(now);
    const settings = taken.filter((line) => !line.isRemoval && line.fit);
    this.dropRefutedUnits(now, settings);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      this.noticeShown(now, settings);
      const isOpen = ({ fit: ours }: TypedLine): boolean =>
        ours !== undefined && !this.observed.has(ours.shape) && !this.refuted.has(ours.shape);
      const unseen = settings.filter((line) => !this.wasShown(line) && isOpen(line));
      const spellings = unseen.length > 0 ? this.spellingsOf(now, unseen) : [];
      if (spellings.length === 0) return;
      for (const spelling of spellings) this.observed.set(spelling.shape, spelling);
      this.rebuild();
    }
  }

  /** The lines that this run, or the interrupted one, may have brought about. */
  freshLines(now: RunningConfig): readonly PlacedLine[] {
    const { lines, keysByLine } = this.read(this.before);
    const older = lines.filter(({ number }) => !this.inherited.has(keysByLine.get(number) ?? ""));
    return diffConfigs({ lines: older, keysByLine }, this.read(now)).appeared;
  }

  /** Whether the line seems to come back in another unit, as a line that we would read in ours. */
  seemsRescaled({ fit: ours }: TypedLine): boolean {
    const prints = ours && this.observed.get(ours.shape)?.prints;
    return prints?.hasScale === true && prints.keywords.join() === ours?.shape.template.keywords.join();
  }

  /** Corrects objects that were read before these spellings were learned. */
  reread(qos: QosConfig): QosConfig {
    const { dialect, hardware } = this.before;
    const news = this.dialect.spellings.filter(({ shape }) => !dialect.spellingOf(shape));
    if (news.length === 0) return qos;
    const text = [...renderConfig(qos), "end"].join("\n");
    return parseRunningConfig(text, { file: "journal", hardware, isLive: true, dialect: new Dialect(news) }).qos;
  }

  /** The operands that the router prints in a unit that drops digits, which no undo can bring back. */
  coarseOperandsOf({ fit: ours }: TypedLine): Slot[] {
    const slots = (ours && this.dialect.spellingOf(ours.shape)?.prints?.slots) ?? [];
    return slots.filter(({ per, step }) => per > 1 && step === undefined);
  }

  private rebuild(): void {
    const { dialect } = this.before;
    const observed = [...this.observed.values()];
    const implied = observed.flatMap(spellingsImpliedBy).filter(({ shape }) => !dialect.spellingOf(shape));
    this.dialect = dialect.with([...implied, ...observed], this.dialect.hasLooseIndentation);
  }

  /**
   * A unit is first guessed from one value. The guess is dropped if a second comes back as sent, or changes nothing.
   */
  private dropRefutedUnits(now: RunningConfig, settings: readonly TypedLine[]): void {
    const scaled = settings.filter((line) => line.fit && this.dialect.spellingOf(line.fit.shape)?.prints?.hasScale);
    if (this.observed.size === 0 || scaled.length === 0) return;
    const idsIn = (config: RunningConfig): Set<string> => new Set(placeLines(config).map(lineId));
    const [asSent, asScaled] = [idsIn(now), idsIn(this.read(now))];
    const wrong = [...groupBy(scaled, ({ subject }) => subject).values()].flatMap(([first, ...later]) => {
      const last = later.at(-1);
      const isRefuted = first && last && !asScaled.has(last.id) && (asSent.has(last.id) || asScaled.has(first.id));
      return isRefuted && first.fit && this.observed.has(first.fit.shape) ? first.fit.shape : [];
    });
    for (const shape of wrong) {
      this.observed.delete(shape);
      this.refuted.add(shape);
    }
    if (wrong.length > 0) this.rebuild();
  }

  private noticeIndentation(now: RunningConfig): void {
    if (this.dialect.hasLooseIndentation) return;
    const loose = this.dialect.with([], true);
    const movesLines = ({ lines }: RunningConfig): boolean =>
      readLines(lines, Dialect.plain.with([], true)).some(({ indent }, index) => indent !== lines[index]?.indent);
    if ([this.before, now].some((config) => movesLines(this.read(config)))) this.dialect = loose;
  }

  private noticeShown(now: RunningConfig, settings: readonly TypedLine[]): void {
    const lines = placeLines(this.read(now));
    const [held, byBlock] = [new Set(lines.map(lineId)), groupBy(lines, ({ mode }) => blockId(mode))];
    for (const { id, block, blockId: place, fit: ours } of settings) {
      const mayBeJoined = ours && "values" in ours.operands;
      if (held.has(id) || (mayBeJoined && byBlock.get(place)?.some(({ text }) => shows(fit(block, text), ours))))
        this.shown.add(id);
    }
  }

  private spellingsOf(now: RunningConfig, unseen: readonly TypedLine[]): Spelling[] {
    // Of a line that is printed as a block, only a part may be new.
    const fresh = new Set(
      this.freshLines(now)
        .filter((line) => !this.shown.has(lineId(line)))
        .flatMap(withHeaders),
    );
    const byBlock = groupBy(fresh, ({ mode }) => blockId(mode));
    return [...groupBy(unseen, (line) => line.fit?.shape)].flatMap(([shape, lines]): Spelling[] => {
      const echoesOf = (line: TypedLine): string[] =>
        (byBlock.get(line.blockId) ?? []).filter((other) => mayEcho(line, other)).map((other) => echoOf(other, shape));
      const prints = this.likeliestTemplate(shape, lines, echoesOf);
      const known = this.dialect.spellingOf(shape);
      const isNew = prints && prints.text !== (known?.prints ?? shape.template).text;
      return isNew ? [{ ...known, shape, isNegated: false, prints }] : [];
    });
  }

  private likeliestTemplate(
    shape: Shape,
    lines: readonly TypedLine[],
    echoesOf: (line: TypedLine) => string[],
  ): Template | undefined {
    const samples = lines
      .slice(-MOST_TRIED)
      .flatMap((line) => echoesOf(line).map((printed) => ({ operands: line.fit?.operands ?? {}, printed })));
    const earlier = this.unexplained.get(shape) ?? [];
    const alone = samples.flatMap((sample) => inferTemplate(shape, [sample]) ?? []);
    const paired = samples
      .slice(-MOST_TRIED)
      .flatMap((sample) => earlier.flatMap((other) => inferTemplate(shape, [other, sample]) ?? []));
    this.unexplained.set(shape, [...earlier, ...samples].slice(-MOST_TRIED * MOST_TRIED));

    const printed = new Set(samples.map((sample) => tidy(sample.printed)));
    const explained = (template: Template): number =>
      lines.filter((line) => printed.has(template.fill(line.fit?.operands ?? {}))).length;
    const exact = [...alone, ...paired];
    const found = exact.length > 0 ? exact : samples.flatMap((sample) => inferTemplate(shape, [sample], true) ?? []);
    const hasStep = ({ slots }: Template): number => Number(slots.some(({ step }) => step !== undefined));
    const distinct = new Map(found.map(withWholeLists).map((template) => [template.text, template]));
    return [...distinct.values()].sort(
      (left, right) =>
        explained(right) - explained(left) ||
        Number(left.hasScale) - Number(right.hasScale) ||
        hasStep(right) - hasStep(left),
    )[0];
  }
}
