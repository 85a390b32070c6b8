import type { Duplex } from "node:stream";
import { parse } from "yaml";
import { Link } from "../../../../provider/device/link.js";
import { cleanStart } from "../../../../provider/device/transaction/recovery.js";
import { transact } from "../../../../provider/device/transaction/transaction.js";
import type { Dialect } from "../../../../provider/config/dialect/dialect.js";
import { compileDialect } from "../../../../provider/config/dialect/entries.js";
import { toLines } from "../../../../provider/model/command.js";
import { commandsOf, plan } from "../../../../provider/plan/plan.js";
import { review } from "../../../../provider/review/review.js";
import { readingWarnings } from "../../../../provider/config/running-config.js";
import { reportOnDialect } from "../../../../provider/selftest/dialect-report.js";
import { Dialogue } from "../../../../provider/selftest/dialogue.js";
import { HelpDesk } from "../../../../provider/selftest/help.js";
import { dialectText } from "../../../../provider/selftest/learn/dialect-text.js";
import { learn } from "../../../../provider/selftest/learn/learn.js";
import { EMPTY_DIALECT } from "../../../../provider/selftest/learn/lesson.js";
import { redactorFor } from "../../../../provider/selftest/redaction.js";
import { buildReport } from "../../../../provider/selftest/report.js";
import { schedule, type ScheduledProbe } from "../../../../provider/selftest/schedule.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { everything } from "../support.js";
import { declarationsOf, linkTo, read, reviewOn } from "../../../support/policy.js";

export const request = { ...everything, triesVariants: true };

const schedules = new Map<string, ScheduledProbe[]>();

/** Scheduling rehearses every probe, and gives the same for each router that starts from this text without QoS. */
export function scheduleFor(config: string) {
  if (!schedules.has(config)) schedules.set(config, schedule(request, read(new SimulatedRouter({ config }))));
  return schedules.get(config)!;
}

interface Course {
  /** Without these, the probes are scheduled for the router, and `only` picks among their names. */
  probes?: readonly ScheduledProbe[];
  only?: RegExp;
  stream?: () => Duplex;
  signal?: AbortSignal;
  /** A dialect file to start from. */
  earlier?: string;
}

/** `selftest --learn` in process. The dialect is loaded from the text that would be written. */
export async function learnFrom(router: SimulatedRouter, { probes, only, stream, signal, earlier }: Course = {}) {
  const dialogue = new Dialogue();
  const link = new Link(linkTo(router, { stream }).adapter, dialogue.listener);
  const file = earlier === undefined ? EMPTY_DIALECT : parse(earlier);
  link.dialect = compileDialect(file).dialect;
  link.retryDelayMs = 0;
  try {
    const start = await link.read();
    const rig = { link, dialogue, start, port: request.port, signal, helpDesk: new HelpDesk() };
    const learning = await learn(rig, {
      file,
      schedule: (now) => probes ?? schedule(request, now).filter(({ probe }) => only?.test(probe.name)),
    });
    const redactor = redactorFor(start, request.named, {});
    const report = buildReport({ request, hardware: start.hardware, ...learning }, redactor);
    const text = dialectText(earlier, learning.lesson, "a simulator");
    const { dialect, problems } = compileDialect(parse(text));
    if (problems.length > 0) throw new Error(JSON.stringify(problems));
    return { report, ...reportOnDialect(file, learning, redactor), text, dialect, leftover: learning.run.leftover };
  } finally {
    link.close();
  }
}

/** Applies each policy and then none, beside a router that spells as we do. Gives the first thing that goes wrong. */
export async function troubleWith(
  router: SimulatedRouter,
  dialect: Dialect,
  policies: readonly object[],
  stream?: () => Duplex,
) {
  const twin = new SimulatedRouter({ config: router.usualConfig() });
  const link = linkTo(router, { stream });
  link.dialect = dialect;
  try {
    for (const [index, profile] of [...policies, {}].entries()) {
      const intent = { declarations: declarationsOf(profile), prune: true };
      const running = await link.read();
      const { desired, diagnostics } = review(running, intent);
      const outcome = diagnostics.some(isError)
        ? { status: "refused", failure: diagnostics.find(isError) }
        : await transact(link, cleanStart(running), desired).catch((failure) => ({ status: "refused", failure }));
      if (outcome.status !== "applied") return `policy ${index} is ${outcome.status}: ${outcome.failure.message}`;

      const usual = reviewOn(twin, profile, true);
      twin.configure(toLines(commandsOf(plan(usual.running.qos, usual.desired))));
      if (router.usualConfig() !== twin.runningConfig()) return `policy ${index} gives another text`;
      const now = await link.read();
      const next = toLines(commandsOf(plan(now.qos, review(now, intent).desired)));
      if (next.length > 0) return `policy ${index} is planned again: ${next.join("; ")}`;
      const [warning] = readingWarnings(now).slice(readingWarnings(read(twin)).length);
      if (warning) return `policy ${index} is read with a warning: ${warning.message}`;
    }
    return undefined;
  } finally {
    link.close();
  }
}
