// Two routers that we share with another team. Each method is one thing that happens, and checks what must follow.
import { expect } from "vitest";
import { parse } from "yaml";
import { withLines } from "../support/lab.js";
import { askedFor, BURST, type Line, onPort, qosOf, type Sections, toType } from "./qos-text.js";
import { Network, policed, type Report } from "./support.js";

/** What the other team may have. The last two use a map of ours. */
export const foreignLines = {
  "policer on our port": onPort("1/1", `rate-limit output 8144000 ${BURST}`),
  "ACL policer among ours": onPort("1/4", `rate-limit input access-group 30 8144000 ${BURST}`),
  "policer with our map": onPort("2/1", "rate-limit output policy-map gold"),
  "binding of our map": onPort("2/2", "qos dscp decode-policy edge"),
};

export type Foreign = keyof typeof foreignLines;

const neededBy: Partial<Record<Foreign, string>> = {
  "policer with our map": "policy-map gold",
  "binding of our map": "qos-mapping > dscp decode-map edge",
};

/** In Mbit/s. Each hand change has a rate that no policy has had. */
const FIRST_HAND_RATE = 600;

export interface Kill {
  /** Counted over both routers, from the first `configure terminal`. */
  readonly line: number;
  readonly runsLine: boolean;
}

/** A run that was to change a router. */
interface Run {
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly wasKilled: boolean;
  /** The routers' texts before the killed runs that this one followed. */
  readonly beforeKills: readonly (readonly string[])[];
  /** Someone has typed on a router since the first of those. */
  isOvertaken: boolean;
}

const without = (lines: readonly Line[], others: readonly Line[]) => lines.filter((line) => !others.includes(line));
const isAclPolicer = (line: Line) => line.includes("access-group");
const isForeign = (line: Line) => Object.values(foreignLines).includes(line);

export class World {
  /** What has happened, for a failed test to show. */
  readonly story: string[] = [];
  private policy: Sections[] = [{}, {}];
  private readonly foreign = [new Set<Foreign>(), new Set<Foreign>()];
  /** The hand changes since the last run, by policer: its line, or undefined if it was removed. */
  private readonly byHand = [new Map<string, Line | undefined>(), new Map<string, Line | undefined>()];
  private readonly typedByHand = new Set<Line>();
  /** There was one since the last apply, or a rollback may have brought an old one back. */
  private mayHaveHandChanges = false;
  private lastRun: Run | undefined;
  /** The killed runs that no apply has followed yet. */
  private kills: Run[] = [];
  /** Even after a killed run was rolled back, since it may have locked a router that it never came to. */
  private mayBeLocked = false;

  private constructor(
    private readonly network: Network,
    private readonly seen: Set<string>,
  ) {}

  /** `seen` collects the kinds of things that have really happened. */
  static async start(seen: Set<string>) {
    return new World(await Network.start(2, { config: withLines("access-list 40 permit host 192.0.2.40") }), seen);
  }

  edit(router: number, sections: Sections) {
    this.policy[router] = sections;
  }

  /** Gives one of our policers or policy maps another rate, or removes a policer. */
  changeByHand(router: number, choice: number, removes: boolean, saves: boolean) {
    const rate = new RegExp(`\\d+(?= ${BURST}$| cbs )`);
    const ours = this.qos(router).filter((line) => rate.test(line) && !isForeign(line));
    const old = ours[choice % ours.length];
    if (old === undefined) return;
    const isPolicer = old.includes("rate-limit");
    const changed = old.replace(rate, String(policed(FIRST_HAND_RATE + this.typedByHand.size)));
    const line = removes && isPolicer && this.mayRemove(old) ? undefined : changed;
    if (isPolicer) this.type(router, toType(old, "no "), !line && (saves || isAclPolicer(old)));
    if (line) this.type(router, toType(line), saves);
    // After a kill, it cannot be told from what the killed run did.
    if (this.kills.length === 0) this.byHand[router]!.set(old.slice(0, old.search(rate)), line);
    this.typedByHand.add(changed);
    this.mayHaveHandChanges = true;
    this.note(line ? "hand change" : "hand removal");
  }

  /** The other team adds its object, or takes it away again. */
  toggleForeign(router: number, what: Foreign, saves: boolean) {
    const [line, needed, theirs] = [foreignLines[what], neededBy[what], this.foreign[router]!];
    const qos = this.qos(router);
    if (theirs.has(what) && this.mayRemove(line)) {
      this.type(router, toType(line, "no "), saves || isAclPolicer(line));
      theirs.delete(what);
      this.note("foreign object withdrawn");
    } else if (!theirs.has(what) && (!needed || qos.some((each) => each.startsWith(`${needed} >`)))) {
      this.type(router, toType(line), saves);
      theirs.add(what);
      this.note(`foreign ${what}`);
    }
  }

