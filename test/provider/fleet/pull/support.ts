import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { apply, plan, pull, type PullOptions } from "../../../../provider/engine.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { edgeConfig } from "../../../support/lab.js";
import { scratch, writeFiles } from "../../../support/scratch.js";

export const STATE = "state: { folder: .netiron }\n";

export const device = (name: string, body: string) =>
  `  ${name}:\n    simulator: { stateFile: ${name}.json, config: edge.cfg }\n${body.replace(/^\n/, "").replace(/^(?=.)/gm, "    ")}\n`;

export const onPort = (port: string, ...lines: string[]) => [`interface ethernet ${port}`, ...lines, "exit"];

/** A policy in one file, applied to its simulated routers. */
export async function applied(text: string | Buffer) {
  const folder = scratch({ "p.yaml": text, "edge.cfg": edgeConfig });
  vi.stubEnv("NETIRON_STATE_DIR", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  const file = join(folder, "p.yaml");
  const result = await apply(file, { allowInterruption: true });
  expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const router = (name = "pe1") => new SimulatedRouter({ stateFile: join(folder, `${name}.json`) });
  const read = () => readFileSync(file, "utf8");
  return {
    folder,
    file,
    read,
    router,
    byHand: (lines: string[], name = "pe1") => void router(name).configure(lines),
    edit: (from: string, to: string) => writeFiles(folder, { "p.yaml": read().replace(from, to) }),
    steps: async () => (await plan(file)).devices.flatMap(({ steps }) => steps.map(({ summary }) => summary)),
    async pull(options: PullOptions = {}) {
      const pulled = await pull(file, options);
      return { ...pulled, left: pulled.devices.flatMap(({ left }) => left) };
    },
  };
}

/** The device's QoS as it is written after the hand change and a pull, which must leave nothing to plan. */
export async function pulledInto(body: string, lines: string[], options: PullOptions = {}) {
  const lab = await applied(`version: 1\n${STATE}devices:\n${device("pe1", body)}`);
  lab.byHand(lines);
  expect(await lab.pull(options)).toMatchObject({ ok: true, left: [] });
  expect(await lab.steps()).toEqual([]);
  return `\n${lab.read().split("edge.cfg }\n")[1].replace(/^ {4}/gm, "").trimEnd()}`;
}
