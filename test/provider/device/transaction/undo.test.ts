import { Duplex } from "node:stream";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readStart } from "../../../../provider/device/transaction/recovery.js";
import { transact } from "../../../../provider/device/transaction/transaction.js";
import { findUnsaved } from "../../../../provider/device/transaction/unsaved.js";
import { toLines } from "../../../../provider/model/command.js";
import { commandsOf, plan } from "../../../../provider/plan/plan.js";
import { review } from "../../../../provider/review/review.js";
import { parseRunningConfig } from "../../../../provider/config/running-config.js";
import { skipConflicts } from "../../../../provider/plan/skip-unreadable.js";
import { findConflicts } from "../../../../provider/plan/unreadable.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { asCer, baseConfig, edgeConfig, withLines } from "../../../support/lab.js";
import { declarationsOf, linkTo } from "../../../support/policy.js";
import { scratch } from "../../../support/scratch.js";
import { spellingCases } from "../../../support/spellings.js";

const PORT = "interface ethernet 1/1";
const onPort = (...lines: string[]) => [PORT, ...lines].join("\n ");
const vlan = (id: number) => `rate-limit input vlan-id ${id} 49996016 8388608`;
const acl = (id: number, bps = 49996016) => `rate-limit input access-group ${id} ${bps} 8388608`;
const policer = (match: object, rate = "100Mbps") => ({
  port: "1/1",
  direction: "input",
  rate,
  burst: "1MB",
  ...match,
});
const shaper = (rate: string) => ({ portShapers: { s: { ports: ["1/1"], rate } } });
const map = (more = {}) => ({ policyMaps: { m: { cir: "100Mbps", cbs: "4KB", ...more } } });
const per = (pattern: RegExp, unit: number) => (text: string) =>
  text.replace(pattern, (_, start, value) => `${start}${Math.floor(value / unit)}`);
const kbitMap = per(/^( +cir | eir )(\d+)/gm, 1000);

/** A router whose configuration is rewritten on its way to us. */
function routerWith(lines: string, print = (text: string) => text, folder?: string) {
  const router = new SimulatedRouter({ config: withLines(lines) });
  const stream = () => {
    const terminal = router.openTerminal();
    const readable = terminal.map((chunk) => (/\nver /.test(String(chunk)) ? print(String(chunk)) : chunk));
    return Duplex.from({ readable, writable: terminal });
  };
  async function apply(profile: object, prune = false) {
    const link = linkTo(router, { stream, folder });
    const start = await readStart(link);
    router.activity.commands.length = 0;
    const { desired } = review(start.base, { declarations: declarationsOf(profile), prune });
    return transact(link, start, desired, { isDeclared: () => false });
  }
  const typed = (start: string) => [...new Set(router.activity.commands.filter((line) => line.startsWith(start)))];
  return { router, apply, typed, first: router.runningConfig() };
}

/** At the first line that starts so, someone types `lines`, and ours meets the fault. */
function meanwhile(router: SimulatedRouter, start: string, lines: string[], fault: "refuse" | "ignore") {
  router.fault = (line) => {
    if (!line.startsWith(start)) return undefined;
    router.fault = undefined;
    router.configure(lines);
    return fault;
  };
}

