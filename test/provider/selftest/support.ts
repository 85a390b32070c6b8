import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Link } from "../../../provider/device/link.js";
import { Dialogue } from "../../../provider/selftest/dialogue.js";
import { redactorFor } from "../../../provider/selftest/redaction.js";
import { buildReport, type Report } from "../../../provider/selftest/report.js";
import { runProbes } from "../../../provider/selftest/run.js";
import { type Request, schedule, type ScheduledProbe } from "../../../provider/selftest/schedule.js";
import { familyOf, type Platform } from "../../../schema/hardware/catalogue.js";
import type { SimulatedRouter } from "../../../simulator/router.js";
import { asCer, edgeConfig, type Lab } from "../../support/lab.js";
import { linkTo } from "../../support/policy.js";
import { CLI, start } from "../../support/process.js";
import { scratch } from "../../support/scratch.js";

export const PORT = "1/5";

export const named = {
  vlan: 201,
  ve: 20,
  vrf: "red",
  vpls: "initech",
  acl: 30,
  namedAcl: "web",
  ipv6Acl: "web6",
  layer2Acl: 410,
};

export const everything: Request = { port: PORT, named, beyondPort: true, skip: [] };

export const allFlags = [
  "--beyond-port",
  ...Object.entries(named).flatMap(([key, id]) => [`--${key.replace(/[A-Z]/, "-$&").toLowerCase()}`, String(id)]),
];

export const routerOptions = (platform: Platform) => ({
  platform,
  config: familyOf(platform) === "fixed" ? asCer(edgeConfig) : edgeConfig,
});

/** The command, over SSH. Without `input`, its question waits. */
export function startSelftest(lab: Lab, flags: string[], input?: string) {
  const cwd = scratch();
  const target = ["--target", `ssh://127.0.0.1:${lab.port}`, "--accept-new-host-key", "--port", PORT];
  const started = start(process.execPath, [CLI, "selftest", ...target, ...flags], { cwd, env: lab.env, input });
  const file = join(cwd, "netiron-selftest.json");
  const done = started.done.then((result) => {
    const text = existsSync(file) ? readFileSync(file, "utf8") : "";
    return { ...result, cwd, text, report: (text ? JSON.parse(text) : undefined) as Report };
  });
  return { ...started, done };
}

export const selftest = (lab: Lab, ...flags: string[]) => startSelftest(lab, ["--yes", ...flags], "").done;

/** The same in process, for some of the probes. */
export async function probeRouter(
  router: SimulatedRouter,
  isWanted: (probe: ScheduledProbe) => boolean,
  request = everything,
) {
  const dialogue = new Dialogue();
  const link = new Link(linkTo(router).adapter, dialogue.listener);
  try {
    const start = await link.read();
    const scheduled = schedule(request, start).filter(isWanted);
    const run = await runProbes({ link, dialogue, start, port: request.port }, scheduled);
    const redactor = redactorFor(start, request.named, {});
    return { ...run, report: buildReport({ request, hardware: start.hardware, scheduled, run }, redactor) };
  } finally {
    link.close();
  }
}

export const formIn = (report: Report, name: string) => report.forms.find(({ form }) => form === name)!;

/** The verdicts of the forms that were tried and did not work. */
export const findingsIn = (report: Report) =>
  Object.fromEntries(
    report.forms
      .filter(({ verdict }) => !["taken", "skipped"].includes(verdict))
      .map(({ form, verdict }) => [form, verdict]),
  );

export const stateOf = (router: SimulatedRouter) => ({
  running: router.runningConfig(),
  startup: router.startupConfig(),
  saves: router.activity.saves,
});
