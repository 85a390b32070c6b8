import pMap from "p-map";
import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { warnOfLeftOutSettings } from "../../schema/policy/left-out-settings.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { isFolder, readConfigFile, refuseOtherRouters } from "../config/config-file.js";
import { loadDialect } from "../config/dialect/dialect-file.js";
import { readingWarnings } from "../config/running-config.js";
import { cleanStart, readStart, type Start } from "../device/transaction/recovery.js";
import { followUpsOf } from "../plan/plan.js";
import {
  isMalformed,
  needsRouter,
  onDevice,
  reviewDevice,
  validatePolicy,
  withoutUsedElsewhere,
} from "../review/review-policy.js";
import { statedHardware } from "../review/stated-hardware.js";
import type { Call } from "./api/call.js";
import type { PlanOptions } from "./api/options.js";
import { plainData } from "./api/plain-data.js";
import type { FailedDevice } from "./api/results.js";
import type { FleetBackups } from "./backups/fleet-backups.js";
import { addressOf, type Connections, refuseSharedAddresses, ROUTERS_AT_ONCE, settingsOf } from "./connections.js";
import { checkOverrides } from "./overrides.js";
import { isPending, type PlannedRouter, type Planner } from "./planned-router.js";
import { policyPlanner } from "./policy-planner.js";
import { requireDevices, requireOneDevice, selectDevices, shareOf } from "./selection.js";
import { lacksPolicer, refuseSkippedMoves } from "./skipped-moves.js";

/** A plan for each chosen router that could be read. */
export interface Survey {
  readonly plans: readonly PlannedRouter[];
  readonly failed: readonly FailedDevice[];
  /** The policy has errors on whichever router, so none was read. */
  readonly isMalformed?: boolean;
  /** The plans must not run without those of the failed routers. */
  readonly isRefused?: boolean;
}

export interface SurveyRequest {
  readonly options: PlanOptions;
  readonly connections: Connections;
  readonly call: Call;
  /** Makes a router that cannot be read a warning. */
  readonly warnsOfUnreachable?: boolean;
  /** Takes each router's lock before it is read. */
  readonly locks?: boolean;
  /** Makes another run's lock in the state an error. It is else a warning. */
  readonly needsLocks?: boolean;
  /** By default, each router is planned towards the policy. */
  readonly planner?: Planner;
  /** Whether a router that cannot be read is to begin policing someone. By default, the policy and the state tell. */
  readonly awaitsCustomer?: (device: DevicePolicy) => boolean;
  /** What the caller has to say of each plan. A `NetironError` from it makes the device a refused one. */
  readonly check: (planned: PlannedRouter) => Promise<readonly Diagnostic[]> | readonly Diagnostic[];
}

interface DeviceSurvey {
  readonly planned?: PlannedRouter;
  readonly failure?: FailedDevice;
  readonly diagnostics: readonly Diagnostic[];
}

interface Reading extends SurveyRequest {
  /** Set if `running` is a folder. */
  readonly backups?: FleetBackups;
}

/** `file` is set for a saved configuration. */
async function read(device: DevicePolicy, request: Reading): Promise<{ start: Start; file?: string }> {
  const { options, connections, backups, locks = false } = request;
  if (options.running === undefined) return { start: await readStart(await connections.logIn(device, locks)) };
  const { dialect } = settingsOf(device, options);
  const { file, running, warnings } = backups?.read(device, dialect) ?? {
    file: options.running,
    running: readConfigFile(options.running, statedHardware(device.settings), dialect),
  };
  return { start: cleanStart(running, warnings), file };
}

async function planDevice(device: DevicePolicy, request: Reading): Promise<PlannedRouter> {
  const { connections, options, needsLocks, planner = policyPlanner(options) } = request;
  const { memory } = connections;
  const { start, file } = await read(device, request);
  const router = memory?.of(device);
  if (!memory || !router) return planner(device, start, undefined);

  if (file !== undefined) refuseOtherRouters(start.running, router.record?.hostname, file);
  const forget = memory.command("forget", "--device", router.record?.name ?? device.name);
  router.refuseOtherPolicy(forget);
  router.refuseOtherRouter(start, forget);
  const busy = memory.busy(router, start);
  if (busy && needsLocks) throw busy;
  const warnings = [...start.warnings, ...(busy ? [{ ...busy.diagnostic, severity: "warning" as const }] : [])];
  const planned = planner(device, { ...start, warnings }, router.recall(start));
  if (needsLocks && planned.handChanges.length > 0) await memory.lookAgain(router);
  return planned;
}

async function checkPlan(planned: PlannedRouter, { check }: SurveyRequest): Promise<DeviceSurvey> {
  const { device, start, review, steps } = planned;
  const refused = (found: readonly Diagnostic[]): DeviceSurvey => ({
    failure: { name: device.name, status: "refused" },
    diagnostics: onDevice(device.name, found),
  });
  const found = [...review.diagnostics, ...readingWarnings(start.running), ...start.warnings, ...followUpsOf(steps)];
  if (found.some(isError)) return refused(found);
  try {
    return { planned, diagnostics: onDevice(device.name, [...found, ...(await check(planned))]) };
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    return refused([error.diagnostic]);
  }
}

