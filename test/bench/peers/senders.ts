// The peers that give a router's customers their policers, and save.
import { dirname, join } from "node:path";
import { pythonTools } from "../../../scripts/tools/python-tools.js";
import type { Bench } from "../harness/bench.js";
import type { Contestant, Sample } from "../harness/contest.js";
import { compiled, node, type RunOptions, timed } from "../harness/process.js";
import { LOOPBACK, onRouters } from "../harness/routers.js";
import { checkRouters } from "../harness/verdicts.js";
import { policerScript, runningConfig } from "../inputs/configs.js";
import type { Customer } from "../inputs/customers.js";
import { peerFile, pythonPeer } from "./python.js";

type Send = (port: string, linesFile: string, options: RunOptions) => Promise<Sample>;

async function sending(bench: Bench, all: readonly Customer[], send: Send): Promise<Sample> {
  const cwd = bench.folder({ "lines.cfg": policerScript(all).join("\n") });
  const sample = await onRouters(bench, [runningConfig(all, { isPoliced: false })], ({ ports, env }) =>
    send(String(ports[0]), join(cwd, "lines.cfg"), { cwd, env }),
  );
  checkRouters(bench, sample.routers, [runningConfig(all)]);
  return sample;
}

export function floor(bench: Bench, all: readonly Customer[]): Contestant {
  const send: Send = (port, file, options) => node([compiled("peers/floor-client.js"), port, file], options);
  return { name: "the floor", run: () => sending(bench, all, send) };
}

export function netmiko(bench: Bench, all: readonly Customer[]): Contestant | undefined {
  return pythonPeer(bench, pythonTools.netmiko, (python) =>
    sending(bench, all, (port, file, options) => timed(python, [peerFile("netmiko_send.py"), port, file], options)),
  );
}

export function ansible(bench: Bench, all: readonly Customer[]): Contestant | undefined {
  return pythonPeer(bench, pythonTools.ansible, (python) =>
    sending(bench, all, (port, file, { cwd, env }) => {
      const variables = JSON.stringify({ ansible_port: Number(port), lines_file: file });
      const args = ["--inventory", `${LOOPBACK},`, "--extra-vars", variables, peerFile("ironware-playbook.yaml")];
      // Nothing of the developer's is read or written, so the simulator's key is not on record for it.
      const isolated = { HOME: bench.folder(), ANSIBLE_HOST_KEY_CHECKING: "false", LC_ALL: "C.UTF-8" };
      return timed(python, [join(dirname(python), "ansible-playbook"), ...args], { cwd, env: { ...env, ...isolated } });
    }),
  );
}
