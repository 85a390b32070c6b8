import { describe, expect, test, vi } from "vitest";
import { SimulatedRouter, SimulatorError } from "../../simulator/router.js";
import { quirks, withQuirks } from "../../simulator/terminal/quirks.js";
import { Syslog } from "../../simulator/terminal/syslog.js";
import { configuring, logIn, Operator } from "./operator.js";

describe("logging in", () => {
  test("enable asks for a password, which is neither echoed nor recorded", async () => {
    const router = new SimulatedRouter();
    const operator = await logIn(router, { enablePassword: "s3cret?" });
    expect(operator.prompt).toBe("SSH@NetIron>");
    expect(await operator.press("enable\r")).toBe("enable\r\nPassword:");
    expect(await operator.press("wrong\r")).toBe("\r\nError - Incorrect username or password.\r\nSSH@NetIron>");
    await operator.press("en\n");
    expect(await operator.press("s3cret?\n")).toBe("\r\nSSH@NetIron#");
    expect(router.activity.commands).toEqual(["enable", "en"]);
  });

  test("enable takes its password inline", async () => {
    const router = new SimulatedRouter();
    const operator = await logIn(router, { enablePassword: "s3cret" });
    await operator.run("enable s3cret");
    expect(operator.prompt).toBe("SSH@NetIron#");
    expect(router.activity.commands).toEqual(["enable"]);
  });

  test("CRLF counts twice, and the password that lands on the command line is not recorded", async () => {
    const router = new SimulatedRouter();
    const operator = await logIn(router, { enablePassword: "s3cret" });
    expect(await operator.press("enable\r\n", />$/)).toContain("Incorrect username or password");
    expect(await operator.send("s3cret")).toContain("Invalid input");
    expect(router.activity.commands).toEqual(["enable"]);
  });

  test.each([
    ["admin", "SSH@NetIron#"],
    ["guest", "SSH@NetIron>"],
  ])("enable as user %s ends at %s", async (name, prompt) => {
    const operator = await logIn(new SimulatedRouter(), { enable: "user-and-password", username: "admin" });
    expect(await operator.press("enable\r")).toBe("enable\r\nUser Name:");
    expect(await operator.press(`${name}\r`)).toBe(`${name}\r\nPassword:`);
    await operator.press("anything\r");
    expect(operator.prompt).toBe(prompt);
  });

  test("enable may need no password", async () => {
    const operator = await logIn(new SimulatedRouter(), { enable: "none" });
    expect(await operator.send("show running-config")).toContain("Invalid input");
    expect(await operator.send("enable")).toBe("No password has been assigned yet...");
    expect(operator.prompt).toBe("SSH@NetIron#");
  });

  test("a negative latency is refused", () => {
    expect(() => new SimulatedRouter().openTerminal({ latencyMs: -1 })).toThrow(SimulatorError);
  });
});

