import { severityOf } from "../../../schema/hardware/evidence.js";
import { figures } from "../../../schema/resources/limits.js";
import type { Port } from "../../../schema/values/ports.js";
import { formatRate } from "../../../schema/values/units.js";
import type { Problem } from "../../model/rule.js";
import { familyIn, type Hardware, portGroupOf } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";

const STEP_BPS = figures.policerStep.value;

export interface PolicedRate {
  /** What is sent to the router, or was read from it. */
  readonly bps: number;
  /** What the user wrote, before rounding. */
  readonly writtenBps?: number;
}

const isStepped = (hardware: Hardware): boolean => familyIn(hardware) === "chassis";
const roundDown = (bps: number, step = STEP_BPS): number => bps - (bps % step);

export const policerStep = (hardware: Hardware): number => (isStepped(hardware) ? STEP_BPS : 1);

/** We send the rounded rate, which stays as it is whichever way the router rounds. */
export function policedRate(writtenBps: number, hardware: Hardware, step = policerStep(hardware)): PolicedRate {
  return { writtenBps, bps: roundDown(writtenBps, step) };
}

/** The rounding rule is not documented, so less than a step from what was written, or from what we send, is equal. */
export function isSameRate(
  running: PolicedRate | undefined,
  desired: PolicedRate | undefined,
  hardware: Hardware,
  step = policerStep(hardware),
): boolean {
  if (!running || !desired) return running === desired;
  return [desired.bps, desired.writtenBps ?? desired.bps].some((bps) => Math.abs(bps - running.bps) < step);
}

/** No step is known for a CES or CER, nor for every line card, so a rate may come back slightly moved. */
export function isNearRate(sent: PolicedRate | undefined, actual: PolicedRate | undefined): boolean {
  if (!sent || !actual) return sent === actual;
  return Math.abs(sent.bps - actual.bps) < Math.max(STEP_BPS, sent.bps / 100);
}

/** The roundest rate that the router turns into this one: 100Mbps for 99,992,032 bit/s. */
export function roundestRate({ bps }: PolicedRate, hardware: Hardware): number {
  const candidates = isStepped(hardware) ? [1e6, 1e5, 64e3].map((unit) => Math.ceil(bps / unit) * unit) : [];
  return candidates.find((candidate) => roundDown(candidate) === bps) ?? bps;
}

export const writeRate = (rate: PolicedRate, hardware: Hardware): string => formatRate(roundestRate(rate, hardware));

/** `held` is the rate that the router has, or will have. */
export function* roundingOf(
  rate: PolicedRate | undefined,
  held: PolicedRate | undefined,
  field: string,
  step = STEP_BPS,
): Iterable<Problem> {
  if (rate?.writtenBps === undefined || !held || held.bps === rate.writtenBps || held.bps === 0) return;
  const message = `${formatRate(rate.writtenBps)} is ${held.bps} bit/s on the router, which polices in steps of ${step}.`;
  yield {
    severity: "info",
    message,
    field,
    rounded: { writtenBps: rate.writtenBps, actualBps: held.bps, stepBps: step },
  };
}

/** Rounding would turn such a rate into none at all, and drop everything. */
export function belowOneStep(
  rate: PolicedRate | undefined,
  hardware: Hardware,
  field: string,
  step = policerStep(hardware),
): Problem[] {
  const bps = rate?.writtenBps ?? rate?.bps ?? 0;
  if (bps === 0 || bps >= step) return [];
  // We would send 0. Which way a router rounds a typed rate is not documented.
  const severity = rate?.writtenBps === undefined && isStepped(hardware) ? "warning" : "error";
  return [{ severity, message: `${formatRate(bps)} rounds down to nothing.`, hint: `Use at least ${step}bps.`, field }];
}

export function aboveLineRate(rate: PolicedRate | undefined, port: Port, hardware: Hardware, field: string): Problem[] {
  const speedBps = portGroupOf(hardware, port)?.speedBps;
  if (!rate || !speedBps || rate.bps <= speedBps) return [];
  const message = `Port ${port} runs at ${formatRate(speedBps)}, but is policed to ${formatRate(rate.writtenBps ?? rate.bps)}.`;
  const hint = "Lower the rate or remove the policer; the router may refuse it.";
  return [{ severity: severityOf(figures.lineRateCap), message, hint, field }];
}

/** A bucket that cannot hold a frame never passes one of that size. */
export function belowOneFrame(burstBytes: number | undefined, { surroundings }: RouterState, field: string): Problem[] {
  const frameBytes = surroundings?.maxFrameBytes ?? figures.frameBytes.value;
  if (burstBytes === undefined || burstBytes >= frameBytes) return [];
  const message = `A burst of ${Math.floor(burstBytes)} bytes is less than one frame of ${frameBytes}, so large frames may never pass.`;
  return [{ severity: "warning", message, hint: `Use at least ${frameBytes}B; several frames are better.`, field }];
}

/** The largest burst that a CES or CER is thought to keep at this rate. */
export function fixedBurstCap(bps: number): number {
  const caps = figures.fixedBurstCaps.value;
  return caps.find((_, band) => bps <= 1e6 * 10 ** band) ?? Math.max(...caps);
}

export function heldBurstBits(
  { rate, burstBits }: { rate: PolicedRate; burstBits: number },
  hardware: Hardware,
): number {
  return familyIn(hardware) === "fixed" ? Math.min(burstBits, fixedBurstCap(rate.bps)) : burstBits;
}

export const isTenGigabit = (port: Port, hardware: Hardware): boolean => portGroupOf(hardware, port)?.speedBps === 10e9;

export function bumStep(port: Port, hardware: Hardware): number {
  if (familyIn(hardware) !== "fixed") return policerStep(hardware);
  return figures.bumSteps.value[Number(isTenGigabit(port, hardware))] ?? 1;
}
