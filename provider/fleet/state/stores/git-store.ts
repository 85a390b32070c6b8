import { setTimeout } from "node:timers/promises";
import { messageOf, NetironError, type Position, quote } from "../../../../schema/diagnostics/diagnostics.js";
import type { GitPlace } from "../../../../schema/policy/state-place.js";
import { git, GitError, gitText, readBlobs } from "./git.js";
import type { SideRepo } from "./side-repo.js";
import {
  type Edit,
  type Files,
  HEAD_FILE,
  ROUTERS_FOLDER,
  runFile,
  RUNS_FOLDER,
  type Store,
  withEdit,
} from "./store.js";

const [FETCHED, NEXT] = ["refs/netiron/fetched", "refs/netiron/next"];

/** A push that fails while the branch stands still was refused, or met the remote's own short lock. */
const MOST_REFUSALS = 3;
const MOST_PUSHES = 30;
const PAUSE_MS = 100;
/** How far back a failed push looks for its own commit, and a first search for a run. */
const RECENT_COMMITS = 100;
/** What git takes for no limit. */
const ALL_COMMITS = 2 ** 31 - 1;

interface Tip {
  /** Undefined while there is no branch. */
  readonly commit?: string;
  readonly files: Files;
}

const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;

/**
 * A state in a branch. A push that is not a fast-forward fails, which makes each update atomic across machines.
 * A commit holds only the run that it writes. Older runs are in its ancestors, so the newest commit does not grow.
 */
export class GitStore implements Store {
  readonly name: string;
  readonly position: Position | undefined;
  readonly scope: string | undefined;

  private readonly ref: string;
  private tip: Tip | undefined;
  /** The blob of each run's newest text, as far as `depth` commits reach. */
  private runs = { depth: 0, blobs: new Map<string, string>() };

  constructor(
    private readonly repo: SideRepo,
    { git: remote, branch, position }: GitPlace & { readonly position?: Position },
  ) {
    this.name = `the branch ${branch} of ${remote}`;
    this.ref = `refs/heads/${branch}`;
    this.position = position;
    this.scope = repo.scope;
  }

  load(): Promise<Files> {
    return this.reading(async () => (await this.readTip((await this.fetch(1))[0])).files);
  }

  async update(edit: (files: Files) => Edit | undefined): Promise<void> {
    try {
      await this.pushUntilTaken(edit);
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      const message = `The state in ${this.name} cannot be written (${error.message}).`;
      const hint = "Check that the remote is up, and that this account may push to that branch.";
      throw new NetironError("STATE_UNWRITABLE", message, hint, this.position);
    }
  }

  readRuns(ids: readonly string[]): Promise<(string | undefined)[]> {
    return this.reading(async () => {
      const blobOf = (id: string): string | undefined => this.runs.blobs.get(runFile(id));
      for (const depth of [RECENT_COMMITS, 10 * RECENT_COMMITS, ALL_COMMITS])
        if (depth > this.runs.depth && !ids.every(blobOf)) await this.listRuns(depth);
      const found = ids.flatMap((id) => blobOf(id) ?? []);
      const texts = (await readBlobs(this.repo, found)).values();
      return ids.map((id) => (blobOf(id) === undefined ? undefined : texts.next().value));
    });
  }

  close(): void {
    this.repo.remove();
  }

  private async pushUntilTaken(edit: (files: Files) => Edit | undefined): Promise<void> {
    for (let pushes = 1, refusals = 0; ; pushes++) {
      const tip = this.tip ?? (await this.readTip((await this.fetch(1))[0]));
      const change = edit(tip.files);
      if (!change) return;
      const commit = await this.commit(tip, change);
      // Until an answer comes, it is not known what the remote has.
      this.tip = undefined;
      try {
        await git(this.repo, ["push", "--quiet", "--", this.repo.remote, `${commit}:${this.ref}`]);
        this.tip = { commit, files: withEdit(tip.files, change) };
        return;
      } catch (error) {
        await setTimeout(Math.random() * PAUSE_MS * pushes);
        const commits = await this.fetch(RECENT_COMMITS);
        await this.readTip(commits[0]);
        // The remote took it, and its answer was lost.
        if (commits.includes(commit)) return;
        if (commits[0] === tip.commit) refusals += 1;
        if (refusals >= MOST_REFUSALS || pushes >= MOST_PUSHES) throw error;
      }
    }
  }