  async apply(overwrites: boolean, kill?: Kill) {
    const before = this.texts;
    const report = await this.run("apply", overwrites ? ["--overwrite-hand-changes"] : [], kill);
    if (report.code === null) return;
    if (report.code !== 0) {
      expect(report.errors).toEqual(overwrites ? [] : ["HAND_CHANGE"]);
      expect(this.mayHaveHandChanges, "Nobody has changed anything by hand").toBe(true);
      expect(this.texts).toEqual(before);
      return this.note("apply refused for a hand change");
    }

    for (const [router, changes] of this.byHand.entries()) {
      this.expectPolicyOn(router);
      const isKept = ([start, line]: [string, Line | undefined]) =>
        this.qos(router).find((each) => each.startsWith(start)) === line;
      const overwritten = [...changes].filter((change) => !isKept(change));
      if (!overwrites) expect(overwritten, "Hand changes were overwritten").toEqual([]);
      const gone = without(qosOf(before[router]!), this.qos(router));
      if (overwrites && gone.some((line) => this.typedByHand.has(line))) this.note("hand change overwritten");
      if (this.qos(router).length < qosOf(before[router]!).length) this.note("removal");
      changes.clear();
    }
    this.note(this.kills.length > 0 ? "apply after a kill" : "apply");
    this.kills = [];
    this.mayBeLocked = false;
    // A map that has to stay for the other team stays as it is.
    this.mayHaveHandChanges &&= [0, 1].some((router) => this.lentMaps(router).length > 0);
  }

  async pull() {
    await this.merge();
    const [before, old] = [this.texts, this.policy];
    const job = await this.network.newJob();
    const { code, output } = await job.start("pull").report;
    this.story.push(output);
    expect(this.texts).toEqual(before);
    // It may decline to read a half-made change.
    expect(this.kills.length > 0 ? [0, 1, 2] : [0, 2]).toContain(code);

    const { devices } = parse(job.policy);
    this.policy = this.network.names.map((name) => {
      const { rateLimits, policyMaps, decodeMaps } = devices[name];
      return { rateLimits: rateLimits ?? {}, policyMaps: policyMaps ?? {}, decodeMaps: decodeMaps ?? {} };
    });
    for (const [router, sections] of this.policy.entries()) {
      const pulled = without(askedFor(sections), askedFor(old[router]!));
      const dropped = without(askedFor(old[router]!), askedFor(sections));
      expect(without(pulled, this.qos(router)), "The router has what was pulled").toEqual([]);
      expect(without(dropped, this.qos(router)), "The router lacks what was dropped").toEqual(dropped);
      expect(pulled.filter(isForeign)).toEqual([]);
      if (pulled.length + dropped.length > 0) this.note("pull");
    }
  }

  async rollback(kill?: Kill) {
    const [run, before] = [this.lastRun, this.texts];
    if (!run) return;
    const report = await this.run("rollback", ["--overwrite-hand-changes"], kill);
    if (report.code === null) return;
    if (report.code !== 0) {
      expect(report.errors).toEqual(["LATER_CHANGE"]);
      expect(run.isOvertaken, "Nothing was in the way").toBe(true);
      expect(this.texts).toEqual(before);
      return this.note("rollback refused for a later change");
    }

    for (const [router, text] of this.texts.entries()) {
      // A run that follows a kill begins from before that, where the change was left half made.
      const origins = [run.before, ...run.beforeKills].map((texts) => texts[router]!);
      if (!run.isOvertaken) expect(text).toBe(origins.find((origin) => origin === text) ?? origins.at(-1));
      else if (!run.wasKilled && run.beforeKills.length === 0) {
        const [was, became] = [qosOf(run.before[router]!), qosOf(run.after[router]!)];
        const wanted = new Set([...without(qosOf(before[router]!), without(became, was)), ...without(was, became)]);
        expect(new Set(qosOf(text))).toEqual(wanted);
      }
      if (text !== before[router]) this.note(run.wasKilled ? "rollback of a killed run" : "rollback");
    }
    for (const changes of this.byHand) changes.clear();
    if (run.wasKilled && this.kills.length === 1) this.kills = [];
    this.expectForeign();
  }

