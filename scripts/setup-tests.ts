// Gets the programs that the tests need, or names those that it cannot get, before any test starts.
import { installTools } from "./tools/install.js";
import { ensurePulumi } from "./tools/pulumi-cli.js";
import { ensurePythonTool, pythonTools } from "./tools/python-tools.js";
import { testTools } from "./tools/test-tools.js";

try {
  const missing = await installTools(testTools);
  if (missing.length > 0) {
    const list = missing.map((line) => `  ${line}\n`).join("");
    throw new Error(`The tests need these programs, which could not be installed:\n${list}`);
  }
  ensurePythonTool(pythonTools.netmiko);
  ensurePythonTool(pythonTools.checkJsonschema);
  await ensurePulumi();
} catch (error) {
  console.error(`\n${(error as Error).message}\nNo test has run. "npm run test:unit" needs nothing but Node.`);
  process.exitCode = 1;
}
