import { expect, test } from "vitest";
import { configuring, type Operator } from "../operator.js";

const ROOT = "hqos scheduler-policy root level level-0";
const SERVICE = "hqos scheduler-policy service level level-3";
const REST = "hqos scheduler-policy rest level level-3";
const BIND = "hqos service-policy output root";
const flow = (name: string, input: number | string, child: string): string =>
  `scheduler-flow ${name} scheduler-input ${input} scheduler-policy ${child}`;

async function withTree(): Promise<Operator> {
  const operator = await configuring();
  await operator.run(ROOT, flow("a", 1, "service"), flow("b", 2, "service"), flow("rest", 0, "rest"));
  await operator.run(SERVICE, "scheduler-type mixed", flow("voice", 3, "q"), flow("data", "0 weight 9", "q"));
  await operator.run(REST, "scheduler-type-other strict", flow("control", 7, "q"), "hqos queue-policy q");
  return operator;
}

async function withBoundTree(): Promise<Operator> {
  const operator = await withTree();
  await operator.run("interface ethernet 1/1", BIND);
  return operator;
}

test("a policy prints its rate, burst, type and flows, and hides the default burst", async () => {
  const operator = await configuring();
  await operator.run(ROOT, flow("a", 1, "x"), flow("b", "2 weight 3", "y"), "shaper-burst-size 10", "shaper-rate 5000");
  expect((await operator.send("show running-config | begin hqos")).split("\n")).toEqual([
    "hqos scheduler-policy root  level level-0",
    " shaper-rate 5000",
    " scheduler-type strict",
    ` ${flow("b", "2 weight 3", "y")}`,
    ` ${flow("a", 1, "x")}`,
    "!",
    "end",
  ]);
});

test("names, inputs and levels are checked as they are typed", async () => {
  const operator = await withTree();
  await operator.refused("hqos scheduler-policy root level level-1", "level-0");
  await operator.refused("hqos queue-policy root", "level-0");
  await operator.run(ROOT);
  await operator.refused(flow("a", 5, "service"), "already exists");
  await operator.refused(flow("c", 1, "service"), "already in use");
  await operator.refused(flow("c.d", 5, "service"), "dot");
  await operator.refused(`no ${flow("a", 2, "service")}`, "not configured");
  await operator.refused("no shaper-rate 1000", "not configured");
  await operator.refused("scheduler-type-other strict", "level-3");
});

test.each([
  [ROOT, flow("c", 5, "ghost"), "ghost does not exist"],
  [ROOT, flow("c", 5, "root"), "deeper level"],
  [ROOT, flow("c", 5, "q"), "only level-3"],
  [ROOT, flow("c", "5 weight 2", "service"), "strict input"],
  [SERVICE, flow("c", 1, "rest"), "must name a queue policy"],
  [REST, flow("c", "1 weight 2", "q"), "strict input"],
])("binding checks the tree: %s, %s", async (policy, line, reason) => {
  const operator = await withTree();
  await operator.run(policy, line, "interface ethernet 1/1");
  await operator.refused(BIND, reason);
});

test("an input above 3 makes a policy one for other traffic", async () => {
  const operator = await withTree();
  await operator.run(SERVICE, flow("c", 4, "q"), "interface ethernet 1/1", BIND, "hqos-map a match other");
  await operator.refused("hqos-map b match vlan 5", "other traffic");
});

test("a port takes one level-0 policy, on a card with HQoS", async () => {
  const operator = await withBoundTree();
  await operator.refused(BIND, "already has");
  await operator.run("interface ethernet 1/2");
  await operator.refused("hqos service-policy output service", "level-0");
  await operator.refused("hqos-map a match vlan 5", "no HQoS service policy");
  await operator.run("interface ethernet 2/1");
  await operator.refused(BIND, "not supported");
});

test("a policy is frozen but for its shaper until the last port lets go", async () => {
  const operator = await withBoundTree();
  await operator.run("interface ethernet 1/2", BIND, `no ${BIND}`);
  await operator.run(SERVICE, "shaper-rate 2000", "shaper-burst-size 2", "no shaper-rate 2000");
  for (const line of ["scheduler-type weighted", flow("c", 1, "q"), `no ${flow("voice", 3, "q")}`, `no ${SERVICE}`]) {
    await operator.refused(line, "in use");
  }
  await operator.refused("no hqos queue-policy q", "in use");
  await operator.run("interface ethernet 1/1", `no ${BIND}`);
  await operator.run(`no ${ROOT}`, `no ${SERVICE}`, `no ${REST}`, "no hqos queue-policy q");
  expect(await operator.lines("hqos|interface")).toEqual([]);
});

test.each([[[]], [[1]], [[2]], [[1, 2]]])("a tree may have the optional levels %j", async (levels) => {
  const operator = await configuring();
  const chain = [0, ...levels, 3];
  for (const [index, level] of chain.entries()) {
    const child = level === 3 ? "q" : `l${chain[index + 1]}`;
    await operator.run(`hqos scheduler-policy l${level} level level-${level}`, flow("f", 2, child));
  }
  const map = `hqos-map ${["f", ...levels.map(() => "f")].join(".")} match vlan 10 isid 7000`;
  await operator.run("hqos queue-policy q", "interface ethernet 1/1", "hqos service-policy output l0", map);
  expect(await operator.lines("hqos-map")).toEqual([` ${map}`]);
});

test("trees may be empty, and a child that two of them share is held by each", async () => {
  const operator = await withBoundTree();
  await operator.run("hqos scheduler-policy empty level level-0");
  await operator.run("hqos scheduler-policy second level level-0", flow("a", 0, "service"));
  await operator.run("interface ethernet 1/2", "hqos service-policy output empty");
  await operator.run("interface ethernet 1/3", "hqos service-policy output second");
  await operator.run("interface ethernet 1/1", `no ${BIND}`, `no ${REST}`);
  await operator.refused(`no ${SERVICE}`, "in use");
  await operator.run("interface ethernet 1/3", "no hqos service-policy output second", `no ${SERVICE}`);
});

test("a match and a level-3 node go one to one", async () => {
  const operator = await withBoundTree();
  await operator.run("hqos-map a match vlan 5");
  await operator.refused("hqos-map a match vlan 6", "already has a match");
  await operator.refused("hqos-map b match vlan 5", "already mapped");
  await operator.refused("hqos-map b match vlan 6 isid 300", "cannot share");
  await operator.refused("hqos-map b match other", "customer traffic");
  await operator.refused("hqos-map rest match vlan 6", "other traffic");
  await operator.refused("hqos-map b.voice match vlan 6", "level-3");
  await operator.refused("hqos-map c match vlan 6", "not a node");
  await operator.refused("no hqos-map a match vlan 6", "not configured");
  await operator.run("hqos-map b match vlan 5 inner-vlan 6", "hqos-map rest match other");
});

test("overrides replace each other, and maps must go before the binding", async () => {
  const operator = await withBoundTree();
  const maps = ["hqos-map b match vlan 5", "hqos-map a shaper-burst-size 10", "hqos-map a.voice shaper-rate 3000"];
  await operator.run("hqos-map a.voice shaper-rate 2000", ...maps.toReversed());
  expect(await operator.lines("^ hqos")).toEqual([BIND, ...maps].map((line) => ` ${line}`));
  for (const line of maps) {
    await operator.refused(`no ${BIND}`, "hqos-map");
    await operator.run(`no ${line}`);
  }
  await operator.run(`no ${BIND}`);
});
