import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { run } from "./process.js";
import { scratch } from "./scratch.js";

/** The checkout's files as they are now, without what was installed or built. */
export async function copyOfSources() {
  const copy = join(scratch(), "pulumi-netiron");
  const { stdout } = await run("git", ["ls-files", "--cached", "--others", "--exclude-standard"]);
  for (const file of stdout.split("\n").filter((name) => existsSync(name))) cpSync(file, join(copy, file));
  return copy;
}
