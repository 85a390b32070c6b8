import { Duplex } from "node:stream";
import { describe, expect, test } from "vitest";
import { cleanStart } from "../../../../provider/device/transaction/recovery.js";
import { RouterQueue } from "../../../../provider/device/router-queue.js";
import { transact } from "../../../../provider/device/transaction/transaction.js";
import { review } from "../../../../provider/review/review.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { baseConfig } from "../../../support/lab.js";
import { declarationsOf, linkTo, reviewOn } from "../../../support/policy.js";
import { scratch } from "../../../support/scratch.js";

const profile = (later: boolean) => ({
  decodeMaps: { [later ? "new" : "old"]: { field: "pcp", ports: ["1/1"], entries: [{ match: [5], priority: 7 }] } },
  rateLimits: Object.fromEntries(
    (later ? [20, 10] : [10, 20]).map((acl) => [
      `acl${acl}`,
      { port: "1/1", direction: "input", acl, rate: "1Mbps", burst: "4KB" },
    ]),
  ),
  wredProfiles: {
    w: { queueType: 0, thresholds: [{ dropPrecedence: 0, min: later ? "1MB" : "64KB", max: later ? "2MB" : "128KB" }] },
  },
  hqosPolicies: { t: { ports: ["1/3"], children: { a: { vlan: 100, weight: later ? 2 : 1 } } } },
});

const policer = (more = {}) => ({
  rateLimits: { a: { port: "1/1", direction: "input", rate: "100Mbps", burst: "1MB", ...more } },
});

function apply(router: SimulatedRouter, wanted: object, options = {}, link = linkTo(router)) {
  const { running, desired } = reviewOn(router, wanted, true);
  return transact(link, cleanStart(running), desired, options);
}

async function routerAtStart() {
  const router = new SimulatedRouter({ config: baseConfig });
  await apply(router, profile(false));
  router.activity.commands.length = 0;
  return router;
}

function failOnce(
  router: SimulatedRouter,
  fault: "refuse" | "ignore" | "disconnect" | "hang",
  when: (line: string, index: number) => boolean,
) {
  let index = 0;
  router.fault = (line) => {
    if (!when(line, index++)) return undefined;
    router.fault = undefined;
    return fault;
  };
}

test("a change is sent, read back, and only then saved", async () => {
  const router = new SimulatedRouter({ config: baseConfig });
  expect(await apply(router, policer())).toMatchObject({ status: "applied", warnings: [] });
  expect(router.activity.commands).toEqual([
    ...["enable", "terminal length 0", "show version", "configure terminal"],
    ...["interface ethernet 1/1", "rate-limit input 99992032 8388608", "exit"],
    ...["end", "show running-config", "write memory"],
  ]);
  expect(await apply(router, policer())).toMatchObject({ status: "applied" });
  expect(router.activity).toMatchObject({ connections: 1, saves: 1 });
});

test("a router that hangs is reconnected to, and undone", async () => {
  const router = await routerAtStart();
  failOnce(router, "hang", (line) => line.startsWith("hqos service-policy"));
  const outcome = await apply(router, profile(true), {}, linkTo(router, { timeoutMs: 1000 }));
  expect(outcome).toMatchObject({ status: "undone", failure: { code: "TIMEOUT" } });
  expect(router.runningConfig()).toBe(router.startupConfig());
});

test("an interruption undoes what was begun", async () => {
  const router = await routerAtStart();
  const controller = new AbortController();
  router.fault = (line) => void (line.startsWith("no hqos service-policy") && controller.abort());
  expect(await apply(router, profile(true), { signal: controller.signal })).toMatchObject({
    status: "undone",
    failure: { code: "INTERRUPTED" },
  });
  expect(router.runningConfig()).toBe(router.startupConfig());
});

test("an interruption during the read-back still comes before the save", async () => {
  const router = new SimulatedRouter({ config: baseConfig });
  const controller = new AbortController();
  router.fault = (line) => void (line === "show running-config" && controller.abort());
  expect(await apply(router, policer(), { signal: controller.signal })).toMatchObject({ status: "undone" });
  expect(router.runningConfig()).not.toContain("rate-limit");
});

test.each([
  ["takes its removal", undefined, "undone"],
  ["refuses its removal", "refuse", "attention"],
] as const)("a router that prints our line in an unknown form, and %s", async (_, removal, status) => {
  const router = new SimulatedRouter({ config: baseConfig });
  router.fault = (line) => (line.startsWith("no rate-limit") ? removal : undefined);
  const reworded = () => {
    const terminal = router.openTerminal();
    const readable = terminal.map((chunk) => String(chunk).replace(/^ rate-limit[^\r\n]*/m, "$& extra"));
    return Duplex.from({ readable, writable: terminal });
  };
  const outcome = await apply(router, policer(), {}, linkTo(router, { stream: reworded }));
  expect(outcome).toMatchObject({ status, failure: { message: expect.stringContaining("8388608 extra") } });
  expect(router.runningConfig().includes("rate-limit")).toBe(status === "attention");
  expect(router.activity.saves).toBe(0);
});

