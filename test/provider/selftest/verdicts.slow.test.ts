import { Duplex, Transform } from "node:stream";
import { describe, expect, test } from "vitest";
import { toScript } from "../../../provider/model/command.js";
import { schedule, type ScheduledProbe } from "../../../provider/selftest/schedule.js";
import { formNames } from "../../../provider/selftest/probe.js";
import { forms } from "../../../schema/resources/command-forms.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { read } from "../../support/policy.js";
import { everything, findingsIn, formIn, PORT, probeRouter, routerOptions, stateOf } from "./support.js";

const only =
  (...names: string[]) =>
  ({ probe }: ScheduledProbe) =>
    names.includes(probe.name);

const mlx = () => new SimulatedRouter(routerOptions("mlx"));

/** Without these, what a probe has made cannot be taken away. */
const REMOVALS = ["mapRemoval", "hqosRemoval", "vlanGroup", "cpuPort"];

describe.each(["mlx", "cer"] as const)("on %s, just the one form is blamed", (platform) => {
  const scheduled = schedule(everything, read(new SimulatedRouter(routerOptions(platform))));
  const commands = scheduled.flatMap((each) => each.commands);
  const isOwn = (name: keyof typeof forms) =>
    platform === "mlx" ? forms[name].support.chassis === "yes" : forms[name].support.chassis === "no";
  const sent = formNames.filter((name) => isOwn(name) && commands.some(({ form }) => form === forms[name]));

  test.each(sent.flatMap((name) => [[name, "refuse"] as const, [name, "ignore"] as const]))(
    "%s: %s",
    async (name, fault) => {
      const ofForm = commands.filter(({ form }) => form === forms[name]);
      const lines = new Set(ofForm.map(({ mode, text }) => text ?? mode.at(-1)));
      const router = new SimulatedRouter(routerOptions(platform));
      const before = stateOf(router);
      // `priority 1` is one form on a port, and another in a VLAN.
      const headers = new Set(toScript(ofForm).flatMap(({ role, text }) => (role === "enter" ? text : [])));
      let isInOtherBlock = false;
      router.fault = (line) => {
        if (/^(interface \S+|vlan) [\d/]+$/.test(line) && name !== "vlanGroup") isInOtherBlock = !headers.has(line);
        if (line === "exit" || line === "end") isInOtherBlock = false;
        return lines.has(line) && !isInOtherBlock ? fault : undefined;
      };

      const { report, leftover } = await probeRouter(router, (each) =>
        each.commands.some(({ form }) => form === forms[name]),
      );
      // A mode that is not entered shows in the prompt, and so counts as refused.
      const opensMode = ofForm[0]!.text === undefined;
      expect(findingsIn(report)).toEqual({ [name]: fault === "refuse" || opensMode ? "refused" : "ignored" });
      expect(report.outcome).toBe(REMOVALS.includes(name) ? "attention" : "failed");
      if (!leftover) expect(stateOf(router)).toEqual(before);
    },
  );
});

test("a report has what was sent, answered and printed, for an addition, a change and a removal", async () => {
  const { report } = await probeRouter(mlx(), only("egress weights"));
  const [first, second] = [3, 5].map((weight) => `qos egress-weight unicast ${weight} multicast 2`);
  const trial = { probe: "egress weights", verdict: "taken", replies: [] };
  const port = `interface ethernet ${PORT}`;
  expect(formIn(report, "egressWeight").trials).toEqual([
    { ...trial, sent: [port, first], appeared: [` ${first}`], vanished: [] },
    { ...trial, sent: [port, second], appeared: [` ${second}`], vanished: [` ${first}`] },
    { ...trial, sent: [port, `no ${second}`], appeared: [], vanished: [` ${second}`] },
  ]);
});

test("a line that the router prints otherwise is quoted, and undone", async () => {
  const router = mlx();
  const before = stateOf(router);
  router.fault = (line) => {
    if (line !== "qos buffer-pool bronze 90") return undefined;
    router.configure(["qos buffer-pool bronze 88"]);
    return "ignore";
  };
  const { report } = await probeRouter(router, only("bronze pool", "gold pool"));
  expect(findingsIn(report)).toEqual({ bufferPool: "differs" });
  expect(formIn(report, "bufferPool").trials[0]).toMatchObject({ appeared: ["qos buffer-pool bronze 88"] });
  expect([report.outcome, stateOf(router)]).toEqual(["failed", before]);
});

test.each([" qos dei-mode on", " dei on"])(
  "a line that is printed as %j, which cannot be read, is undone too",
  async (printed) => {
    const router = mlx();
    const before = stateOf(router);
    const open = router.openTerminal.bind(router);
    router.openTerminal = () => {
      const terminal = open();
      const rewrite = new Transform({
        transform: (chunk, _, done) => done(null, String(chunk).replace("\n qos use-dei", `\n${printed}`)),
      });
      return Duplex.from({ writable: terminal, readable: terminal.pipe(rewrite) });
    };
    const { report } = await probeRouter(router, only("DEI"));
    expect(formIn(report, "useDei").trials).toMatchObject([{ verdict: "differs", appeared: [printed] }]);
    expect([report.outcome, stateOf(router)]).toEqual(["failed", before]);
  },
);

test("a form that a probe never reaches says what stood in its way", async () => {
  const router = mlx();
  router.fault = (line) => (line.startsWith("hqos service-policy") ? "ignore" : undefined);
  const { report } = await probeRouter(router, only("HQoS inner VLAN match"));
  expect(formIn(report, "hqosInnerMatch")).toMatchObject({
    verdict: "skipped",
    skipped: [{ reason: "It needs servicePolicy, which did not work." }],
  });
});

test("a lost connection ends the run, and the probe is undone over a new one", async () => {
  const router = mlx();
  const before = stateOf(router);
  router.fault = (line) => (line === "priority force" ? "disconnect" : undefined);
  const { report, failure } = await probeRouter(router, only("port priority", "DEI"));
  expect([report.outcome, failure?.code, stateOf(router)]).toEqual(["stopped", "CONNECTION_LOST", before]);
  expect(formIn(report, "useDei").skipped).toEqual([{ probe: "DEI", reason: "The run ended early." }]);
});

test("someone else's change ends the run, is left alone, and stays out of the report", async () => {
  const router = mlx();
  router.fault = (line) => {
    if (line === "qos use-dei")
      router.configure([`interface ethernet ${PORT}`, "port-name bigcustomer", "exit", "vlan 777"]);
    return undefined;
  };
  const { report, leftover } = await probeRouter(router, only("DEI", "port shaper"));
  expect(report.outcome).toBe("attention");
  expect(leftover?.remaining).toEqual(expect.arrayContaining(["no vlan 777", "no port-name bigcustomer"]));
  expect(router.runningConfig()).toContain("bigcustomer");
  expect(router.runningConfig()).not.toContain("use-dei");
  expect(JSON.stringify(report)).not.toMatch(/bigcustomer|777/);
  expect(formIn(report, "portShaper").verdict).toBe("skipped");
});
