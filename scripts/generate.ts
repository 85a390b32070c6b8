// Writes the files that derive from the code. With --check, fails if one of them is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { generatePolicySchema } from "./policy-schema.js";
import { coveragePage, dialectLinesPage, evidencePage, referencePage, rulesPage } from "./reference-pages.js";

const schema = generatePolicySchema();
const files = {
  "policy.schema.json": `${JSON.stringify(schema, null, 2)}\n`,
  "docs/reference/resources.md": referencePage(schema),
  "docs/reference/codes.md": rulesPage(),
  "docs/reference/coverage.md": coveragePage(),
  "docs/reference/dialect-lines.md": dialectLinesPage(),
  "docs/reference/evidence.md": evidencePage(),
};

for (const [file, content] of Object.entries(files)) {
  if (!process.argv.includes("--check")) writeFileSync(file, content);
  else if (!existsSync(file) || readFileSync(file, "utf8") !== content) {
    console.error(`${file} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  }
}