test("when the undo is refused too, the commands that are left restore the router", async () => {
  const router = await routerAtStart();
  router.fault = (line) => (line.startsWith("hqos service-policy") ? "refuse" : undefined);
  const outcome = await apply(router, profile(true));
  expect(outcome).toMatchObject({
    status: "attention",
    remaining: [
      "configure terminal",
      "interface ethernet 1/3",
      "hqos service-policy output t",
      "hqos-map a match vlan 100",
      "exit",
      "end",
    ],
  });
  router.configure(outcome.remaining.slice(1, -1));
  expect(router.runningConfig()).toBe(router.startupConfig());
});

test("a save that fails twice needs attention", async () => {
  const router = new SimulatedRouter({ config: baseConfig });
  router.fault = (line) => (line === "write memory" ? "ignore" : undefined);
  expect(await apply(router, policer())).toMatchObject({ status: "attention", remaining: ["write memory"] });
});

test.each(["applied", "undone"])("someone else's change is left alone when ours is %s", async (status) => {
  const router = new SimulatedRouter({ config: baseConfig });
  router.fault = (line) => {
    if (!line.startsWith("rate-limit")) return undefined;
    router.configure(["qos queue-type 5 wred enable"]);
    return status === "undone" ? "refuse" : undefined;
  };
  const warnings = [{ code: "CHANGED_MEANWHILE" }];
  expect(await apply(router, policer())).toMatchObject({ status, ...(status === "applied" && { warnings }) });
  expect(router.runningConfig()).toContain("qos queue-type 5 wred enable");
});

test.each([
  ["a burst lowered by another table than ours", "100000000 1000", "applied"],
  ["a rate on a step that we do not know", "99990000 4000000", "applied"],
  ["half the rate", "50000000 4000000", "undone"],
])("a CER that holds %s", async (_, held, status) => {
  const router = new SimulatedRouter({ platform: "cer" });
  router.fault = (line) => {
    if (!line.startsWith("rate-limit")) return undefined;
    router.configure(["interface ethernet 1/1", `rate-limit input ${held}`]);
    return "ignore";
  };
  const warnings = [{ code: "ADJUSTED_BY_ROUTER", message: expect.stringContaining(held) }];
  expect(await apply(router, policer({ burst: "4Mbit" }))).toMatchObject({
    status,
    ...(status === "applied" && { warnings }),
  });
});

describe("the queue", () => {
  const adding = (vlan: number) => ({
    keys: () => [],
    change: (running) => review(running, { declarations: declarationsOf(policer({ vlan })) }).desired,
  });

  test("gives requests that arrive together one transaction, and fails a faulty one alone", async () => {
    const router = new SimulatedRouter({ config: baseConfig });
    const queue = new RouterQueue(linkTo(router));
    const faulty = {
      change: () => {
        throw new Error("faulty");
      },
    };
    const results = await Promise.allSettled([adding(1), faulty, adding(2)].map((request) => queue.submit(request)));
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    await queue.submit(adding(3));
    expect(router.activity).toMatchObject({ connections: 1, configReads: 3, saves: 2 });
    expect(router.startupConfig().match(/rate-limit/g)).toHaveLength(3);
  });

  test("sends nothing more to a router that needs attention", async () => {
    const router = new SimulatedRouter({ config: baseConfig });
    const queue = new RouterQueue(linkTo(router));
    router.fault = (line) => (line === "write memory" ? "refuse" : undefined);
    expect(await queue.submit(adding(1))).toMatchObject({ status: "attention" });
    await expect(queue.submit(adding(2))).rejects.toMatchObject({ code: "NEEDS_ATTENTION" });
    expect(router.runningConfig()).not.toContain("vlan-id 2");
  });
});

test("a queue sends nothing once another run has changed the router that it has read", async () => {
  const router = new SimulatedRouter({ config: baseConfig });
  const folder = scratch();
  const queue = new RouterQueue(linkTo(router, { folder }));
  await queue.start();
  await apply(router, policer(), {}, linkTo(router, { folder }));
  const change = (running) => review(running, { declarations: declarationsOf(policer({ vlan: 5 })) }).desired;
  await expect(queue.submit({ change, keys: () => [] })).rejects.toMatchObject({ code: "ROUTER_MOVED" });
  expect(router.runningConfig()).not.toContain("vlan-id 5");
});

test("someone else in configuration mode is reported", async () => {
  const router = new SimulatedRouter({ config: baseConfig });
  const other = router.openTerminal({ enable: "automatic" }).resume();
  await new Promise((resolve) => other.write("configure terminal\r", resolve));
  expect(await apply(router, policer())).toMatchObject({ status: "applied", warnings: [{ code: "OTHER_USER" }] });
});
