import type { DialectFile } from "../../../schema/policy/dialect-spec.js";
import type { OurLine } from "../../config/dialect/our-lines.js";
import type { Shape } from "../../config/dialect/shapes.js";
import type { RunningConfig } from "../../config/running-config.js";
import { provenSightings } from "../exercised.js";
import type { Probe } from "../probe.js";
import { checkRouter, type Ending, type ReadBack, type Rig, type Run, runEach } from "../run.js";
import type { ScheduledProbe } from "../schedule.js";
import { type Additions, chooseSpellings } from "./choose.js";
import { type Lesson, lessonFor, NO_LESSON } from "./lesson.js";
import { misreadings } from "./misreadings.js";
import { type Observation, observe } from "./observe.js";
import { prove, speaking } from "./prove.js";

export type Phase = "run" | "observe" | "prove" | "check";

export interface Course {
  /** The content of the dialect file that the link starts with. */
  readonly file: DialectFile;
  /** Called again after learning, since probes that an unreadable line ruled out may then be able to run. */
  readonly schedule: (start: RunningConfig) => readonly ScheduledProbe[];
  readonly onProgress?: (phase: Phase, probe: ScheduledProbe, total: number) => void;
}

/** One run of all probes under one dialect. */
export interface Pass {
  readonly start: RunningConfig;
  readonly scheduled: readonly ScheduledProbe[];
  readonly run: Run;
}

/** The result of the last pass. Unless that ended early, it ran under the file with this lesson added. */
export interface Learning extends Pass {
  readonly lesson: Lesson;
}

const hasEnded = ({ failure, leftover }: Ending): boolean => failure !== undefined || leftover !== undefined;

/** Whether it read back as meant, with no line left over that is not understood. */
export function isClean({ start, run }: Pass, probe: ScheduledProbe): boolean {
  const readBacks = run.readBacks.get(probe) ?? [];
  return readBacks.every(({ config, isAsMeant }) => isAsMeant && misreadings(start, config).length === 0);
}

/** A router that refuses a probe's first line has printed nothing to learn from. */
function isWorthObserving(pass: Pass, probe: ScheduledProbe): boolean {
  const { trials, readBacks } = pass.run;
  const printsOtherwise = readBacks.get(probe)?.some(({ config }) => misreadings(pass.start, config).length > 0);
  return printsOtherwise === true || trials.get(probe)?.some(({ verdict }) => /differs|ignored/.test(verdict)) === true;
}

class Learner {
  private readonly observed = new Map<Probe, readonly Observation[]>();
  /** The lines that need an entry for each variant, since one entry for all of them made a probe fail. */
  private readonly exact = new Set<OurLine>();

  constructor(
    private readonly rig: Rig,
    private readonly course: Course,
  ) {}

  async learn(): Promise<Learning> {
    const first = await this.pass(this.rig, "run");
    let learning: Learning = { ...first, lesson: NO_LESSON };
    for (let fresh; !hasEnded(learning.run) && (fresh = this.unobservedIn(learning)).length > 0;) {
      const ending = await this.observeAll(learning, fresh);
      const proof = hasEnded(ending) ? undefined : await this.proveAll(learning);
      const { failure, leftover } = proof ?? ending;
      if (!proof || hasEnded(proof))
        return { ...learning, lesson: NO_LESSON, run: { ...learning.run, failure, leftover } };
      if (proof.spellings.length === 0 && proof.isLoose === this.rig.start.dialect.hasLooseIndentation) break;
      learning = await this.check(first, proof);
    }
    return hasEnded(learning.run) ? { ...learning, lesson: NO_LESSON } : learning;
  }

  private async pass(rig: Rig, phase: Phase): Promise<Pass> {
    const scheduled = this.course.schedule(rig.start);
    const total = scheduled.filter(({ obstacle }) => obstacle === undefined).length;
    const run = await runEach(rig, scheduled, (probe) => this.course.onProgress?.(phase, probe, total));
    return { start: rig.start, scheduled, run };
  }

  private unobservedIn(pass: Pass): ScheduledProbe[] {
    return pass.scheduled.filter((each) => !this.observed.has(each.probe) && isWorthObserving(pass, each));
  }

  private async observeAll({ start }: Pass, probes: readonly ScheduledProbe[]): Promise<Ending> {
    const rig = speaking(this.rig, start.dialect);
    for (const each of probes) {
      const { seen, ...ending } = await observe(rig, each);
      if (hasEnded(ending)) return ending;
      this.observed.set(each.probe, seen);
      this.course.onProgress?.("observe", each, probes.length);
    }
    return {};
  }

  private async proveAll({ scheduled }: Pass): Promise<Ending & Additions> {
    const candidates = chooseSpellings(this.rig.start, [...this.observed.values()].flat());
    const isNew = candidates.spellings.length > 0 || candidates.isLoose !== this.rig.start.dialect.hasLooseIndentation;
    const probes = scheduled.filter(({ probe, obstacle }) => isNew && !obstacle && this.observed.has(probe));
    return prove(this.rig, probes, candidates, (probe) => this.course.onProgress?.("prove", probe, probes.length));
  }

  /** Runs every probe under the file as it will be written. An entry that proves too general is split up. */
  private async check(first: Pass, proof: Additions): Promise<Learning> {
    const sightings = provenSightings(first.start, this.cleanReadBacks(first));
    const printedOurWay = sightings.filter(({ isRespelled }) => !isRespelled).map(({ shape }) => shape);
    for (;;) {
      const { lesson, dialect } = lessonFor(this.course.file, proof, printedOurWay, this.exact);
      const pass = await this.pass(speaking(this.rig, dialect), "check");
      const suspects = [...pass.run.trials.values()]
        .flat()
        .flatMap(({ line, verdict }) => (line && verdict !== "taken" ? line.shape : []))
        .filter((shape) => dialect.spellingOf(shape) && !first.start.dialect.spellingOf(shape))
        .filter((shape) => !this.exact.has(shape.line) && !this.wasRefused(first, shape));
      if (hasEnded(pass.run) || suspects.length === 0) return { ...pass, lesson };
      for (const { line } of suspects) this.exact.add(line);
    }
  }

  private cleanReadBacks(pass: Pass): ReadBack[] {
    return pass.scheduled.flatMap((probe) => (isClean(pass, probe) ? (pass.run.readBacks.get(probe) ?? []) : []));
  }

  /** Whether the router refused the variant in the first pass. If it lacks the variant, no spelling will help. */
  private wasRefused({ run }: Pass, shape: Shape): boolean {
    return [...run.trials.values()].flat().some(({ line, verdict }) => line?.shape === shape && verdict === "refused");
  }
}

/**
 * Runs the probes, and watches line by line those that the router prints in its own way. What that suggests is proven
 * by running them again, and then all probes run under the whole dialect. Leaves the link with the last one tried.
 */
export async function learn(rig: Rig, course: Course): Promise<Learning> {
  await checkRouter(rig);
  return new Learner(rig, course).learn();
}
