import type { Dialect, Spelling } from "../../config/dialect/dialect.js";
import { readLines } from "../../config/dialect/read-lines.js";
import { fitsAlong, type Shape } from "../../config/dialect/shapes.js";
import { applyPatch, patchTowards } from "../../review/patch.js";
import { commandsOf, plan } from "../../plan/plan.js";
import type { RunningConfig } from "../../config/running-config.js";
import { type Candidates, candidatesFrom } from "./candidates.js";
import { misreadings } from "./misreadings.js";
import type { Observation } from "./observe.js";
import { evidenceIn } from "./samples.js";

/** What is added to a dialect. */
export interface Additions {
  readonly spellings: readonly Spelling[];
  readonly isLoose: boolean;
}

/** A wrong value is worse than any number of lines that are merely not understood. */
const WRONG_LINE = 1000;
const SWEEPS = 2;

/** Counts what is wrong with one observation, as a dialect reads it. */
class Reading {
  readonly typed: readonly Shape[];
  /** Most candidates change nothing in it, and parsing is what takes the time. */
  private readonly faultsByText = new Map<string, number>();

  constructor(private readonly observation: Observation) {
    this.typed = observation.effects.flatMap(({ command }) => fitsAlong(command).at(-1)?.shape ?? []);
  }

  faultsUnder(dialect: Dialect, start: () => RunningConfig): number {
    const { result, effects } = this.observation;
    if (!result) return 0;
    const lines = readLines(effects.at(-1)?.after ?? [], dialect);
    const text = lines.map((line) => `${line.indent} ${line.text}`).join("\n");
    let faults = this.faultsByText.get(text);
    if (faults === undefined) {
      const config = result.config.readAs(dialect);
      const meant = applyPatch(config, patchTowards(result.desired, result.keys));
      faults = WRONG_LINE * commandsOf(plan(config.qos, meant)).length + misreadings(start(), config).length;
      this.faultsByText.set(text, faults);
    }
    return faults;
  }
}

/** Tries candidates on what the router has printed. Nothing is sent. */
class Search {
  private readonly chosen = new Map<Shape, Spelling | undefined>();

  constructor(
    private readonly start: RunningConfig,
    private readonly candidates: Candidates,
    private readonly readings: readonly Reading[],
    private readonly isLoose: boolean,
  ) {
    for (const [shape, [likeliest]] of candidates) this.chosen.set(shape, likeliest);
  }

  run(): Additions & { faults: number } {
    // Choose the lines' spellings first, or a header's spelling would absorb the defaults that are printed under it.
    const shapes = [...this.candidates.keys()].sort(
      (left, right) => Number(!!left.line.opens) - Number(!!right.line.opens),
    );
    for (let sweep = 0; sweep < SWEEPS && this.faultsIn(this.readings) > 0; sweep += 1)
      for (const shape of shapes) this.improve(shape);
    for (const shape of shapes.toReversed()) this.dropIfNeedless(shape);
    return { spellings: this.spellings, isLoose: this.isLoose, faults: this.faultsIn(this.readings) };
  }

  private get spellings(): Spelling[] {
    return [...this.chosen.values()].flatMap((spelling) => spelling ?? []);
  }

  private improve(shape: Shape): void {
    const readings = this.showing(shape);
    let [best, fewest] = [this.chosen.get(shape), this.faultsIn(readings)];
    for (const other of new Set([undefined, ...(this.candidates.get(shape) ?? [])])) {
      if (fewest === 0 || other === best) continue;
      this.chosen.set(shape, other);
      const faults = this.faultsIn(readings, fewest);
      if (faults < fewest) [best, fewest] = [other, faults];
    }
    this.chosen.set(shape, best);
  }

  /** Drops a spelling that changes nothing, since the parser already accepts many. */
  private dropIfNeedless(shape: Shape): void {
    const [spelling, readings] = [this.chosen.get(shape), this.showing(shape)];
    if (!spelling) return;
    const faults = this.faultsIn(readings);
    this.chosen.set(shape, undefined);
    if (this.faultsIn(readings, faults + 1) > faults) this.chosen.set(shape, spelling);
  }

  /** The observations that may show the shape: those of its own line, or of another variant of that line. */
  private showing({ line, block }: Shape): Reading[] {
    const isKin = (shape: Shape): boolean => shape.block === block && (shape.line === line || line.joins !== undefined);
    return this.readings.filter(({ typed }) => typed.some(isKin));
  }

  /** Stops counting at `enough`. */
  private faultsIn(readings: readonly Reading[], enough = Infinity): number {
    const dialect = this.start.dialect.with(this.spellings, this.isLoose);
    let start: RunningConfig | undefined;
    let faults = 0;
    for (const reading of readings)
      if (faults < enough) faults += reading.faultsUnder(dialect, () => (start ??= this.start.readAs(dialect)));
    return faults;
  }
}

/** The spellings under which the observations read best. Those that the dialect of `start` already has are kept. */
export function chooseSpellings(start: RunningConfig, observations: readonly Observation[]): Additions {
  const all = observations.map(evidenceIn);
  const candidates = candidatesFrom({
    samples: all.flatMap(({ samples }) => samples),
    silent: all.flatMap(({ silent }) => silent),
    replaced: all.flatMap(({ replaced }) => replaced),
  });
  for (const { shape, prints } of start.dialect.spellings) if (prints) candidates.delete(shape);

  const readings = observations.map((observation) => new Reading(observation));
  const { hasLooseIndentation } = start.dialect;
  const usual = new Search(start, candidates, readings, hasLooseIndentation).run();
  if (usual.faults === 0 || hasLooseIndentation) return usual;
  const loose = new Search(start, candidates, readings, true).run();
  return loose.faults < usual.faults ? loose : usual;
}
