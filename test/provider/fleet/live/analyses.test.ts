import { join } from "node:path";
import { expect, test } from "vitest";
import { internal, simulate, testExpectations, trace } from "../../../../provider/engine.js";
import { scratch } from "../../../support/scratch.js";
import { carrier, problemsOf, refusal, saved } from "../lookup/support.js";

const packet = { in: "1/1", out: "1/2", vlan: 100 };
const flow = { ...packet, rate: "100Mbps" };
const upgraded = (text: string) => saved(text.replace("8150kbps", "16288kbps"));
const placeOfPolicer = ({ steps }: Awaited<ReturnType<typeof trace>>) =>
  steps.find(({ stage }) => stage === "police in")?.position?.file;

test("live answers for what the router runs, and withPolicy for the policy over it", async () => {
  const { text, heard } = await carrier();
  const file = upgraded(text);
  const { result: now, lines } = await heard(() => simulate(file, [flow], { devices: ["pe1"], live: true }));
  expect(lines).toEqual([["show running-config"], undefined]);
  expect([now.live, now.flows[0].deliveredBps, problemsOf(now)]).toEqual([
    "running",
    8_144_000,
    ["warning ROUTER_DIFFERS"],
  ]);
  const later = await simulate(file, [flow], { devices: ["pe1"], withPolicy: true });
  expect([later.live, later.flows[0].deliveredBps, problemsOf(later)]).toEqual(["policy", 16_288_000, []]);
});

test("a line points into the policy only where the router has it as the policy says", async () => {
  const { file, text } = await carrier();
  const options = { devices: ["pe1"], live: true };
  const same = await trace(file, packet, options);
  expect([placeOfPolicer(same), problemsOf(same)]).toEqual([file, []]);
  expect(placeOfPolicer(await trace(upgraded(text), packet, options))).toBe("running-config");
});

test("an address stands in for the file", async () => {
  const { ports, heard } = await carrier();
  const { result } = await heard(() => trace(`ssh://127.0.0.1:${ports[1]}`, { ...packet, vlan: 101 }));
  expect(result).toMatchObject({ ok: true, device: "pe2", live: "running" });
  expect(result.steps.map(({ line }) => line)).toContain("rate-limit input vlan-id 101 8144000 407504");
});

test("an error in the policy does not stop a trace of what the router runs", async () => {
  const { text } = await carrier();
  const file = saved(text.replace("tariff: open", "tariff: opne").replace("rate: 30Mbps", "rate: 30"));
  expect(await trace(file, packet, { devices: ["pe1"], live: true })).toMatchObject({ ok: true });
  await refusal(trace(file, packet, { devices: ["pe1"], withPolicy: true }));
});

test("a fleet's report keeps the services' names, and goes on without a router that is down", async () => {
  const { text, ports, heard } = await carrier();
  const summarise = await internal.summarise();
  const file = upgraded(text.replace(`port: ${ports[1]}`, "port: 1"));
  const { result } = await heard(() => summarise(file, { live: true }));
  expect(result.map(({ name }) => name)).toEqual(["pe1"]);
  expect(JSON.stringify(result)).toContain("C1101");
  expect(problemsOf(await refusal(summarise(file, { live: true, devices: ["pe2"] })))).toEqual([
    "error CONNECTION_FAILED",
  ]);
});

test("expectations are tested against what the router runs, and a faulty one fails", async () => {
  const { text } = await carrier();
  const expecting = (keys: string) => saved(`${text}    expectations:\n      voice: { ${keys} }\n`);
  const run = (keys: string) => testExpectations(expecting(keys), { live: true, devices: ["pe2"] });
  const voice = "traffic: { in: 1/1, pcp: 1 }, priority: 1";
  expect(await run(voice)).toMatchObject({ ok: true, devices: [{ expectations: [{ holds: true }] }] });
  expect(await run(voice.replace("priority: 1", "priority: 9"))).toMatchObject({ ok: false, devices: [] });
});

test("a folder of backups gives each device its own, and one that is missing is left out", async () => {
  const { file, pe1 } = await carrier();
  const running = scratch({ "backup.cfg": pe1.runningConfig() });
  const summarise = await internal.summarise();
  expect((await summarise(file, { running })).map(({ name }) => name)).toEqual(["pe1"]);
  expect(await trace(file, packet, { running, devices: ["pe1"] })).toMatchObject({ ok: true });
  expect(problemsOf(await refusal(trace(file, packet, { running, devices: ["pe2"] })))).toEqual(["error NO_BACKUP"]);
});

test.each([
  [() => join(scratch({ "r.cfg": "ver V5.8.0fT163\nend\n" }), "r.cfg"), { live: true }, "NOT_A_POLICY"],
  [saved, { live: true, running: "r.cfg" }, "CONFLICTING_KEYS"],
  [() => "ssh://127.0.0.1:1", { withPolicy: true }, "NOT_A_POLICY"],
  [() => "ssh://admin:s3cret@127.0.0.1:1", {}, "INVALID_TARGET"],
])("options that do not go with the source are refused: %#", async (source, options, code) => {
  const error = await refusal(trace(source(), packet, options));
  expect([problemsOf(error), error.message]).toEqual([[`error ${code}`], expect.not.stringContaining("s3cret")]);
});
