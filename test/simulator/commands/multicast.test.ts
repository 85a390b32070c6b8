import { describe, expect, test } from "vitest";
import { SimulatedRouter, type RouterOptions } from "../../../simulator/router.js";
import { configuring, type Operator } from "../operator.js";

const SHAPER = "qos multicast shaper best-effort rate";

async function portsWithBlocks(operator: Operator): Promise<string> {
  return (await operator.lines("^interface")).join(" ").replaceAll("interface ethernet ", "");
}

describe("traffic managers", () => {
  test.each<[RouterOptions, string]>([
    [{ modules: { 1: "ni-mlx-4-port-10g" } }, "1/3 1/4"],
    [{ modules: { 1: "ni-mlx-8-port-10g-m" } }, "1/1 1/2 1/3 1/4"],
    [{ modules: { 1: "br-mlx-4-port-40g-m" } }, "1/4"],
    [{ platform: "cer" }, "1/4"],
  ])("with %j a line typed on 1/4 prints under %s", async (options, ports) => {
    const operator = await configuring(options);
    await operator.run("interface ethernet 1/4", "qos multicast flow-control");
    expect(await portsWithBlocks(operator)).toBe(ports);
  });

  test("any port changes or clears a class for all, but the buffer split is its own", async () => {
    const operator = await configuring({ modules: { 1: "ni-mlx-4-port-10g" } });
    const guaranteed = " qos multicast shaper guaranteed rate 5";
    const split = " qos multicast egress-max-buffer port 30 70";
    await operator.run("interface ethernet 1/1", `${SHAPER} 1`, guaranteed, split);
    await operator.run("interface ethernet 1/2", `${SHAPER} 2`);
    await operator.refused(`no ${SHAPER} 1`, "not configured");
    await operator.run("interface ethernet 1/1", `no ${SHAPER} 2`);
    expect(await operator.lines("qos")).toEqual([guaranteed, split, guaranteed]);
  });

  test("a LAG's secondaries print nothing, but may not be the last to carry a line", async () => {
    const operator = await configuring({ modules: { 1: "ni-mlx-4-port-10g" } });
    await operator.run("interface ethernet 1/3", `${SHAPER} 1`);
    await operator.run("lag l static", "ports ethernet 1/1 to 1/3", "primary-port 1/1", "deploy");
    await operator.refused("ports ethernet 1/4", "1/4 has QoS");
    await operator.run("interface ethernet 1/1", `${SHAPER} 2`);
    expect(await portsWithBlocks(operator)).toBe("1/1 1/4");
    await operator.run("no lag l");
    expect(await portsWithBlocks(operator)).toBe("1/1 1/2 1/3 1/4");
  });
});

describe("profiles", () => {
  test("a new line replaces the whole profile", async () => {
    const operator = await configuring();
    await operator.run("policy-map multicast tv cir 8000 priority 5", "policy-map multicast tv cbs 4000");
    expect(await operator.lines("policy-map")).toEqual(["policy-map multicast tv cbs 4000"]);
    expect(operator.prompt).toMatch("(config)#");
  });

  test.each([
    [["vlan 5"], "multicast", ["no vlan 5"]],
    [["router mpls", "vpls blue 7"], "multicast", ["no vpls blue 7"]],
    [["router mpls", "vpls blue 7"], "multicast", ["no router mpls"]],
    [["vrf red"], "multicast-routing", ["no vrf red"]],
    [[], "multicast-routing", ["no ip multicast-routing policy-map tv 10"]],
  ])("under %j a %s binding needs its profile, and holds it until %j", async (mode, feature, removal) => {
    const operator = await configuring();
    await operator.run("policy-map multicast tv", ...mode, `ip ${feature} policy-map tv 10`);
    await operator.refused(`ip ${feature} policy-map ghost 10`, "does not exist");
    await operator.refused(`ip ${feature} policy-map tv 400`, "standard or extended");
    await operator.refused(`no ip ${feature} policy-map tv 11`, "not configured");
    await operator.refused("no policy-map multicast tv", "in use");
    await operator.run(...removal, "no policy-map multicast tv");
  });

  test("bindings load before their profile, and print straight under their VPLS or VRF", () => {
    const vrf = ["vrf red", " ip multicast-routing policy-map tv 10", " rd 1:1", "exit-vrf"];
    const mpls = ["router mpls", " vpls blue 7 cos 1", "  ip multicast policy-map tv 10", "  vlan 5", "   tag e 1/1"];
    const shuffled = [...[0, 2, 1, 3].map((index) => vrf[index]), ...[0, 1, 3, 4, 2].map((index) => mpls[index])];
    const router = new SimulatedRouter({ config: [...shuffled, "policy-map multicast tv"].join("\n") });
    expect(router.runningConfig()).toContain([...vrf, "!", ...mpls, "!", "end"].join("\n"));
  });
});
