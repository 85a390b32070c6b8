import type { Dialect, Spelling } from "../dialect/dialect.js";
import { inferTemplate, type Sample } from "../dialect/infer.js";
import { fit, type Shape } from "../dialect/shapes.js";
import { type Template, tidy } from "../dialect/template.js";
import { groupBy } from "../features/collections.js";
import { blockId, diffConfigs, type PlacedLine, placeLines } from "../plan/config-diff.js";
import { isKnownOther, Suspect } from "../plan/resemblance.js";
import type { RunningConfig } from "../plan/running-config.js";
import { lineId, type TypedLine } from "../plan/typed-lines.js";

/** A header is found before the lines under it, and `qos-mapping` has two levels of those. */
const MOST_PASSES = 4;
/** Of one shape. Each is compared with every new line of its block. */
const MOST_TRIED = 3;

/** What may be the router's way to print one line: that line, with those under it where it is no header of ours. */
function echoOf(line: PlacedLine, shape: Shape, inner: ReadonlyMap<PlacedLine, PlacedLine[]>): string {
  const under = shape.line.opens ? [] : (inner.get(line) ?? []).flatMap(({ printed }) => printed);
  return [...line.printed, ...under].join("\n ");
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
    const settings = taken.filter((line) => !line.isRemoval && line.fit);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const held = new Set(placeLines(this.read(now)).map(lineId));
      for (const { id } of settings) if (held.has(id)) this.shown.add(id);
      const unseen = settings.filter((line) => !this.wasShown(line));
      const next =
        unseen.length > 0 ? (this.withLooseIndentation(now, unseen) ?? this.withSpellings(now, unseen)) : undefined;
      if (!next) return;
      this.dialect = next;
    }
  }

  private withLooseIndentation(now: RunningConfig, unseen: readonly TypedLine[]): Dialect | undefined {
    if (this.dialect.hasLooseIndentation) return undefined;
    const loose = this.dialect.with([], true);
    const held = new Set(placeLines(now.readAs(loose)).map(lineId));
    return unseen.some(({ id }) => held.has(id)) ? loose : undefined;
  }

  private withSpellings(now: RunningConfig, unseen: readonly TypedLine[]): Dialect | undefined {
    const { appeared } = diffConfigs(this.read(this.before), this.read(now));
    const fresh = appeared.filter((line) => !this.shown.has(lineId(line)));
    const [byBlock, inner] = [groupBy(fresh, ({ mode }) => blockId(mode)), groupBy(fresh, ({ parent }) => parent)];
    const spellings = [...groupBy(unseen, (line) => line.fit?.shape)].flatMap(([shape, lines]): Spelling[] => {
      const echoesOf = (line: TypedLine): string[] =>
        (byBlock.get(line.blockId) ?? [])
          .filter((other) => this.mayEcho(line, other, inner.has(other)))
          .map((other) => echoOf(other, shape, inner));
      const prints = this.likeliestTemplate(shape, lines, echoesOf);
      const known = this.dialect.spellingOf(shape);
      const isNew = prints && prints.text !== (known?.prints ?? shape.template).text;
      return isNew ? [{ ...known, shape, isNegated: false, prints }] : [];
    });
    return spellings.length > 0 ? this.dialect.with(spellings) : undefined;
  }

  /** A line that reads as another of ours is likely someone else's, and so is one that has nothing in common. */
  private mayEcho({ block, fit: ours }: TypedLine, { text }: PlacedLine, isHeader: boolean): boolean {
    const theirs = fit(block, text);
    if (!ours || (theirs && !isHeader)) return theirs?.shape === ours?.shape;
    return ours.shape.template.slots.length > 0 && !isKnownOther(text) ? true : new Suspect(text).resembles(ours);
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
    const distinct = new Map([...alone, ...paired].map((template) => [template.text, template]));
    return [...distinct.values()].sort(
      (left, right) => explained(right) - explained(left) || Number(left.hasScale) - Number(right.hasScale),
    )[0];
  }
}
