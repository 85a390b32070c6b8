// Installs the Python tools that others wrote, which the tests and the benchmark run beside the product.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cache } from "./cache.js";
import { runQuietly, succeeds } from "./programs.js";

export interface PythonTool {
  readonly name: string;
  readonly version: string;
  /** Further pinned requirements. */
  readonly companions?: readonly string[];
  /** Importing it shows that the environment still works. */
  readonly module: string;
}

export const pythonTools = {
  netmiko: { name: "netmiko", version: "4.8.0", module: "netmiko" },
  ansible: {
    name: "ansible",
    version: "9.13.0",
    companions: ["ansible-core==2.16.20", "ansible-pylibssh==1.4.0"],
    module: "pylibsshext",
  },
  // It carries the schema of GitLab's pipelines.
  checkJsonschema: { name: "check-jsonschema", version: "0.40.0", module: "check_jsonschema" },
  hierConfig: { name: "hier_config", version: "3.7.1", module: "hier_config" },
} as const satisfies Record<string, PythonTool>;

const pythonIn = (environment: string): string => join(environment, "bin", "python");

/** Debian's Python has no pip to put into an environment. The set-up then unpacks pip's wheel, which runs as it is. */
function unpackedPip(): string | undefined {
  const wheels = join(cache, "debian/Python/usr/share/python-wheels");
  const wheel = existsSync(wheels) ? readdirSync(wheels).find((name) => name.startsWith("pip-")) : undefined;
  return wheel && join(wheels, wheel, "pip");
}

export function canMakeEnvironments(): boolean {
  const modules = unpackedPip() ? "venv" : "venv, ensurepip";
  return succeeds("python3", "-c", `import sys, ${modules}; sys.exit(sys.version_info < (3, 10))`);
}

function install({ name, version, companions = [] }: PythonTool, environment: string): void {
  console.error(`Installing ${name} ${version} into ${cache}, once.`);
  const pip = unpackedPip();
  const requirements = [`${name}==${version}`, ...companions];
  try {
    runQuietly("python3", ["-m", "venv", ...(pip ? ["--without-pip"] : []), environment]);
    runQuietly(pythonIn(environment), [...(pip ? [pip] : ["-m", "pip"]), "install", "--quiet", ...requirements]);
  } catch (cause) {
    const needs = "Python 3.10 or later with venv, and PyPI";
    throw new Error(`Cannot install ${name}, which needs ${needs}. ${(cause as Error).message}`, { cause });
  }
}

/**
 * Returns the Python of a virtual environment that has the tool, and makes that on first use. Run the environment's
 * scripts through this Python, since their first lines name the folder in which they were installed.
 */
export function ensurePythonTool(tool: PythonTool): string {
  const root = join(cache, `${tool.name}-${tool.version}`);
  const works = (): boolean => succeeds(pythonIn(root), "-c", `import ${tool.module}`);
  if (existsSync(root) && !works()) rmSync(root, { recursive: true });
  if (existsSync(root)) return pythonIn(root);

  mkdirSync(cache, { recursive: true });
  // Renamed when whole, so that an interrupted install is not taken for a finished one.
  const partial = mkdtempSync(`${root}.`);
  try {
    install(tool, partial);
    // Another run may have been quicker.
    if (!existsSync(root)) renameSync(partial, root);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return pythonIn(root);
}
