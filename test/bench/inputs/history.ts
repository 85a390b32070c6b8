import type { Bench } from "../harness/bench.js";
import { git, STATE_REF } from "../harness/repos.js";

interface Commit {
  readonly message: string;
  /** Those that it adds or changes. */
  readonly files: readonly { readonly path: string; readonly text: string }[];
}

const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;

function commitsOf(bench: Bench, bare: string, run: number): Commit[] {
  const ask = (...args: string[]): string => git(bench, bare, args);
  const linesOf = (text: string): string[] => text.split("\n").filter(Boolean);
  return linesOf(ask("rev-list", "--reverse", `--grep= run ${run}:`, STATE_REF)).map((commit) => ({
    message: ask("show", "--no-patch", "--format=%B", commit),
    files: linesOf(ask("show", "--format=", "--name-only", "--no-renames", "--diff-filter=AM", commit)).map((path) => ({
      path,
      text: ask("show", `${commit}:${path}`),
    })),
  }));
}

/**
 * Repeats the commits of the state's last run under new numbers, until it has `total` runs. So the history has the
 * product's own layout, and takes seconds in place of hours.
 */
export function repeatLastRun(bench: Bench, bare: string, total: number): void {
  const { runs: last } = JSON.parse(git(bench, bare, ["show", `${STATE_REF}:state.json`])) as { runs: number };
  const commits = commitsOf(bench, bare, last);
  const number = new RegExp(`(?<=^runs/| run |"runs": |"(?:id|run|lastRun)": ")${last}\\b`, "g");
  const stream = [`reset ${STATE_REF}\nfrom ${STATE_REF}^0\n`];
  for (let run = last + 1; run <= total; run++) {
    const renumbered = (text: string): string => text.replace(number, String(run));
    for (const { message, files } of commits)
      stream.push(
        `commit ${STATE_REF}\ncommitter bench <bench@example.net> now\n${data(renumbered(message))}D runs\n`,
        ...files.map(({ path, text }) => `M 100644 inline ${renumbered(path)}\n${data(renumbered(text))}`),
      );
  }
  git(bench, bare, ["fast-import", "--quiet", "--date-format=now"], stream.join(""));
  // As a forge keeps it. Straight after an import, each file's newest text is at the end of a chain of deltas.
  git(bench, bare, ["repack", "-a", "-d", "-f", "--quiet"]);
}
