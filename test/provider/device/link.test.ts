import { expect, onTestFinished, test, vi } from "vitest";
import { Link } from "../../../provider/device/link.js";
import { startLab } from "../../support/lab.js";

test("a link that is used straight after it was closed connects again", async () => {
  const { router, device, env } = await startLab();
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const link = Link.to("pe1", device);
  onTestFinished(() => {
    link.close();
    vi.unstubAllEnvs();
  });

  await link.read();
  link.close();
  await link.read();

  expect(router.activity.connections).toBe(2);
});
