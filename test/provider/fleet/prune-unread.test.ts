import { join } from "node:path";
import { expect, test } from "vitest";
import { plansAsText } from "../../../cli/output/plan-text.js";
import { plan } from "../../../provider/engine.js";
import { scratch } from "../../support/scratch.js";

const POLICY = "version: 1\ndevices: { pe1: { simulator: {}, platform: mlx } }";

test.each([
  ["policy map old", "policy-map old\n cir 8144 cbs 2000", "rate-limit input odd 7 policy-map old"],
  ["DSCP decode map old", "qos-mapping\n dscp decode-map old", "qos dscp decode-policy old odd"],
  ["HQoS policy old", "hqos scheduler-policy old level level-0\n scheduler-type strict", "hqos service-policy odd old"],
])("pruning says why the %s stays", async (key, block, line) => {
  const config = `ver V5.8.0fT163\n!\n${block}\n!\ninterface ethernet 1/1\n ${line}\n!\nend\n`;
  const folder = scratch({ "p.yaml": POLICY, "r.cfg": config });
  const { devices, diagnostics } = await plan(join(folder, "p.yaml"), { running: join(folder, "r.cfg"), prune: true });

  expect(devices).toMatchObject([{ commands: [], unmanaged: [key] }]);
  expect(diagnostics.filter(({ code }) => code === "OBJECT_IN_USE")).toMatchObject([
    { severity: "warning", message: expect.stringMatching(`The ${key} cannot be removed, since .*${line}`) },
  ]);
  expect(plansAsText(devices, { verbosity: "normal", showsUndo: false }).join("\n")).not.toContain("--prune");
});
