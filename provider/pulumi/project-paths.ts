import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { DeviceSpec } from "../../schema/resources/device.js";

const PROJECT_FILES = ["Pulumi.yaml", "Pulumi.yml", "Pulumi.json"];

let project: string | undefined;

/** With `main` in Pulumi.yaml, the program and the provider run in a folder below the project's. */
function projectFolder(from = resolve()): string {
  if (PROJECT_FILES.some((name) => existsSync(join(from, name)))) return from;
  return dirname(from) === from ? resolve() : projectFolder(dirname(from));
}

function withDialect(device: DeviceSpec, convert: (path: string, project: string) => string): DeviceSpec {
  const { dialect } = device;
  if (dialect === undefined || isAbsolute(dialect) || dialect.startsWith("~")) return device;
  return { ...device, dialect: convert(dialect, (project ??= projectFolder())) };
}

/** For the state, which must be the same on every machine. */
export function withStoredPaths(device: DeviceSpec): DeviceSpec {
  return withDialect(device, (path, folder) => relative(folder, path).replaceAll(sep, "/"));
}

/** For this process to open. */
export function withLocalPaths(device: DeviceSpec): DeviceSpec {
  return withDialect(device, (path, folder) => relative(".", join(folder, path)));
}