describe("another unit", () => {
  test.each(["64kbps", "500kbps", "5Mbps", "50Mbps"])(
    "is seen through the rounding of a shaper at %s",
    async (rate) => {
      const { router, apply, typed, first } = routerWith(
        onPort("qos shaper 2000000000"),
        per(/^( qos shaper )(\d+)/gm, 1000),
      );
      expect([(await apply(shaper(rate))).status, router.runningConfig()]).toEqual(["undone", first]);
      expect(typed("qos shaper").slice(1)).toEqual(["qos shaper 2002083000"]);
    },
  );

  test("is restored where the router rounds one way when it prints, and the other when it takes", async () => {
    const nearest = (text: string) => text.replace(/(?<=qos shaper )\d+/, (bps) => String(Math.round(bps / 1000)));
    const { router, apply, first } = routerWith(onPort("qos shaper 500000000"), nearest);
    expect([(await apply(shaper("3Gbps"))).status, router.runningConfig()]).toEqual(["undone", first]);
  });

  test("holds for the second bucket of the map that was replaced", async () => {
    const old = "cir 49996016 cbs 4096 eir 19993520 ebs 8192";
    const { apply, typed } = routerWith(`policy-map m\n ${old}`, (text) =>
      kbitMap(text).replace(" 19993520", " 19993"),
    );
    expect([(await apply(map())).status, typed("cir")]).toEqual(["undone", ["cir 99992032 cbs 4096", old]]);
  });

  test("holds for what a run before has left half made", async () => {
    const { router, apply, typed, first } = routerWith("policy-map m\n cir 49996016 cbs 4096", kbitMap, scratch());
    router.fault = (line) => (line === "end" ? ((router.fault = () => "disconnect"), "disconnect") : undefined);
    expect((await apply(map())).status).toBe("attention");
    router.fault = undefined;
    expect([(await apply(map())).status, router.runningConfig()]).toEqual(["undone", first]);
    expect(typed("cir")).toEqual(["cir 99992032 cbs 4096", "cir 49996016 cbs 4096"]);
  });

  test("that drops digits is told", async () => {
    const { apply } = routerWith(onPort("qos shaper 1500000"), per(/^( qos shaper )(\d+)/gm, 1e6));
    expect((await apply(shaper("300Mbps"))).failure.hint).toContain(
      'fewer digits than it takes, so check "qos shaper 1000000"',
    );
  });

  test("that cannot be worked out leaves the new value, and advises no number", async () => {
    const { apply, typed } = routerWith(onPort("qos shaper 2000000000"), per(/^( qos shaper )(\d+)/gm, 1e8));
    const { status, remaining } = await apply(shaper("3Gbps"));
    expect([status, typed("qos shaper")]).toEqual(["attention", ["qos shaper 3000000000"]]);
    expect(remaining).toEqual(["configure terminal", expect.stringMatching(/^! .*"qos shaper 20"/), "end"]);
  });

  test.each([8_000_000, 10_000_000, 20_000_000])("is not taken from a colleague's %i", async (bps) => {
    const { router, apply, typed, first } = routerWith(onPort("qos shaper 2000000000"));
    meanwhile(router, "qos shaper", [PORT, `qos shaper ${bps}`], "ignore");
    expect([(await apply(shaper("1Gbps"))).status, router.runningConfig()]).toEqual(["undone", first]);
    expect(typed("qos shaper")).toEqual(["qos shaper 1000000000", "qos shaper 2002083173"]);
  });

  test("is given up where it was a cap", async () => {
    const { router, apply, first } = routerWith("hqos queue-policy q\n shaper-burst-size 12");
    router.fault = (line) => {
      if (!(Number(/^shaper-burst-size (\d+)/.exec(line)?.[1]) > 16)) return undefined;
      router.configure(["hqos queue-policy q", "shaper-burst-size 16"]);
      return "ignore";
    };
    const { status } = await apply({ hqosTemplates: { q: { level: "queue", burst: "128KB" } } });
    expect([status, router.runningConfig()]).toEqual(["undone", first]);
  });
});

test("a line with none of our keywords is put back after it was overwritten", async () => {
  const renamed = (text: string) => text.replace(" qos shaper", " bandwidth-limit");
  const { router, apply, first } = routerWith(onPort("qos shaper 2000000000"), renamed);
  expect([(await apply(shaper("3Gbps"))).status, router.runningConfig()]).toEqual(["undone", first]);
});

test("a policer that cannot be entered again gives way to the new one, and not to none", async () => {
  const { router, apply } = routerWith(onPort(vlan(100)));
  router.fault = (line) => (line === vlan(100) || line.startsWith("qos shaper") ? "refuse" : undefined);
  const outcome = await apply({ rateLimits: { a: policer({ vlan: 100 }) }, ...shaper("1Gbps") });
  expect([outcome.status, outcome.remaining]).toEqual(["attention", expect.arrayContaining([vlan(100)])]);
  expect(router.runningConfig()).toContain("rate-limit input vlan-id 100 99992032");
});

test("an ACL policer that cannot be read and has lost its place is not as it was", async () => {
  const { router, apply } = routerWith(onPort(acl(10), acl(20)), (text) => text.replace(acl(20), "$& extra"));
  router.fault = (line) => (line.startsWith("qos shaper") ? "refuse" : undefined);
  const { status, failure } = await apply(shaper("1Gbps"), true);
  expect([status, failure.message]).toEqual(["attention", expect.stringContaining("another place of its list")]);
});

test("a policer that its owner removes meanwhile is not brought back", async () => {
  const { router, apply } = routerWith(onPort(vlan(200)));
  meanwhile(router, "qos shaper", [PORT, `no ${vlan(200)}`], "refuse");
  const { status, failure } = await apply({ rateLimits: { a: policer({ vlan: 100 }) }, ...shaper("1Gbps") });
  expect([status, failure.hint]).toEqual(["undone", expect.stringContaining("apart from 1 line")]);
  expect(router.runningConfig()).not.toContain("rate-limit");
});

