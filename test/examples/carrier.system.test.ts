import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SimulatedRouter } from "../../simulator/router.js";
import { netiron } from "../support/process.js";
import { scratch, writeFiles } from "../support/scratch.js";

const ROUTERS = Array.from({ length: 12 }, (_, index) => `pe${index + 1}`);
const BILLING = "policies/billing.csv";

function carrier() {
  const cwd = scratch();
  cpSync("examples/carrier", cwd, { recursive: true, filter: (path) => !path.includes(".simulator") });
  const command = (...args: string[]) => netiron([...args, "policies"], { cwd });
  const edit = (from: string | RegExp, to: string) =>
    writeFiles(cwd, { [BILLING]: readFileSync(join(cwd, BILLING), "utf8").replace(from, to) });

  /** Each saved line of each router, with its port. */
  const savedLines = () =>
    ROUTERS.flatMap((name) => {
      const config = new SimulatedRouter({ stateFile: join(cwd, `.simulator/${name}.json`) }).startupConfig();
      let header = "";
      return config.split(/\r?\n/).map((line) => {
        if (!line.startsWith(" ")) header = line.replace("interface ethernet ", "");
        return `${name} ${header} ${line.trim()}`;
      });
    });

  /** Applies one edit without any override, and tells what the routers have gained and lost. */
  const change = async (from: string | RegExp, to: string) => {
    const before = savedLines();
    edit(from, to);
    const { code, stdout, output } = await command("apply", "--yes", "--format", "json");
    expect(code, output).toBe(0);
    const { devices } = JSON.parse(stdout);
    const after = savedLines();
    const [gained, lost] = [
      after.filter((line) => !before.includes(line)),
      before.filter((line) => !after.includes(line)),
    ];

    // Nobody else is interrupted: no line is typed but those that make the difference.
    const typed = devices.flatMap(({ commands }) => commands).filter((line) => !/^(interface |exit$)/.test(line));
    for (const line of typed) expect([...gained, ...lost].join("\n")).toContain(line.replace(/^no /, ""));
    expect(devices.flatMap(({ steps }) => steps).filter(({ impact }) => impact)).toEqual([]);
    return { gained, lost };
  };
  return { command, edit, change, savedLines };
}

test("the example carrier onboards, upgrades, moves and ceases a customer by one row each", async () => {
  const { command, edit, change, savedLines } = carrier();
  for (const args of [["validate"], ["apply", "--yes"]]) {
    const { code, output } = await command(...args);
    expect(code, output).toBe(0);
    expect(output).not.toMatch(/warning [A-Z_]+/);
  }
  const first = savedLines();
  expect(first.filter((line) => line.includes("rate-limit input vlan-id"))).toHaveLength(317);

  // First in the file, where it would displace the others if the order of rows decided their places.
  const onboarded = await change("\n", "\nC2000,Globex,pe2,ethernet 1/3,120,vpn-200,active,,\n");
  expect(onboarded.lost).toEqual([]);
  expect(onboarded.gained.sort()).toEqual([
    expect.stringMatching(/^pe2 1\/3 hqos-map \S+ match vlan 120$/),
    expect.stringMatching(/^pe2 1\/3 hqos-map \S+ shaper-rate 200000$/),
    "pe2 1/3 rate-limit input vlan-id 120 199992208 10000000",
  ]);

  const upgraded = await change("120,vpn-200", "120,vpn-500");
  expect(upgraded.lost.sort()).toEqual(onboarded.gained.slice(1));
  expect(upgraded.gained.sort()).toEqual([
    onboarded.gained[1].replace("200000", "500000"),
    "pe2 1/3 rate-limit input vlan-id 120 499992736 25000000",
  ]);

  const moved = await change("Globex,pe2", "Globex,pe3");
  expect(moved.lost.sort()).toEqual([onboarded.gained[0], ...upgraded.gained]);
  expect(moved.gained).toEqual(Array(3).fill(expect.stringMatching(/^pe3 1\/3 /)));

  const ceased = await change("120,vpn-500,active", "120,vpn-500,ceased");
  expect(ceased).toEqual({ gained: [], lost: moved.gained });
  expect(savedLines()).toEqual(first);
  expect(await command("drift")).toMatchObject({ code: 0 });

  edit(/^C1400,[^]*/m, "");
  const cut = await command("apply", "--yes");
  expect(cut.code).toBe(1);
  expect(cut.output).toContain("error SERVICES_VANISHED: 21 services have vanished");
  expect(savedLines()).toEqual(first);
});
