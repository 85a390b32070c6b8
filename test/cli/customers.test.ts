import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { stringify } from "yaml";
import { runsAsText } from "../../cli/commands/history/view.js";
import { markdownDocument } from "../../cli/output/markdown.js";
import { Output } from "../../cli/output/output.js";
import { plansAsMarkdown } from "../../cli/output/plan-markdown.js";
import { plansAsText } from "../../cli/output/plan-text.js";
import { serviceLines } from "../../cli/output/service-lines.js";
import { textTable } from "../../cli/output/text-layout.js";
import { apply, history, plan, show } from "../../provider/engine.js";
import { refusal } from "../provider/fleet/lookup/support.js";
import { scratch, writeFiles } from "../support/scratch.js";

const HEADER = "id,device,port,vlan,tariff,customer,status";

/** C1 and the other odd ones are on pe2. */
const rowsOf = (count: number) =>
  Array.from({ length: count }, (_, n) => `C${n},pe${(n % 2) + 1},1/1,${100 + n},gold,Firm ${n},active`);

/** Two simulated routers. The result writes their policy, and gives its path. */
function carrier() {
  const folder = scratch();
  vi.stubEnv("NETIRON_STATE_DIR", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  return (rows: string[], rate = "100Mbps", { burst = "50ms", services = {} } = {}) => {
    const devices = ["pe1", "pe2"].map((name) => [name, { platform: "mlx", simulator: { stateFile: `${name}.json` } }]);
    writeFiles(folder, {
      "billing.csv": [HEADER, ...rows, ""].join("\n"),
      "p.yaml": stringify({
        version: 1,
        state: { folder: ".netiron" },
        devices: Object.fromEntries(devices),
        tariffs: { gold: { input: { rate, burst } } },
        services,
        serviceSources: [{ csv: "billing.csv", where: { status: "active" } }],
      }),
    });
    return join(folder, "p.yaml");
  };
}

describe("a plan", () => {
  test("has room in its comment for a rate cut, after a warning for each customer", async () => {
    const write = carrier();
    await apply(write(rowsOf(60)));
    const { diagnostics } = await plan(write(rowsOf(60), "100kbps"));

    const comment = markdownDocument("plan", diagnostics, [], false);
    expect(comment.match(/warning \w+/g)?.sort()).toEqual([
      "warning BURST_BELOW_FRAME",
      "warning RATE_CUT",
      "warning RATE_CUT",
      "warning UNKNOWN_VLAN",
    ]);
    expect(comment).toContain("59 more like this");
    expect(markdownDocument("plan", diagnostics, [], true)).not.toContain("more like this");
  });

  test("gives a service's rate as it was sold, and tells a change in the fourth figure", async () => {
    const write = carrier();
    const linesFor = async (rate: string) =>
      serviceLines((await apply(write(rowsOf(4), rate, { burst: "1MB" }))).devices);
    expect(await linesFor("10Mbps")).toEqual(['add 4 services on 2 routers: tariff "gold", input 10 Mbit/s']);
    await linesFor("100Mbps");
    expect(await linesFor("100.4Mbps")).toEqual([
      'change 4 services on 2 routers: tariff "gold", input 100 Mbit/s to 100.4 Mbit/s',
    ]);
  });

  test("lets no name turn its line around or begin another", async () => {
    const services = { "A\u202e1": { device: "pe1", port: "1/2", tariff: "gold", customer: "x\u2028y\u2066" } };
    const { devices } = await plan(carrier()(rowsOf(1), "100Mbps", { services }));
    const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
    new Output("text", { command: "plan", version: "0" }).text(
      plansAsText(devices, { verbosity: "normal", showsUndo: false }),
    );
    const text = String(write.mock.lastCall?.[0]);
    write.mockRestore();
    for (const shown of [text, plansAsMarkdown(devices, [], "normal").join("\n")]) {
      expect(shown).toContain('Service "A 1" of "x y "');
      expect(shown).not.toMatch(/[\u2028\u202e\u2066]/);
    }
    expect(text).toContain("pe2: no changes\n\nRounded");
  });
});

describe("the history", () => {
  test("counts the services of a tariff change, unless it was asked for them", async () => {
    const write = carrier();
    await apply(write(rowsOf(8)));
    await apply(write(rowsOf(8), "200Mbps"));
    const { runs } = await history(write(rowsOf(8)), { limit: 1 });
    const view = { showsCommands: false, showsAll: false };
    expect(runsAsText(runs, { ...view, namesServices: false }).filter((line) => /^ +(change|pe)/.test(line))).toEqual([
      "  change 8 objects of 8 services on 2 routers; --run 2 lists them",
      "  pe1, pe2: applied",
    ]);
    expect(runsAsText(runs, { ...view, namesServices: true }).filter((line) => /Firm/.test(line))).toHaveLength(8);
  });

  test("finds a customer whatever the punctuation and the accents", async () => {
    const file = carrier()([
      'C1,pe1,1/1,100,gold,"Acme, Inc.",active',
      "C2,pe1,1/1,101,gold,Müller (Nord),active",
      '"A""3",pe1,1/1,102,gold,"O\'Neil ""Bob"" A\\S",active',
    ]);
    await apply(file);
    const vlansFor = async (object: string) =>
      (await history(file, { object })).runs.flatMap(({ devices }) =>
        devices.flatMap(({ objects }) => objects.map(({ key }) => /VLAN (\d+)/.exec(key)?.[1])),
      );
    const words = ["acme", "Acme, Inc.", "muller nord", 'A"3', 'O\'Neil "Bob" A\\S', "acm"];
    expect(await Promise.all(words.map(vlansFor))).toEqual([["100"], ["100"], ["101"], ["102"], ["102"], []]);
  });
});

describe("show offers no other customer", () => {
  const problemOf = async (...args: Parameters<typeof show>) => (await refusal(show(...args))).diagnostics[0];

  test.each([{ search: "c1" }, { services: ["C1"] }])("for a ceased one, asked for as %j", async (options) => {
    const file = carrier()(rowsOf(12).map((row) => (row.startsWith("C1,") ? row.replace("active", "ceased") : row)));
    expect(await problemOf(file, options)).toMatchObject({
      code: "NOT_FOUND",
      message: `"C1" is not among the policy's services: "where" leaves its row out, as for a ceased one.`,
    });
  });

  test.each([{ search: "C1" }, { customers: ["Firm 3"] }, { vlans: [101] }])(
    "for one on another device, asked for as %j",
    async (options) => {
      expect(await problemOf(carrier()(rowsOf(12)), { ...options, devices: ["pe1"] })).toMatchObject({
        code: "NOT_FOUND",
        message: "The chosen devices do not have that. It is on pe2.",
      });
    },
  );
});

test("a table's columns line up after wide characters and accents", () => {
  expect(
    textTable([
      ["東京", "a"],
      ["Mu\u0308ller", "b"],
    ]),
  ).toEqual(["  東京    a", "  Mu\u0308ller  b"]);
});