/** The policy's own mistakes are told all the same, so that one run finds them all. */
function unread(device: DevicePolicy, error: NetironError, { warnsOfUnreachable }: SurveyRequest): DeviceSurvey {
  const mistakes = reviewDevice(device).diagnostics.filter((found) => isError(found) && !needsRouter(found));
  const status: FailedDevice["status"] = mistakes.length > 0 ? "refused" : "unreachable";
  const isSkipped = status === "unreachable" && warnsOfUnreachable;
  const reason: Diagnostic = { ...error.diagnostic, severity: isSkipped ? "warning" : "error", device: device.name };
  const isLocked = error.code === "ROUTER_BUSY";
  return { failure: plainData({ name: device.name, status }, { isLocked }), diagnostics: [reason, ...mistakes] };
}

async function surveyDevice(device: DevicePolicy, request: Reading): Promise<DeviceSurvey> {
  let planned: PlannedRouter;
  try {
    planned = await planDevice(device, request);
  } catch (error) {
    if (!(error instanceof NetironError)) throw error;
    return unread(device, error, request);
  }
  return checkPlan(planned, request);
}

function stopIfAborted({ signal }: PlanOptions): void {
  if (signal?.aborted) throw new NetironError("INTERRUPTED", "The run was stopped, and nothing was sent.");
}

function checkAddresses(policy: Policy, { target, running }: PlanOptions): void {
  if (target !== undefined && running !== undefined)
    throw new NetironError("CONFLICTING_KEYS", "target and running exclude each other.", "Leave one out.");
  if (running !== undefined && isFolder(running)) requireDevices(policy);
  else if (running !== undefined) requireOneDevice(policy, "--running");
  else if (target !== undefined) refuseSharedAddresses([requireOneDevice(policy, "--target")]);
  else refuseSharedAddresses(requireDevices(policy));
}

async function backupsFor({ devices }: Policy, { options, connections }: SurveyRequest): Promise<Reading["backups"]> {
  if (options.running === undefined || !isFolder(options.running)) return undefined;
  const { FleetBackups } = await import("./backups/fleet-backups.js");
  return new FleetBackups(options.running, devices, (device) => connections.memory?.of(device)?.record?.hostname);
}

/** Reads every chosen router and reports every problem. One that fails does not hide the others. */
export async function survey(whole: Policy, request: SurveyRequest): Promise<Survey> {
  const { options, connections, call } = request;
  const { concurrency = ROUTERS_AT_ONCE } = options;
  // Its mistakes are those of the call, and not of a router that cannot be read.
  loadDialect(options.dialect);
  checkOverrides(whole, options);
  const policy = { ...selectDevices(whole, options), unusedProfiles: [] };
  call.know(policy.devices);
  const share = shareOf(policy, options);
  if (isMalformed(share)) {
    // Of all shards' devices, so that the merge has what one run would report.
    call.report([...validatePolicy(policy), ...warnOfLeftOutSettings(whole)]);
    return { plans: [], failed: [], isMalformed: true };
  }
  checkAddresses(policy, options);

  const { devices } = share;
  await connections.recall(whole, policy.devices, call);
  const reading = { ...request, backups: await backupsFor(whole, request) };
  let done = 0;
  const surveyOne = async (device: DevicePolicy): Promise<DeviceSurvey> => {
    stopIfAborted(options);
    const result = await surveyDevice(device, reading);
    // A router has few connections, and an idle one may time out before its wave.
    if (devices.length > concurrency || !result.planned || !isPending(result.planned)) connections.hangUp(device);
    done += 1;
    const status = result.failure?.status ?? "read";
    const event = { type: "read", device: device.name, status, number: done, total: devices.length } as const;
    call.emit(plainData(event, { isLocked: result.failure?.isLocked }));
    return result;
  };
  const results = await mapToTheEnd(devices, surveyOne, concurrency);
  stopIfAborted(options);
  const found = results.flatMap(({ diagnostics }) => diagnostics);
  const plans = results.flatMap(({ planned }) => planned ?? []);
  const unreachable = devices.filter((_, index) => results[index]?.failure?.status === "unreachable");
  const { memory } = connections;
  const { awaitsCustomer = (device: DevicePolicy): boolean => lacksPolicer(device, memory) } = request;
  const ofMoves = options.skipUnreachable ? refuseSkippedMoves(plans, unreachable.find(awaitsCustomer)) : [];
  const isTowardsPolicy = plans.some(({ steps, isRollback }) => steps.length > 0 && !isRollback);
  call.report([
    ...policy.diagnostics,
    ...warnOfLeftOutSettings(whole),
    ...(memory && isTowardsPolicy ? await memory.warnOfOldCheckout() : []),
    ...withoutUsedElsewhere(found, devices),
    ...strays(whole, reading),
    ...ofMoves,
  ]);
  return { plans, failed: results.flatMap(({ failure }) => failure ?? []), isRefused: ofMoves.length > 0 };
}

/** Only a run over the whole policy tells of the routers that it lacks, and that the state or the backups have. */
function strays({ devices }: Policy, { connections: { memory }, options, backups }: Reading): Diagnostic[] {
  if (options.devices ?? options.labels) return [];
  const departed = memory?.warnOfDeparted(new Set(devices.flatMap((device) => addressOf(device, options) ?? [])));
  return [...(departed ?? []), ...(backups?.unmatched() ?? [])];
}

/** After an exception it waits for the work under way, which would else open a connection after the call has ended. */
async function mapToTheEnd<Item, Value>(
  items: readonly Item[],
  work: (item: Item) => Promise<Value>,
  concurrency: number,
): Promise<Value[]> {
  const begun: Promise<Value>[] = [];
  const begin = (item: Item): Promise<Value> => {
    const running = work(item);
    begun.push(running);
    return running;
  };
  try {
    return await pMap(items, begin, { concurrency });
  } finally {
    await Promise.allSettled(begun);
  }
}
