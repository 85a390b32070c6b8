// Writes the files that derive from the code. With --check, fails if one of them is out of date.
// Nothing that this loads may import `#built` or a generated file, since either can be stale or absent.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { codesPage } from "./codes-page.js";
import { editorSchema } from "./editor-schema.js";
import { generatePolicySchema } from "./policy-schema.js";
import { classesSource, sectionsSource } from "./resource-sources.js";
import { resourcesPage } from "./resources-page.js";
import { coveragePage, dialectLinesPage, evidencePage } from "./router-pages.js";

function write(file: string, content: string): void {
  if (existsSync(file) && readFileSync(file, "utf8") === content) return;
  if (!process.argv.includes("--check")) return writeFileSync(file, content);
  console.error(`${file} is out of date. Run "npm run generate".`);
  process.exitCode = 1;
}

async function writeFormatted(file: string, source: string): Promise<void> {
  write(file, await format(source, { ...(await resolveConfig(file)), filepath: file }));
}

// First, since the schema is read from the types.
await writeFormatted("schema/policy/sections.generated.ts", sectionsSource());

const schema = generatePolicySchema();
await writeFormatted("schema/validation/strict-schema.generated.json", JSON.stringify(schema));
await writeFormatted("sdk/resources/classes.generated.ts", classesSource(schema));
write("policy.schema.json", `${JSON.stringify(editorSchema(schema), null, 2)}\n`);
write("docs/reference/resources.md", resourcesPage(schema));
write("docs/reference/codes.md", codesPage());
write("docs/reference/coverage.md", coveragePage());
write("docs/reference/dialect-lines.md", dialectLinesPage());
write("docs/reference/evidence.md", evidencePage());
