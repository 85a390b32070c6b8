import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { stringify } from "yaml";
import { apply, type ApplyOptions, type Result } from "../../../../provider/engine.js";
import { baseConfig, type Lab, startLab } from "../../../support/lab.js";
import { scratch, writeFiles } from "../../../support/scratch.js";

export const customer = (vlan: number, rate = "100Mbps", port = "1/1") => ({
  port,
  direction: "input",
  vlan,
  rate,
  burst: "1MB",
});
export const ACME = "rate-limit input vlan-id 100 99992032 8388608";
export const GLOBEX = "rate-limit input vlan-id 200 99992032 8388608";
export const FOREIGN = "rate-limit output 8144000 8000000";

export const onPort = (...lines: string[]) => ["interface ethernet 1/1", ...lines, "exit"];

export const codesOf = ({ diagnostics }: Result, severity = "error") =>
  diagnostics.filter((found) => found.severity === severity).map(({ code }) => code);

export const textsUnder = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );

/** Routers pe1, pe2 and so on behind SSH, and a policy for them that `write` fills. */
export async function network(size = 1, head: object = { state: { folder: ".netiron" } }, config = baseConfig) {
  const labs: Lab[] = [];
  while (labs.length < size)
    labs.push(await startLab({ config: config.replace(/^hostname .*/m, `hostname pe${labs.length + 1}`) }));
  for (const [name, value] of Object.entries(labs[0].env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = scratch();
  const file = join(folder, "p.yaml");
  const writeDevices = (devices: object) =>
    writeFiles(folder, { "p.yaml": stringify({ version: 1, ...head, devices }) });
  /** One profile for each router. */
  const write = (...profiles: object[]) =>
    writeDevices(
      Object.fromEntries(labs.map(({ device }, index) => [`pe${index + 1}`, { ...device, ...profiles[index] }])),
    );
  const applied = async (profiles: object[], options: ApplyOptions = {}) => {
    write(...profiles);
    const result = await apply(file, options);
    expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    return result;
  };
  const routers = labs.map(({ router }) => router);
  const texts = () => routers.map((router) => [router.runningConfig(), router.startupConfig()]);
  return {
    labs,
    routers,
    router: routers[0],
    folder,
    state: join(folder, ".netiron"),
    file,
    write,
    writeDevices,
    applied,
    texts,
  };
}
