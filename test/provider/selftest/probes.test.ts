import { describe, expect, test } from "vitest";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { formNames, nameOf } from "../../../provider/selftest/probe.js";
import { probes, unprobed } from "../../../provider/selftest/probes/index.js";
import { type Request, schedule } from "../../../provider/selftest/schedule.js";
import { forms } from "../../../schema/resources/command-forms.js";
import { familyOf } from "../../../schema/hardware/catalogue.js";
import { baseConfig, edgeConfig, withLines } from "../../support/lab.js";
import { everything, PORT, routerOptions } from "./support.js";

const scheduleOn = (config: string, request: Partial<Request> = {}) =>
  schedule({ ...everything, ...request }, parseRunningConfig(config, { file: "r.cfg" }));

const obstacleTo = (name: string, config: string, request?: Partial<Request>) =>
  scheduleOn(config, request).find(({ probe }) => probe.name === name)!.obstacle;

describe.each(["mlx", "cer"] as const)("on %s", (platform) => {
  const scheduled = scheduleOn(routerOptions(platform).config);

  test("every form that it may have has a probe, or a reason for having none", () => {
    const possible = formNames.filter((name) => forms[name].support[familyOf(platform)] !== "no");
    const probed = new Set(scheduled.flatMap(({ probe }) => probe.forms));
    expect(possible.filter((name) => probed.has(name) === name in unprobed)).toEqual([]);
  });

  test("every probe can run, and sends the forms that it is for", () => {
    for (const { probe, commands, obstacle } of scheduled) {
      expect(obstacle, probe.name).toBeUndefined();
      expect(
        commands.map(({ form }) => nameOf(form)),
        probe.name,
      ).toEqual(expect.arrayContaining([...probe.forms]));
    }
  });

  test("every form with a `no` is sent with it and without", () => {
    const commands = scheduled.flatMap((each) => each.commands);
    const negatable = formNames.filter((name) => forms[name].syntax.includes("[no]"));
    for (const name of negatable) {
      const signs = commands.filter(({ form }) => form === forms[name]).map(({ text }) => /^no /.test(text ?? ""));
      if (signs.length > 0) expect(new Set(signs).size, name).toBe(2);
    }
  });
});

test("probes have names of their own", () => {
  expect(new Set(probes.map(({ name }) => name)).size).toBe(probes.length);
});

test.each([
  ["an object", "qos queue-type 1 wred enable", "WRED minimum", "already has this object"],
  ["a global binding", "qos dscp decode-policy all-zero-map", "global decode map", "already has this object"],
  ["a part of a setting", "qos queue-type 2 buffer-pool gold", "pool of a queue", "already has this object"],
  ["a setting in the named VLAN", "vlan 201\n priority 4", "VLAN priority", "already has this object"],
  ["a reference to our name", "ip rate-limit arp policy-map selftest", "policy map", "refers to it"],
  ["our name on something else", "route-map SelfTest permit 10", "HQoS queue policy", "uses the name selftest"],
  [
    "a multicast shaper",
    "interface ethernet 1/2\n qos multicast shaper guaranteed rate 9",
    "guaranteed multicast shaper",
    "could disturb",
  ],
  [
    "a queue policer",
    "interface ethernet 1/2\n rate-limit input priority q1 8144 99999",
    "priority-based policing",
    "could disturb",
  ],
  ["a line that cannot be read", "qos-tos map novel 1 2", "DSCP rewrite", "cannot be read"],
  [
    "priority policing off",
    "qos-policy\n no rate-limit internal-priority-based",
    "queue policer",
    "PRIORITY_POLICING_OFF",
  ],
])("a router with %s is spared the probe", (_, lines, name, reason) => {
  expect(obstacleTo(name, withLines(lines, edgeConfig))).toContain(reason);
});

test("what the module or the release lacks is not sent", () => {
  expect(obstacleTo("HQoS tree on the port", edgeConfig, { port: "2/5" })).toContain("UNSUPPORTED_MODULE");
  expect(obstacleTo("BUM policer with a burst", baseConfig, { named: {} })).toContain("UNSUPPORTED_FIRMWARE");
});

test("a skipped probe names each flag that it lacks", () => {
  expect(obstacleTo("snooping in a VPLS", edgeConfig, { named: {}, beyondPort: false })).toMatch(
    /--beyond-port.*--acl.*--vpls/,
  );
});

test("naming a VLAN, VE, VRF or VPLS does not let a probe into it without --beyond-port", () => {
  const commands = scheduleOn(edgeConfig, { beyondPort: false }).flatMap((each) =>
    each.obstacle ? [] : each.commands,
  );
  expect([...new Set(commands.map(({ mode }) => mode.join()))]).toEqual([`interface ethernet ${PORT}`]);
  expect(commands.filter(({ text }) => /multicast (shaper|flow-control)/.test(text!))).toEqual([]);
});

test.each([
  ["a range across slots", "mirror-group ethernet 1/4 to 2/2"],
  ["an abbreviation", "router mpls\n mpls-interface e1/5"],
])("a port is found in %s", (_, lines) => {
  expect(() => scheduleOn(withLines(lines, edgeConfig))).toThrow("is named in the configuration");
});

test("an IP prefix or a longer number is not taken for the port", () => {
  const lines = "ip route 10.0.0.1/5 null0\nipv6 route 2001:db8::1/5 null0\nvlan 7\n tagged ethe 11/5 ethe 1/50";
  expect(obstacleTo("port priority", withLines(lines, edgeConfig))).toBeUndefined();
});
