import { expect, test, vi } from "vitest";
import { carrierBackups, findings, imported } from "./support.js";

// No fleet is known that is factored wrongly, so this one loses the override of pe3.
vi.mock("../../../../provider/fleet/backups/import/factor.js", async (original) => {
  const { factor } = await original<typeof import("../../../../provider/fleet/backups/import/factor.js")>();
  return {
    factor(...args: Parameters<typeof factor>) {
      const factored = factor(...args);
      const own = [...factored.own].map(([name, qos]) => [name, { ...qos, policyMaps: undefined }] as const);
      return { ...factored, own: new Map(own) };
    },
  };
});

test("a device that does not plan to nothing with its profiles is written without them", async () => {
  const result = await imported(carrierBackups);
  expect([result.ok, findings(result)]).toEqual([true, ["warning IMPORT_UNPROVEN"]]);
  expect(result.devices.filter(({ profiles }) => profiles.length === 0)).toMatchObject([{ name: "pe3" }]);
  expect(result.textOf("devices/pe3.yaml")).toContain("cir: 120Mbps");
});
