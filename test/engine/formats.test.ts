import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkPackages } from "../../scripts/stage.js";
import { SimulatedRouter } from "../../src/simulator/router.js";
import { netiron } from "../support/process.js";
import { Project } from "../support/project.js";
import { scratch } from "../support/scratch.js";

// Each folder holds a program, a policy, Pulumi's state and the simulator's, as one release left them.
test.each(readdirSync("test/fixtures/formats"))(
  "what was stored in format %s opens, shows no diff, and can be destroyed",
  async (version) => {
    const folder = scratch();
    cpSync(`test/fixtures/formats/${version}`, folder, { recursive: true });
    linkPackages(folder);
    expect(await netiron(["drift", "policy.yaml"], { cwd: folder })).toMatchObject({ code: 0 });

    const project = new Project(folder);
    await project.pulumi("stack", "init");
    await project.pulumi("stack", "import", "--file", "pulumi-state.json");
    expect(Object.values((await project.succeed("preview")).ops)).toEqual(Array(7).fill("same"));

    await project.succeed("destroy");
    expect(new SimulatedRouter({ stateFile: join(folder, "simulator.json") }).startupConfig()).toBe(
      new SimulatedRouter().startupConfig(),
    );
  },
);
