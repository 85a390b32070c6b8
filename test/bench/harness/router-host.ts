// A process that serves any number of simulated routers over SSH, on its parent's orders.
import ssh2 from "ssh2";
import { type Activity, SimulatedRouter } from "../../../simulator/router.js";
import { generateHostKey, type ServerOptions, serveSsh } from "../../../simulator/ssh-server.js";

export interface StartOrder {
  readonly configs: readonly string[];
  readonly options: ServerOptions;
}

export interface Started {
  readonly ports: readonly number[];
  /** As in `known_hosts`. */
  readonly publicKey: string;
}

export interface RouterRecord extends Activity {
  readonly running: string;
  readonly startup: string;
}

export interface Stopped {
  readonly routers: readonly RouterRecord[];
  /** Since the routers were ready. */
  readonly cpuSeconds: number;
}

const hostKey = generateHostKey();
const parsedKey = ssh2.utils.parseKey(hostKey);
if (parsedKey instanceof Error) throw parsedKey;
const publicKey = `${parsedKey.type} ${parsedKey.getPublicSSH().toString("base64")}`;

async function serve({ configs, options }: StartOrder): Promise<void> {
  const routers = configs.map((config) => new SimulatedRouter({ config }));
  const servers = await Promise.all(routers.map((router) => serveSsh(router, { ...options, hostKey })));
  // The last sample's routers are not to be collected in this one's time.
  gc?.();
  const ready = process.cpuUsage();
  process.send?.({ ports: servers.map(({ port }) => port), publicKey } satisfies Started);

  await new Promise((resolve) => process.once("message", resolve));
  const { user, system } = process.cpuUsage(ready);
  await Promise.all(servers.map((server) => server.close()));
  const records = routers.map((router) => ({
    ...router.activity,
    running: router.runningConfig(),
    startup: router.startupConfig(),
  }));
  process.send?.({ routers: records, cpuSeconds: (user + system) / 1e6 } satisfies Stopped);
}

process.on("message", (order: StartOrder | "stop") => order !== "stop" && void serve(order));
process.on("disconnect", () => process.exit());
