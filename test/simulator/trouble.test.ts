import { once } from "node:events";
import { afterEach, describe, expect, test, vi } from "vitest";
import { type Fault, SimulatedRouter } from "../../simulator/router.js";
import { faultsByPattern } from "../../simulator/terminal/fault-rules.js";
import { configuring, Operator } from "./operator.js";

const PORT = "interface ethernet 1/1";
const SHAPER = "qos shaper 10000000";

async function atPort(fault: Fault, pattern: string) {
  const router = new SimulatedRouter();
  router.fault = faultsByPattern([{ fault, pattern }], []);
  const operator = await configuring(router);
  await operator.run(PORT);
  return { router, operator };
}

describe("a stalled line", () => {
  afterEach(() => void vi.useRealTimers());

  async function stalled() {
    const { router, operator } = await atPort({ stallMs: 5000 }, SHAPER);
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    operator.stream.write(`${SHAPER}\rpriority 3\r`);
    await vi.advanceTimersByTimeAsync(4999);
    expect(operator.takeOutput()).toBe("");
    expect(router.runningConfig()).not.toContain(SHAPER);
    return { router, operator };
  }

  test("is echoed and run late, before the lines behind it", async () => {
    const { router, operator } = await stalled();
    await vi.advanceTimersByTimeAsync(1);
    expect(await operator.press("", /priority 3\r\n.*#$/)).toMatch(/^qos shaper 10000000\r\nSSH@.*#priority 3/);
    expect(router.runningConfig()).toContain(SHAPER);
  });

  test("runs after its connection is closed, and its user counts until then", async () => {
    const { router, operator } = await stalled();
    operator.stream.destroy();
    const other = await configuring(router);
    expect(await other.run("end", "configure terminal")).toEqual(["Warning: 1 user(s) already in config mode."]);
    await vi.advanceTimersByTimeAsync(1);
    expect(await other.lines("shaper|priority")).toEqual([` ${SHAPER}`]);
    expect(await other.run("end", "configure terminal")).toEqual([]);
  });

  test("is lost in a reload", async () => {
    const { router } = await stalled();
    const other = await configuring(router);
    other.stream.write("end\rreload\r");
    await other.closed;
    await vi.advanceTimersByTimeAsync(1);
    expect(router.runningConfig()).not.toContain(SHAPER);
  });
});

test("a line gets the given answer, and is not run", async () => {
  const answer = "Cannot add\nRL/Port: Errno(9) No room left on this port";
  const { router, operator } = await atPort({ answer }, SHAPER);
  expect(await operator.send(SHAPER)).toBe(answer);
  expect(router.runningConfig()).not.toContain(SHAPER);
});

test.each([
  ["silent", 1],
  ["ignore", 0],
] as const)("a save that meets %s prints nothing, and saves %i times", async (fault, saves) => {
  const { router, operator } = await atPort(fault, "write memory");
  expect(await operator.run(SHAPER, "write memory")).toEqual([]);
  expect(router.startupConfig().includes(SHAPER)).toBe(saves === 1);
  expect(router.activity.saves).toBe(saves);
});

test.each([
  ["reload", false, false],
  ["halt", false, true],
  ["run-and-reload", true, false],
  ["run-and-halt", true, true],
] as const)("%s at the save keeps the change: %s, and stays down: %s", async (fault, isKept, isDown) => {
  const { router, operator } = await atPort(fault, "write memory");
  const bystander = await configuring(router);
  await operator.run(SHAPER);
  operator.stream.write("write memory\r");
  await Promise.all([operator.closed, bystander.closed]);
  expect(operator.takeOutput()).toBe("write memory\r\n");

  const next = new Operator(router.openTerminal());
  await Promise.race([next.closed, once(next.stream, "data")]);
  expect(next.takeOutput()).toBe(isDown ? "" : "SSH@NetIron>");
  router.isDown = false;
  expect(await (await configuring(router)).lines("shaper")).toEqual(isKept ? [` ${SHAPER}`] : []);
});

test.each([
  [["drop-queue-shapers"], ["priority 2"]],
  [[], ["priority 7", "priority 2"]],
] as const)("with the side effects %j, removing a port's shaper leaves %j", (sideEffects, left) => {
  const router = new SimulatedRouter({ sideEffects });
  router.configure(["interface ethernet 1/2", "qos shaper priority 2 8333", PORT, "qos shaper priority 7 8333"]);
  router.configure([PORT, "qos shaper 8333", SHAPER]);
  expect(router.runningConfig()).toContain("priority 7");
  router.configure([PORT, `no ${SHAPER}`]);
  expect(router.runningConfig().match(/priority \d/g)).toEqual(left);
});
