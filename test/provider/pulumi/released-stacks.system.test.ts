import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkPackages } from "../../../scripts/stage.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { Project } from "../../support/project.js";
import { scratch, writeFiles } from "../../support/scratch.js";

// Each folder holds a program, with the states of Pulumi and the simulator after `up` by a build of that commit.
test.each(readdirSync("test/fixtures/stacks"))(
  "a stack made by commit %s previews without a diff, and a rename there keeps its policer",
  async (commit) => {
    const folder = scratch();
    cpSync(`test/fixtures/stacks/${commit}`, folder, { recursive: true });
    linkPackages(folder);
    const read = (file: string) => readFileSync(join(folder, file), "utf8");
    const project = new Project(folder);
    await project.pulumi("stack", "init");
    await project.pulumi("stack", "import", "--file", "pulumi-state.json");
    const [stored, router] = [await project.state(), read("simulator.json")];

    const unchanged = { gold: "same", globex: "same" };
    expect((await project.succeed("preview")).ops).toEqual({ ...unchanged, acme: "same" });

    writeFiles(folder, { "index.js": read("index.js").replace('"acme"', '"acme-corp"') });
    expect((await project.succeed("up")).ops).toEqual({ ...unchanged, acme: "delete", "acme-corp": "create" });
    expect(read("simulator.json")).toBe(router);
    expect(new SimulatedRouter({ stateFile: join(folder, "simulator.json") }).startupConfig()).toContain(
      "rate-limit input vlan-id 100 99992032 8388608",
    );
    expect((await project.state())["acme-corp"].inputs.__provider, "the shim").toBe(stored.acme.inputs.__provider);
  },
);
