// Finds or makes the Pulumi CLI, which is in neither npm nor Debian.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cache } from "./cache.js";

const VERSION = "3.248.0";
const GO_TOOL = "github.com/pulumi/pulumi/pkg/v3/cmd/pulumi";
const GO_VERSION_VARIABLE = "github.com/pulumi/pulumi/sdk/v3/go/common/version.Version";

const root = join(cache, `pulumi-${VERSION}`);
const bin = join(root, "bin");

/** The engine starts this for dynamic resources. An official release brings its own; a Go build does not. */
const DYNAMIC_PROVIDER = `#!/bin/sh
exec node "$(node -p 'require.resolve("@pulumi/pulumi/cmd/dynamic-provider")')" "$@"
`;

/** For a run with its state in `stateFolder`, without an account and without the network. */
export function pulumiEnvironment(stateFolder: string): Record<string, string> {
  return {
    PATH: `${process.env.PATH ?? ""}${delimiter}${bin}`,
    PULUMI_BACKEND_URL: `file://${stateFolder}`,
    PULUMI_HOME: join(stateFolder, "home"),
    PULUMI_CONFIG_PASSPHRASE: "",
    PULUMI_SKIP_UPDATE_CHECK: "true",
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
    PULUMI_IGNORE_AMBIENT_PLUGINS: "false",
  };
}

function runs(command: string): boolean {
  const env = { ...process.env, PATH: pulumiEnvironment(root).PATH, PULUMI_SKIP_UPDATE_CHECK: "true" };
  return spawnSync(command, ["version"], { env }).status === 0;
}

function buildWithGo(): void {
  console.error(`Building the Pulumi CLI ${VERSION} with Go, into ${bin}. This takes four to six minutes, once.`);
  // Renamed when whole, so that an interrupted build is not taken for a finished one.
  const partial = join(bin, `pulumi.${process.pid}`);
  const flags = `-s -w -X ${GO_VERSION_VARIABLE}=v${VERSION}`;
  const build = spawnSync("go", ["build", "-o", partial, "-ldflags", flags, GO_TOOL], {
    cwd: "scripts/tools/pulumi-cli",
    stdio: "inherit",
  });
  if (build.status !== 0)
    throw new Error("Go could not build the Pulumi CLI. Install it from pulumi.com, and run this again.");
  renameSync(partial, join(bin, "pulumi"));
}

async function download(): Promise<void> {
  console.error(`Downloading the Pulumi CLI ${VERSION} into ${bin}.`);
  const { PulumiCommand } = await import("@pulumi/pulumi/automation/index.js");
  await PulumiCommand.install({ root });
}

/** Takes a `pulumi` on PATH, else the cached one, else builds one with Go, else downloads one. */
export async function ensurePulumi(): Promise<void> {
  mkdirSync(bin, { recursive: true });
  if (!runs("pulumi")) {
    if (runs("go")) buildWithGo();
    else await download();
  }
  const provider = join(bin, "pulumi-resource-pulumi-nodejs");
  if (!existsSync(provider)) writeFileSync(provider, DYNAMIC_PROVIDER, { mode: 0o755 });
}
