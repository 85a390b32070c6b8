import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { RouterQueue } from "../../../provider/device/router-queue.js";
import { UpdatesUnderWay } from "../../../provider/pulumi/updates-under-way.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { withLines } from "../../support/lab.js";
import { linkTo } from "../../support/policy.js";
import { scratch } from "../../support/scratch.js";

const SAMPLE = "test/fixtures/updates/v1";

test("the file of a killed update, format 1, tells its resource what it has made", async () => {
  const folder = scratch();
  cpSync(join(SAMPLE, "updates"), join(folder, "updates"), { recursive: true });
  vi.stubEnv("NETIRON_STATE_DIR", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const router = new SimulatedRouter({
    config: withLines("interface ethernet 1/1\n rate-limit input vlan-id 200 993568 32768"),
  });
  const updates = new UpdatesUnderWay({ of: () => ({ queue: new RouterQueue(linkTo(router)) }) });

  const state = JSON.parse(readFileSync(join(SAMPLE, "state.json"), "utf8"));
  expect(await updates.recall(state)).toMatchObject({ unfinished: [{ type: "RateLimit", spec: { vlan: 200 } }] });
});
