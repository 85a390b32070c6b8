import { Dialect, type Spelling } from "../dialect/dialect.js";
import { spellingsImpliedBy } from "../dialect/implied.js";
import { inferTemplate, type Sample } from "../dialect/infer.js";
import { typeOf } from "../dialect/operands.js";
import { readLines } from "../dialect/read-lines.js";
import { type Fit, fit, type Shape } from "../dialect/shapes.js";
import { Template, tidy } from "../dialect/template.js";
import { groupBy } from "../features/collections.js";
import { blockId, diffConfigs, type PlacedLine, placeLines, withHeaders } from "../plan/config-diff.js";
import { isKnownOther, Suspect, wordsWithin } from "../plan/resemblance.js";
import type { RunningConfig } from "../plan/running-config.js";
import { lineId, type TypedLine } from "../plan/typed-lines.js";

/** A header is found before the lines under it, and `qos-mapping` has two levels of those. */
const MOST_PASSES = 4;
/** Of one shape. Each is compared with every new line of its block. */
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
  const hasOperands = ours.shape.template.slots.length > 0;
  return (hasOperands && !isKnownOther(line.text)) || new Suspect(line).resembles(ours);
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
  private readonly readings = new WeakMap<RunningConfig, RunningConfig>();

  constructor(private readonly before: RunningConfig) {
    this.dialect = before.dialect;
  }

  wasShown(line: TypedLine): boolean {
    return this.shown.has(line.id);
  }

  /** In the dialect so far. */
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
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      this.noticeShown(now, settings);
      const unseen = settings.filter((line) => !this.wasShown(line));
      const spellings = unseen.length > 0 ? this.spellingsOf(now, unseen) : [];
      if (spellings.length === 0) return;
      const implied = spellings.flatMap(spellingsImpliedBy).filter(({ shape }) => !this.dialect.spellingOf(shape));
      this.dialect = this.dialect.with([...implied, ...spellings]);
    }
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
    const { appeared } = diffConfigs(this.read(this.before), this.read(now));
    // Of a line that is printed as a block, only a part may be new.
    const fresh = new Set(appeared.filter((line) => !this.shown.has(lineId(line))).flatMap(withHeaders));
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
    const distinct = new Map([...alone, ...paired].map(withWholeLists).map((template) => [template.text, template]));
    return [...distinct.values()].sort(
      (left, right) => explained(right) - explained(left) || Number(left.hasScale) - Number(right.hasScale),
    )[0];
  }
}
