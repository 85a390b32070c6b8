import { brokenExpectations } from "../analysis/expectations/index.js";
import { rateCutWarnings } from "../analysis/rates/rate-cut-warnings.js";
import { checkSoldRates } from "../analysis/sold/oversold.js";
import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { checkShape } from "../../schema/validation/shape.js";
import type { RouterState } from "../model/router.js";
import { OBJECT_EXISTS } from "../review/adoption.js";
import { massRemoval } from "../plan/guards.js";
import { plan } from "../plan/plan.js";
import { blankRouter, needsRouter } from "../review/review-policy.js";
import { type Intent, review } from "../review/review.js";
import type { RunningConfig } from "../config/running-config.js";
import { isSilencedOn } from "../review/silence.js";
import { checkHardware, checkSettings } from "../review/stated-hardware.js";
import { describeConflict, findConflicts } from "../plan/unreadable.js";
import type { RunClaims } from "./run-claims.js";
import { print, printDiagnostics, printPlan } from "./messages.js";
import { withLocalPaths } from "./project-paths.js";
import type { Routers } from "./routers.js";
import { declarationsOf, decode, type Inputs, type Outputs, type ProgramInputs } from "./state.js";
import { changesAddress, hasUnknowns, inheritance } from "./replacement.js";
import { outsideWindow } from "./windows.js";

export function intentOf(
  olds: Outputs | undefined,
  news: Inputs,
  router: RouterState,
  claims: RunClaims,
  routers: Routers,
): Intent {
  return {
    declarations: declarationsOf(news),
    previous: inheritance(olds, news, router, routers),
    prune: news.prune,
    claimOf: (key) => claims.claimOf(key, news.owner),
    foreseen: claims.projected,
  };
}

interface Target {
  readonly claims: RunClaims;
  /** Missing where the router cannot be read, now or yet. */
  readonly running?: RunningConfig;
  readonly diagnostics: readonly Diagnostic[];
}

/** Checks the device's settings, and reads the router if they allow it. */
async function readTarget(news: Inputs, routers: Routers): Promise<Target> {
  const unreached = (diagnostics: readonly Diagnostic[]): Target => ({
    claims: routers.claimsByName(news.deviceName),
    diagnostics,
  });
  const settings = { ...news.device, window: hasUnknowns(news.window) ? undefined : news.window };
  const malformations = checkShape("DeviceSpec", decode(settings)).map(({ code, message, hint }): Diagnostic => ({
    severity: "error",
    code,
    message,
    hint,
    subject: "Device",
  }));
  if (malformations.length > 0 || hasUnknowns(news.device)) return unreached(malformations);
  const device = { settings: withLocalPaths(settings) };
  const mistakes = checkSettings(device).filter(isError);
  if (mistakes.length > 0) return unreached(mistakes);
  try {
    const { queue, claims } = routers.of(news);
    const { base: running } = await queue.start();
    // What is only worth a warning is said once for the router, not for each of its resources.
    const diagnostics = checkHardware(device, running.hardware).filter((found) => isError(found) || claims.isEmpty);
    return { claims, running, diagnostics };
  } catch (error) {
    if (error instanceof NetironError) return unreached([error.diagnostic]);
    throw error;
  }
}

const PRUNE_CLASH: Diagnostic = {
  severity: "error",
  code: "TWO_OWNERS",
  message: "A PolicySet prunes this router, and would remove what another resource declares for it.",
  hint: "Move that resource's QoS into the PolicySet's policy, or turn prune off.",
};

const ADDRESS_CHANGED: Diagnostic = {
  severity: "warning",
  code: "ADDRESS_CHANGED",
  message: "The device has a new address, and is taken to be the same router.",
  hint: "If it is another router, clean up the old one yourself: only the resources that this run deletes are removed at the old address.",
};

/** Reviews a resource against its router and the resources before it, prints its commands, and returns its errors. */
export async function checkResource(
  olds: Inputs | undefined,
  news: Inputs,
  routers: Routers,
  { guards, silence }: Pick<ProgramInputs, "guards" | "silence">,
): Promise<Diagnostic[]> {
  const { claims, running, diagnostics: ofDevice } = await readTarget(news, routers);
  const base = running ?? blankRouter();
  const router = { ...base, qos: claims.projected ?? base.qos };
  // Without the router, nothing is known to be on it: neither what was applied before, nor what a name refers to.
  const applied = running ? olds : undefined;
  const result = review(router, { ...intentOf(applied, news, router, claims, routers), protectsForeign: !news.adopt });
  const isReaddressed = applied?.deviceName === news.deviceName && changesAddress(applied, news, routers);
  const prunes = news.prune === true;

  // An object always looks unused here, since the resources that use it are checked after it.
  const canBeJudged = (found: Diagnostic): boolean =>
    found.code !== "UNUSED" && (running !== undefined || !needsRouter(found));
  const diagnostics = [
    ...ofDevice,
    ...result.diagnostics.filter(canBeJudged),
    ...(claims.clashesOverPruning(news.owner, prunes) ? [PRUNE_CLASH] : []),
    ...(isReaddressed && claims.isEmpty ? [ADDRESS_CHANGED] : []),
  ].filter((found) => !isSilencedOn({ silence }, found));
  const errors = diagnostics.filter(isError);
  // For a resource in the state, OBJECT_EXISTS is left to `diff`, which knows if the object is its own work.
  const isLeftToDiff = ({ code }: Diagnostic): boolean => olds !== undefined && code === OBJECT_EXISTS;
  const passes = errors.every(isLeftToDiff);
  const isPlannable = running !== undefined && !result.hasGaps;
  const steps = passes && isPlannable ? plan(router.qos, result.desired) : [];
  if (running && steps.length > 0) {
    const current = { ...running, qos: router.qos };
    const conflicts = findConflicts(current, result.desired);
    if (conflicts.length > 0) return conflicts.map((conflict) => describeConflict(conflict));
    printPlan(news, steps, current);
    const isFirstChange = ![...claims.entries.values()].some(({ hasSteps }) => hasSteps);
    const closed = isFirstChange && !hasUnknowns(news.window) && outsideWindow(news);
    printDiagnostics(news, [
      ...massRemoval(router.qos, result.desired),
      ...claims.untold(rateCutWarnings(running, result.desired, guards)),
      ...(closed ? [closed] : []),
    ]);
  }
  // A note, such as on a rounded rate, is printed only while the resource is being created or changed.
  const severitiesToPrint = !olds || steps.length > 0 ? ["warning", "info"] : ["warning"];
  printDiagnostics(
    news,
    diagnostics.filter(({ severity }) => severitiesToPrint.includes(severity)),
  );
  if (!passes) return errors;
  const broken = isPlannable ? brokenExpectations(declarationsOf(news), { ...router, qos: result.desired }) : [];
  if (broken.length > 0) return broken;
  if (running && steps.length > 0) {
    const seller = { settings: news.device, declarations: declarationsOf(news) };
    const sold = checkSoldRates(seller, { ...router, qos: result.desired }, { before: [router.qos, running.qos] });
    if (sold.some(isError)) return sold.filter(isError);
    printDiagnostics(news, claims.untold(sold));
  }

  if (!isPlannable) print(news, "its commands depend on values that are not known yet.");
  claims.record(news.owner, result, { prunes, hasSteps: steps.length > 0, refusals: errors });
  return [];
}