describe("a difficult terminal", () => {
  test("hands out one byte at a time", async () => {
    const terminal = new SimulatedRouter().openTerminal(quirks["one-byte"]);
    const pieces: string[] = [];
    terminal.on("data", (piece) => pieces.push(String(piece)));
    await new Operator(terminal).press("");
    expect(pieces).toEqual([..."SSH@NetIron>"]);
  });

  test("stops after a line that looks like a prompt", async () => {
    const operator = new Operator(new SimulatedRouter().openTerminal(quirks["false-prompts"]));
    expect(await operator.press("")).toMatch(/SSH@elsewhere#$/);
    expect(await operator.press("")).toBe("\r\nis not this router.\r\nSSH@NetIron>");
  });

  test("waits at its banner, and loses the first line", async () => {
    const operator = new Operator(new SimulatedRouter().openTerminal(withQuirks(["banner-waits", "lost-first-line"])));
    expect(await operator.press("", /\.{4}$/)).toMatch(/^Press <Enter>/);
    operator.stream.end("\r\r");
    await operator.closed;
    expect(operator.takeOutput()).toBe("\r\nSSH@NetIron>");
  });

  test.each([
    ["enable-password", /\nEnable Password:$/],
    ["enable-login", /\nLogin:$/],
  ] as const)("asks as %s", async (name, question) => {
    expect(await (await logIn(new SimulatedRouter(), quirks[name])).press("enable\r", /:$/)).toMatch(question);
  });

  test.each([
    ["pager", "terminal length 0", /^Invalid input/],
    ["pager", "skip-page-display", /^Invalid input/],
    ["read-only", "write memory", /^Not authorized/],
    ["read-only", "reload", /^Not authorized/],
  ] as const)("with %s refuses %s", async (name, line, reply) => {
    const operator = await logIn(new SimulatedRouter(), withQuirks([name, "enable-automatic"]));
    expect(await operator.send(line)).toMatch(reply);
  });

  test.each([
    ["before-echo", /^@show.*\r\n[^@]*#$/],
    ["between-lines", /^show.*\r\n[^@]*\n@[^@]*#$/],
    ["mid-line", /^show[^@]*\w@\w[^@]*#$/],
    ["after-prompt", /^show[^@]*#@$/],
  ] as const)("logs %s", (place, shape) => {
    const reply = "show vlan\r\nfirst\r\nsecondsecondsecondsecond\r\nthird\r\nhost#";
    expect(new Syslog([place]).breakInto(reply, "host#").replace(/\r\nSYSLOG: .*\r\n/, "@")).toMatch(shape);
  });

  test("echoes a command at once, and answers when the login server has", async () => {
    const operator = await logIn(new SimulatedRouter(), { aaaDelayMs: 20 });
    expect(await operator.press("enable\r", /enable/)).toBe("enable");
    expect(await operator.press("")).toBe("\r\nPassword:");
  });
});

describe("modes", () => {
  test("prompts follow the mode, and global commands fall through", async () => {
    const operator = await configuring({ config: "hostname pe1.example" });
    for (const [line, suffix] of [
      ["int e 1/1", "(config-if-e10000-1/1)#"],
      ["interface ethernet 2/24", "(config-if-e1000-2/24)#"],
      ["policy-map gold", "(config-policymap gold)#"],
      ["show version", "(config-policymap gold)#"],
      ["hqos queue-policy q", "(config-hqos-queue-policy q)#"],
      ["qos queue-type 0 wred enable", "(config)#"],
      ["rl-vlan-group 1", "(config-vlan-rate-group)#"],
      ["qos-policy", "(qos-policy)#"],
      ["statistics", "(config-statistics)#"],
      ["vrf red", "(config-vrf-red)#"],
      ["exit-vrf", "(config)#"],
      ["router mpls", "(config-mpls)#"],
      ["vpls blue 7", "(config-mpls-vpls-blue)#"],
      ["vlan 30", "(config-mpls-vpls-blue-vlan-30)#"],
      ["exit", "(config-mpls-vpls-blue)#"],
      ["exit", "(config-mpls)#"],
      ["exit", "(config)#"],
      ["vlan 10", "(config-vlan-10)#"],
      ["router-interface ve 10", "(config-vlan-10)#"],
      ["interface ve 10", "(config-vif-10)#"],
      ["qos-mapping", "(config-qos-mapping)#"],
      ["dscp decode-map a", "(config-qos-mapping-dscp-decode)#"],
      ["exp encode-map b", "(config-qos-mapping-exp-encode)#"],
      ["exit", "(config-qos-mapping)#"],
      ["end", "#"],
      ["conf t", "(config)#"],
      ["quit", ">"],
    ] as const) {
      await operator.run(line);
      expect(operator.prompt, line).toBe(`SSH@pe1.example${suffix}`);
    }
    operator.stream.write("exit\r");
    await operator.closed;
  });

  test("a refused interface line leaves the previous mode in force", async () => {
    const operator = await configuring();
    await operator.run("interface ethernet 1/1");
    expect(await operator.send("interface ethernet 1/99")).toBe("Invalid input -> 1/99\nType ? for a list");
    expect(operator.prompt).toContain("1/1");
  });

  test.each([
    ["vlan 10 colour red", "Invalid input -> colour red\nType ? for a list"],
    ["h", "Ambiguous input -> h"],
    ["interface ethernet", "Incomplete command."],
    ["vlan 4091", "Error - 4091 not between 1 and 4090"],
    ["! a comment", ""],
    [`hostname ${"x".repeat(5000)}`, "Error: the line is longer than 4096 characters"],
  ])("answer %#", async (line, reply) => {
    expect(await (await configuring()).send(line)).toBe(reply);
  });

  test("users are warned of each other, and cannot delete what another is editing", async () => {
    const router = new SimulatedRouter();
    const first = await configuring(router);
    await first.run("policy-map gold");
    const second = await logIn(router, { enable: "automatic" });
    expect(await second.send("configure terminal")).toBe("Warning: 1 user(s) already in config mode.");
    await second.refused("no policy-map gold", "another session is using this mode");
    first.stream.destroy();
    await second.run("no policy-map gold");
  });
});

describe("keys", () => {
  test("backspace, arrow keys, Ctrl-C and Ctrl-Z", async () => {
    const operator = await configuring();
    expect(await operator.press("vlan 19\x7f\x1b[A0\r")).toBe("vlan 19\b \b0\r\nSSH@NetIron(config-vlan-10)#");
    expect(await operator.press("vlan 20\x03")).toBe("vlan 20\r\nSSH@NetIron(config-vlan-10)#");
    expect(await operator.press("\x1a")).toBe("\r\nSSH@NetIron#");
    expect(await operator.lines("^vlan")).toEqual(["vlan 10"]);
  });

  test("? lists what may follow, and keeps the line", async () => {
    const operator = await configuring();
    expect(await operator.press("qos queue-type ?", /#qos queue-type $/)).toContain("<0-7>");
    const help = await operator.press("0 w?", /0 w$/);
    expect(help).toMatch(/wred +Weighted/);
    expect(help).not.toContain("max-queue-size");
    expect(await operator.press(" enable ?", /#.* enable $/)).toContain("<cr>");
    await operator.run("");
    expect(await operator.lines("wred")).toEqual(["qos queue-type 0 wred enable"]);
  });

  test("typed-ahead lines are answered in order, with latency too", async () => {
    const operator = await logIn(new SimulatedRouter(), { latencyMs: 2, enable: "automatic" });
    operator.stream.end("conf t\rvlan 5\rend\r");
    await operator.closed;
    expect(operator.takeOutput()).toBe(
      "conf t\r\nSSH@NetIron(config)#vlan 5\r\nSSH@NetIron(config-vlan-5)#end\r\nSSH@NetIron#",
    );
  });

  test("without latency there are no timers", async () => {
    vi.useFakeTimers();
    try {
      await (await configuring()).run("vlan 5");
      expect(vi.getTimerCount()).toBe(0);
    } finally {
      vi.useRealTimers();
    }
  });
});

describe("output", () => {
  const config = Array.from({ length: 40 }, (_, index) => `vlan ${index + 1}`).join("\n");
  const marker = "--More--, next page: Space, next line: Return key, quit: Control-c";
  const erasure = "\b".repeat(66) + " ".repeat(66) + "\b".repeat(66);

  test("the pager shows 23 lines, then a line or a page at a time", async () => {
    const operator = await logIn(new SimulatedRouter({ config }), { enable: "automatic" });
    expect((await operator.send("show running-config vlan")).split("\n")).toHaveLength(23);
    expect(operator.prompt).toBe(marker);
    expect(await operator.press("x\r")).toBe(`${erasure}!\r\n${marker}`);
    expect((await operator.press(" ")).split("\r\n")).toHaveLength(24);
    expect(await operator.press("\x03")).toBe(`${erasure}SSH@NetIron#`);
  });

  test.each(["terminal length 0", "skip-page-display"])("%s turns the pager off", async (line) => {
    const router = new SimulatedRouter({ config });
    const operator = await logIn(router, { enable: "automatic" });
    await operator.run(line);
    expect(`${await operator.send("show running-config")}\n`).toBe(router.runningConfig());
  });

  test("filters take regular expressions", async () => {
    const operator = await configuring({ config });
    expect(await operator.send("sh run | i ^vlan 7|n 39")).toBe("vlan 7\nvlan 39");
    expect(await operator.send("show running-config | begin vlan 40")).toBe("vlan 40\n!\nend");
    expect(await operator.send("show running-config | include (")).toMatch(/^Error/);
  });

  test.each([
    ["mlx", /^System Mode: MLX\n[^]*5\.8\.0fT163[^]*SL 1: NI-MLX-10Gx8-M 8-port[^]*All show version done$/],
    ["xmr", /^System Mode: XMR\n/],
    ["ces", /^System: NetIron CES [^]*IronWare : Version 5\.8\.0fT183/],
    ["cer", /^System: NetIron CER /],
  ] as const)("show version on %s", async (platform, pattern) => {
    expect(await (await configuring({ platform, firmware: "5.8.0f" })).send("show version")).toMatch(pattern);
  });
});

describe("saving", () => {
  test("reload drops the connection and goes back to what was saved", async () => {
    const router = new SimulatedRouter();
    const operator = await configuring(router);
    const bystander = await logIn(router);
    expect(await operator.run("vlan 5", "wr mem", "vlan 6", "end")).toEqual(["Write startup-config done."]);
    expect(`${await operator.send("show configuration")}\n`).toBe(router.startupConfig());
    operator.stream.write("reload\r");
    await Promise.all([operator.closed, bystander.closed]);
    expect(await (await configuring(router)).lines("^vlan")).toEqual(["vlan 5"]);
  });

  test("activity counts terminals only", async () => {
    const router = new SimulatedRouter();
    await (await configuring(router)).run("sh run", "sh run vlan", "sh run | i ver", "write memory");
    router.configure(["vlan 5", "write memory", "show running-config"]);
    router.runningConfig();
    expect(router.activity).toMatchObject({ connections: 1, configReads: 1, saves: 1 });
    expect(router.activity.commands).toHaveLength(6);
  });

  test("a change by hand returns its messages and stops at a refusal", () => {
    const router = new SimulatedRouter();
    expect(router.configure(["interface ethernet 1/1", "rate-limit input 10000 100"])).toEqual([
      "Average rate is adjusted to 8144 bits per second",
    ]);
    expect(() => router.configure(["vlan 5", "vlan 0", "vlan 6"])).toThrow(/"vlan 0": Error - 0 not between/);
    expect(() => router.configure(["interface ethernet 1/1", "port-name a\nend"])).toThrow(SimulatorError);
    expect(router.runningConfig().match(/^vlan.*/gm)).toEqual(["vlan 5"]);
  });
});

describe("faults", () => {
  test.each([
    ["refuse", /^Error/],
    ["ignore", /^$/],
  ] as const)("%s leaves the line undone", async (fault, reply) => {
    const router = new SimulatedRouter();
    router.fault = (line) => (/^(vlan|write)/.test(line) ? fault : undefined);
    const operator = await configuring(router);
    expect(await operator.send("vlan 5")).toMatch(reply);
    expect(await operator.send("write memory")).toMatch(reply);
    expect(await operator.lines("^vlan")).toEqual([]);
    expect(router.activity.saves).toBe(0);
  });

  test.each(["disconnect", "hang"] as const)("after %s nothing runs and no prompt comes", async (fault) => {
    const router = new SimulatedRouter();
    const operator = await configuring(router);
    router.fault = (line) => (line === "vlan 5" ? fault : undefined);
    operator.stream.write("vlan 5\rvlan 6\r");
    if (fault === "hang") operator.stream.end("vlan 7\r");
    await operator.closed;
    expect(operator.takeOutput()).toBe("vlan 5\r\n");
    expect(router.runningConfig()).not.toContain("vlan");
  });
});
