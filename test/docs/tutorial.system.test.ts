// Follows docs/tutorial.md in a fresh copy of the checkout. With UPDATE_DOCS=1, it writes the output into the page.
//
//   ```sh           commands whose output the page leaves out
//   ```console      commands after "$ ", each with its output
//   ```diff FILE    an edit
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { copyOfSources } from "../support/checkout.js";
import { Reader } from "./reader.js";

const PAGE = "docs/tutorial.md";

/** Does what a block says, and returns the block with the output of this run. */
async function follow(reader: Reader, block: string) {
  const [, kind, file, body] = /^```(\w*) ?(.*)\n([^]*)```$/.exec(block)!;
  if (kind === "diff") {
    reader.edit(file, body);
    return block;
  }
  if (kind === "sh") {
    for (const command of body.trimEnd().split("\n")) {
      await reader.enter(command);
      expect(reader.failures).toEqual([]);
    }
    return block;
  }
  expect(kind).toBe("console");
  let transcript = "";
  for (const [, command, shown] of body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
    transcript += `$ ${command}\n${await reader.enter(command, shown)}`;
  return `\`\`\`console\n${transcript.trimEnd()}\n\`\`\``;
}

test("each step of the tutorial prints what the page shows", { timeout: 900_000 }, async () => {
  const page = readFileSync(PAGE, "utf8");
  const reader = new Reader(await copyOfSources());
  let followed = "";
  for (const part of page.split(/(^```[^]*?^```)/m))
    followed += part.startsWith("```") ? await follow(reader, part) : part;

  // These hold before any update, so that a broken run is never written into the page.
  expect(reader.failures).toMatchObject([{ command: "npx netiron drift policy.yaml", code: 2 }]);
  expect(followed).toContain("[y/N] y\n");

  if (process.env.UPDATE_DOCS === "1") writeFileSync(PAGE, followed);
  else expect(followed, "If the new output is right, run this test with UPDATE_DOCS=1").toBe(page);
});
