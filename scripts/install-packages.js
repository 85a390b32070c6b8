// The first step in a fresh clone, so it is plain JavaScript and needs no package.
import { spawnSync } from "node:child_process";
import process from "node:process";

// On Windows, npm is a batch file, which only a shell starts.
const succeeds = (command, stdio) => spawnSync(command, { shell: true, stdio }).status === 0;

if (!succeeds("npm ls --include=dev", "ignore") && !succeeds("npm ci --include=dev --ignore-scripts", "inherit")) {
  process.exitCode = 1;
}