  /** With an empty policy the routers have the other team's QoS, and once that is gone, none at all. */
  async ceaseEverything() {
    this.policy = [{}, {}];
    await this.apply(true);
    const leftBehind = this.foreign.flatMap((theirs, router) =>
      [...theirs].filter((what) => neededBy[what]).map((what) => [router, what] as const),
    );
    if (leftBehind.length === 0) return;
    for (const [router, what] of leftBehind) this.toggleForeign(router, what, true);
    await this.apply(true);
    this.note("map removed once it was free");
  }

  private get texts() {
    return this.network.routers.map((router) => router.runningConfig());
  }

  private qos(router: number) {
    return qosOf(this.texts[router]!);
  }

  private note(kind: string) {
    this.story.push(`-> ${kind}`);
    this.seen.add(kind);
  }

  private merge() {
    return this.network.merge((router) => this.policy[router]!);
  }

  /** An ACL policer's removal has to be saved, or `UNSAVED_LOSS` rightly takes it for a killed run's. */
  private mayRemove(line: Line) {
    return !isAclPolicer(line) || this.kills.length === 0;
  }

  private type(router: number, lines: string[], saves: boolean) {
    // Whoever saves a half-made change accepts it, and the next run then starts from there.
    const all = saves && this.kills.length === 0 ? [...lines, "write memory"] : lines;
    this.story.push(`pe${router + 1}# ${all.join("; ")}`);
    this.network.routers[router]!.configure(all);
    for (const run of [...this.kills, this.lastRun]) if (run) run.isOvertaken = true;
  }

  private async run(verb: "apply" | "rollback", flags: string[], kill?: Kill): Promise<Report> {
    await this.merge();
    this.story.push(`policy: ${JSON.stringify(this.policy)}`);
    const before = this.texts;
    const typed: string[] = [];
    const isFatal = (line: string) => {
      if (typed.length > 0 || line === "configure terminal") typed.push(line);
      return typed.length === kill?.line;
    };
    const attempt = () => this.network.killAt(isFatal, kill?.runsLine ?? false, verb, "--yes", ...flags);
    const report = await (this.mayBeLocked ? this.network.pastLock(attempt) : attempt());
    this.story.push(`${report.output}typed: ${typed.join("; ")}`);

    const wasKilled = report.code === null;
    if (typed.length > 0) {
      const beforeKills = this.kills.map((each) => each.before);
      const isOvertaken = this.kills.some((each) => each.isOvertaken);
      this.lastRun = { before, after: this.texts, wasKilled, beforeKills, isOvertaken };
      if (wasKilled) this.kills.push(this.lastRun);
      if (verb === "rollback") this.mayHaveHandChanges ||= this.typedByHand.size > 0;
    }
    if (wasKilled) {
      for (const changes of this.byHand) changes.clear();
      this.mayBeLocked = true;
      this.note(`killed ${verb}`);
    }
    return report;
  }

  /** To change an ACL policer, a run takes those behind it off the port. So a killed run may owe one until the next. */
  private expectForeign() {
    for (const [router, theirs] of this.foreign.entries()) {
      const owed = this.kills.length > 0 ? [foreignLines["ACL policer among ours"]] : [];
      const lines = without(
        [...theirs].map((what) => foreignLines[what]),
        owed,
      );
      expect(without(lines, this.qos(router)), "Foreign objects are gone").toEqual([]);
    }
  }

  /** Those that the other team uses, and that the policy no longer has. */
  private lentMaps(router: number) {
    const used = [...this.foreign[router]!].flatMap((what) => neededBy[what] ?? []);
    return without(used, askedFor(this.policy[router]!));
  }

  /** The router has the policy, the other team's objects, the maps that those use, and nothing else. */
  private expectPolicyOn(router: number) {
    const [qos, asked, theirs] = [this.qos(router), askedFor(this.policy[router]!), [...this.foreign[router]!]];
    const lent = this.lentMaps(router);
    const inLent = qos.filter((line) => lent.some((header) => line.startsWith(`${header} >`)));
    expect(inLent.length, "The maps that the other team uses are whole").toBe(lent.length);
    expect(qos.toSorted()).toEqual([...asked, ...theirs.map((what) => foreignLines[what]), ...lent, ...inLent].sort());
    expect(qos.filter((line) => isAclPolicer(line) && !isForeign(line))).toEqual(asked.filter(isAclPolicer));
    if (lent.length > 0) this.note("map kept for the other team");
  }
}
