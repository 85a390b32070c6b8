// `npm start`: the example stack, on the real Pulumi engine, against a simulated router over SSH on loopback.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { SimulatedRouter } from "../simulator/router.js";
import { serveSsh } from "../simulator/ssh-server.js";
import { linkPackages } from "./stage.js";
import { ensurePulumi, pulumiEnvironment } from "./tools/pulumi-cli.js";

await ensurePulumi();

const project = mkdtempSync(join(tmpdir(), "pulumi-netiron-"));
cpSync("examples/stack", project, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
linkPackages(project);

const login = { username: "demo", password: randomUUID(), enablePassword: randomUUID() };
const router = new SimulatedRouter({ config: readFileSync("examples/router.cfg", "utf8") });
const server = await serveSsh(router, login);

async function up(title: string): Promise<void> {
  console.log(`\n=== ${title}\n`);
  const env = {
    // The demo's router takes none of the user's own credentials.
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NETIRON_"))),
    ...pulumiEnvironment(project),
    NETIRON_USERNAME: login.username,
    NETIRON_PASSWORD: login.password,
    NETIRON_ENABLE_PASSWORD: login.enablePassword,
    NETIRON_KNOWN_HOSTS: join(project, "known_hosts"),
    NETIRON_STATE_DIR: join(project, "netiron"),
  };
  const config = ["host=127.0.0.1", `port=${server.port}`, "acceptNewHostKey=true"].flatMap((pair) => [
    "--config",
    pair,
  ]);
  const child = spawn(process.execPath, [resolve("build/scripts/run-stack.js"), "up", ...config], {
    cwd: project,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  // Without a terminal, Pulumi prints each message twice: as progress, and again under Diagnostics.
  createInterface(child.stdout).on("line", (line) => {
    if (!/^@ |pulumi:pulumi:Stack \S+ (creating|running)/.test(line)) console.log(line);
  });
  const [status] = (await once(child, "close")) as [number | null];
  if (status !== 0) throw new Error("pulumi up failed.");
}

try {
  await up(`pulumi up, for examples/stack and a simulated MLX at ssh://127.0.0.1:${server.port}`);
  console.log(`\n=== The router's saved configuration\n\n${router.startupConfig()}`);
  await up("pulumi up again");
  const { connections, configReads, saves } = router.activity;
  console.log(
    `In both runs together, the router counted: connections ${connections}, reads ${configReads}, saves ${saves}.`,
  );
} finally {
  await server.close();
  rmSync(project, { recursive: true });
}
