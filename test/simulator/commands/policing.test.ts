import { describe, expect, test } from "vitest";
import { SimulatedRouter } from "../../../simulator/router.js";
import { configuring } from "../operator.js";

describe("policy maps", () => {
  test("a chassis rounds both rates down, and a new line replaces the old", async () => {
    const operator = await configuring();
    expect(await operator.run("policy-map gold", "cir 100000000 cbs 2000 eir 10000 ebs 3000 excess-dp 1")).toEqual([
      "CIR is adjusted to 99992032 bits per second\nEIR is adjusted to 8144 bits per second",
    ]);
    expect(await operator.send("show policy-map gold")).toMatch(
      /cir 99992032 bps +cbs 2000 bytes\n.*\n {2}excess-dp 1/,
    );
    await operator.run("cir 8144 cbs 2000");
    expect(await operator.lines("cir")).toEqual(["  cir 8144 cbs 2000"]);
    await operator.run("no cir 8144 cbs 2000");
    expect(await operator.lines("cir|policy-map")).toEqual(["policy-map gold"]);
  });

  test("remarking depends on the platform", async () => {
    const meter = "cir 1000 cbs 2000 eir 1000 ebs 2000";
    const cer = await configuring({ platform: "cer" });
    await cer.run("policy-map gold", `${meter} excess-pcp 3 excess-dscp 10 excess-dp 1`);
    expect(await cer.lines("cir")).toEqual([`  ${meter} excess-dp 1 excess-dscp 10 excess-pcp 3`]);
    await cer.refused(`${meter} excess-dp 1 excess-dscp 12`, "must equal");
    await cer.refused(`${meter} excess-dp 1 excess-dp 2`, "twice");
    const mlx = await configuring();
    await mlx.run("policy-map gold");
    await mlx.refused(`${meter} excess-pcp 3`, "not supported");
  });

  test("a map must exist to be bound, and can then be edited but not deleted", async () => {
    const operator = await configuring();
    await operator.run("interface ethernet 1/1");
    await operator.refused("rate-limit input policy-map gold", "does not exist");
    await operator.run("policy-map gold", "interface ethernet 1/1", "rate-limit input policy-map gold");
    await operator.run("policy-map gold", "cir 8144 cbs 2000");
    await operator.refused("no policy-map gold", "in use");
    await operator.run("interface ethernet 1/1", "no rate-limit input policy-map gold", "no policy-map gold");
  });

  test("a policer that is loaded before its map holds it too", async () => {
    const config =
      "interface ethernet 1/1\n rate-limit input access-group name ipv6 a policy-map gold\npolicy-map gold";
    await (await configuring({ config })).refused("no policy-map gold", "in use");
  });
});

describe("rate limits", () => {
  test.each(["500000000", "499992736"])("a rounded policer is removed by rate %s", async (rate) => {
    const operator = await configuring();
    expect(await operator.run("interface ethernet 1/1", "rate-limit out 500000000 750")).toEqual([
      "Average rate is adjusted to 499992736 bits per second",
    ]);
    expect(await operator.send("show rate-limit")).toBe("interface e 1/1\n  rate-limit output 499992736 750");
    await operator.refused("rate-limit output 8144 750", "already configured");
    await operator.refused(`no rate-limit output ${rate} 751`, "not configured");
    await operator.run(`no rate-limit output ${rate} 750`);
    expect(await operator.lines("interface")).toEqual([]);
  });

  test("a CES keeps the rate and lowers the burst", async () => {
    const operator = await configuring({ platform: "ces" });
    await operator.run("interface ethernet 1/1", "rate-limit input 100000000 24194240");
    expect(await operator.lines("rate-limit")).toEqual([" rate-limit input 100000000 4194240"]);
    await operator.run("no rate-limit input 100000000 24194240");
  });

  test("a direct rate lies between one step and the line rate", async () => {
    const operator = await configuring();
    await operator.run("interface ethernet 2/1");
    await operator.refused("rate-limit input 8143 100", "below");
    await operator.refused("rate-limit input 1000000001 100", "above");
    await operator.run("rate-limit input 1000000000 100");
  });

  test("policers print in a fixed order, those with ACLs in the order of entry", async () => {
    const matches = [
      "input",
      "input priority q1",
      "input vlan-id 9",
      "input priority q0 vlan-id 9",
      "input vlan-id 10",
      "input access-group 60",
      "input access-group 50 priority q3",
      "output",
    ].map((match) => ` rate-limit ${match} 8144 100`);
    const operator = await configuring();
    await operator.run("interface ethernet 1/1", ...[7, 5, 4, 3, 6, 2, 1, 0].map((index) => matches[index] ?? ""));
    expect(await operator.lines("rate-limit")).toEqual(matches);
  });

  test("an ACL policer and a filtering ACL exclude each other", async () => {
    const operator = await configuring();
    await operator.run("interface ethernet 1/1", "rate-limit input access-group 10 8144 100");
    await operator.refused("ip access-group 11 in", "rate limit");
    await operator.run("no rate-limit input access-group 10 8144 100", "ip access-group 11 in");
    await operator.refused("rate-limit input access-group 10 8144 100", "filtering ACL");
  });

  test("a port takes 990 VLAN and 990 ACL policers a direction", async () => {
    const operator = await configuring();
    await operator.run("interface ethernet 1/1");
    for (let index = 0; index < 990; index++) {
      const acl = `${1 + Math.floor(index / 5)}${index % 5 < 4 ? ` priority q${index % 5}` : ""}`;
      await operator.run(`rate-limit in vlan-id ${index + 1} 8144 100`, `rate-limit in access-group ${acl} 8144 100`);
    }
    await operator.refused("rate-limit input vlan-id 991 8144 100", "990 VLAN");
    await operator.refused("rate-limit input access-group 199 8144 100", "990 ACL");
    await operator.run("rate-limit output vlan-id 991 8144 100");
  });

  test("20,000 policers can be typed and loaded again", async () => {
    const router = new SimulatedRouter();
    const operator = await configuring(router);
    for (let port = 1; port <= 24; port++) {
      await operator.send(`interface ethernet 2/${port}`);
      for (let vlan = 1; vlan <= 834; vlan++) await operator.send(`rate-limit input vlan-id ${vlan} 8144 100`);
    }
    const config = router.runningConfig();
    expect(config.match(/rate-limit/g)).toHaveLength(24 * 834);
    expect(new SimulatedRouter({ config }).runningConfig()).toBe(config);
  });
});
