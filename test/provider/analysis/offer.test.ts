import { expect, test } from "vitest";
import { toOffer } from "../../../provider/analysis/packet.js";

test("a flow's burst may be a time", () => {
  expect(toOffer({ in: "1/1", rate: "80Mbps", burst: "10ms" }, { lags: [] }).burstBytes).toBe(100_000);
});
