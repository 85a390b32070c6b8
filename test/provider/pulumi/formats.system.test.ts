import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkPackages } from "../../../scripts/stage.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { netiron } from "../../support/process.js";
import { Project } from "../../support/project.js";
import { scratch } from "../../support/scratch.js";

// Each folder holds a program, a policy, Pulumi's state and the simulator's, as one release left them.
// `before.cfg` is the router before that, where it was not a new one.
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
    const stored = Object.keys(await project.state());
    expect(stored.length).toBeGreaterThan(0);
    expect((await project.succeed("preview")).ops).toEqual(Object.fromEntries(stored.map((name) => [name, "same"])));

    await project.succeed("destroy");
    const before = join(folder, "before.cfg");
    expect(new SimulatedRouter({ stateFile: join(folder, "simulator.json") }).startupConfig()).toBe(
      new SimulatedRouter(existsSync(before) ? { config: readFileSync(before, "utf8") } : {}).startupConfig(),
    );
  },
);