  private commit({ commit: parent }: Tip, { summary, files }: Edit): Promise<string> {
    const changes = [...files].map(([path, text]) =>
      text === undefined ? `D ${path}\n` : `M 100644 inline ${path}\n${data(text)}`,
    );
    const stream = [
      `commit ${NEXT}\nmark :1\ncommitter ${this.repo.committer} now\n`,
      data(`${summary}\n\n[skip ci]\n`),
      ...(parent === undefined ? [] : [`from ${parent}\n`]),
      `D ${RUNS_FOLDER}\n`,
      ...changes,
      "\nget-mark :1\n",
    ];
    return gitText(this.repo, ["fast-import", "--quiet", "--force", "--date-format=now"], stream.join(""));
  }

  /** The branch's newest commits, the newest first. There are none while it does not exist. */
  private async fetch(depth: number): Promise<string[]> {
    const { repo } = this;
    try {
      await git(repo, [
        "fetch",
        "--quiet",
        "--no-tags",
        `--depth=${depth}`,
        "--",
        repo.remote,
        `+${this.ref}:${FETCHED}`,
      ]);
    } catch (error) {
      if (messageOf(error).includes(`couldn't find remote ref ${this.ref}`)) return [];
      throw error;
    }
    return (await gitText(repo, ["rev-list", `--max-count=${RECENT_COMMITS}`, FETCHED])).split("\n");
  }

  private async readTip(commit: string | undefined): Promise<Tip> {
    if (this.tip && this.tip.commit === commit) return this.tip;
    const listing =
      commit === undefined ? "" : await gitText(this.repo, ["ls-tree", "-r", "-z", "--full-tree", commit]);
    const entries = [...listing.matchAll(/ blob (\w+)\t([^\0]+)/g)].map(([, hash = "", path = ""]) => ({ hash, path }));
    if (entries.length > 0 && !entries.some(({ path }) => path === HEAD_FILE)) {
      const message = `There is no state in ${this.name}, but other files, such as ${quote(entries[0]?.path)}.`;
      const hint = "Give the state a branch of its own. The first apply makes it.";
      throw new NetironError("STATE_UNREADABLE", message, hint, this.position);
    }
    const wanted = entries.filter(({ path }) => path === HEAD_FILE || path.startsWith(`${ROUTERS_FOLDER}/`));
    const texts = await readBlobs(
      this.repo,
      wanted.map(({ hash }) => hash),
    );
    this.tip = { commit, files: new Map(wanted.map(({ path }, index) => [path, texts[index] ?? ""])) };
    return this.tip;
  }

  private async listRuns(depth: number): Promise<void> {
    const exists = (await this.fetch(depth)).length > 0;
    const listing = exists ? await gitText(this.repo, ["rev-list", "--objects", FETCHED, "--", RUNS_FOLDER]) : "";
    // The newest come first, and in a map the last wins.
    const blobs = [...listing.matchAll(/^(\w+) (.+)$/gm)].map(([, hash = "", path = ""]) => [path, hash] as const);
    this.runs = { depth, blobs: new Map(blobs.reverse()) };
  }

  private async reading<Value>(read: () => Promise<Value>): Promise<Value> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      const message = `The state in ${this.name} cannot be read (${error.message}).`;
      const hint = `Check that "git ls-remote ${this.repo.remote}" works here without asking for a password, and that git is 2.31 or later.`;
      throw new NetironError("STATE_UNREADABLE", message, hint, this.position);
    }
  }
}