test.each([
  "dot1x port-control auto",
  "qos rcv-scheduler fq",
  "rate-limit input vlan-id 200 inner-vlan 5 993568 32768",
])('the undo never removes a colleague\'s "%s"', async (theirs) => {
  let isThere = false;
  const { router, apply, typed } = routerWith("", (text) => (isThere ? text.replace(PORT, `$&\r\n ${theirs}`) : text));
  router.fault = (line) => (line.startsWith("rate-limit") ? ((isThere = true), "ignore") : undefined);
  expect((await apply({ rateLimits: { a: policer({ vlan: 100 }) } })).status).not.toBe("applied");
  expect(typed("no ").filter((line) => !line.includes("vlan-id 100 99992032"))).toEqual([]);
});

test("a lost ACL policer is noticed where only the order of its list is unsaved", async () => {
  const router = new SimulatedRouter({ config: withLines(onPort(acl(10), acl(20), acl(30))) });
  router.configure([PORT, ...[30, 20, 10].map((id) => `no ${acl(id)}`), acl(20), acl(10)]);
  const link = linkTo(router);
  const start = await readStart(link);
  const profile = {
    rateLimits: { b: policer({ acl: 20 }, "50Mbps"), a: policer({ acl: 10 }, "50Mbps") },
    ...shaper("1Gbps"),
  };
  const { desired, declared } = review(start.base, { declarations: declarationsOf(profile) });
  const isOwned = (key: string) => declared.some((object) => object.key === key);
  expect(await findUnsaved(link, start, { desired, isOwned, otherWays: "" })).toContainEqual(
    expect.objectContaining({ code: "UNSAVED_LOSS", message: expect.stringContaining("ACL 30") }),
  );
});

function reviewed(text: string, profile: object, prune = false) {
  const running = parseRunningConfig(text, { file: "r.cfg", isLive: true });
  return { running, ...review(running, { declarations: declarationsOf(profile), prune }) };
}

describe("nothing is refused", () => {
  const conflictsOf = (text: string, profile: object) => {
    const { running, desired, declared } = reviewed(text, profile);
    return findConflicts(running, desired, declared).map(({ line }) => line.text);
  };

  test("on an ordinary router, for any command form", () => {
    const whole = readFileSync("test/fixtures/whole-guide.cfg", "utf8");
    const profiles = new Set(spellingCases(1).flatMap(({ policies }) => policies));
    for (const text of [baseConfig, edgeConfig, asCer(edgeConfig), whole])
      for (const profile of profiles) expect(conflictsOf(text, profile)).toEqual([]);
  });

  test.each([
    ["ip rate-limit option-pkt-to-cpu policy-map x", { ...map(), arpRateLimit: { policyMap: "m" } }],
    [onPort("rate-limit input vlan-id 100 broadcast 97728 10000"), { rateLimits: { a: policer({ vlan: 100 }) } }],
    [onPort(`${vlan(200)} extra`), { rateLimits: { a: policer({ vlan: 100 }), b: policer({}) } }],
    [onPort("port security", " maximum 4"), { portClassifications: { c: { ports: ["1/1"], priority: 3 } } }],
    [onPort("qos rcv-scheduler fq"), { portSchedulers: { c: { ports: ["1/1"], scheduler: "strict" } } }],
    [
      "qos scheduler-profile WRR0 1 2",
      { decodeMaps: { d: { field: "dscp", ports: ["1/1"], entries: [{ match: [5], priority: 7 }] } } },
    ],
    ["policy-map m\n cir 993568 cbs 4096\n description gold", map()],
  ])("for %j, which is about something else", (lines, profile) => {
    expect(conflictsOf(withLines(lines), profile)).toEqual([]);
  });
});

test.each([
  {
    skipped: "the group that a VLAN was to join",
    lines: `rl-vlan-group 5\n vlan 100 tagged-only\n${onPort("rate-limit input group 5 49996016 8388608", vlan(200))}`,
    profile: {
      vlanGroups: { g: { group: 5, vlans: ["100", "200"] } },
      rateLimits: { g: policer({ vlanGroup: 5 }, "50Mbps") },
    },
  },
  {
    skipped: "the map that a policer was to use",
    lines: `policy-map m\n cir 993568 cbs 4096 color-blind\n${onPort(vlan(100))}`,
    profile: { ...map(), rateLimits: { a: { port: "1/1", direction: "input", vlan: 100, policyMap: "m" } } },
  },
  {
    skipped: "the shaper that was to replace a policer",
    lines: onPort("rate-limit output 49996016 8388608", "qos shaper rate 9000000000"),
    profile: shaper("50Mbps"),
  },
])("skipping $skipped leaves the customer's policer, and applies the rest", ({ lines, profile }) => {
  const result = reviewed(withLines(lines), { ...profile, statistics: { priorities: true } }, true);
  const { desired, skipped } = skipConflicts(result.running, result);
  expect(toLines(commandsOf(plan(result.running.qos, desired)))).toEqual(["enable-qos-statistics"]);
  expect(skipped).toContainEqual(expect.stringContaining("policer"));
});
