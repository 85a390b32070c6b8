import { isDeepStrictEqual } from "node:util";
import { type Command, portMode } from "../../../model/command.js";
import type { ObjectKind } from "../../../model/object-kind.js";
import { changeOverrides, matchLine, withSentRates } from "../map-lines.js";
import { treeBindingKey } from "../model.js";
import { type Line, negate } from "../policy.js";
import { isBelow, nodesOfService, OWN_SHAPER, type SpareService, spareServiceKey } from "./model.js";

const matchOf = (service: SpareService | undefined): Line[] =>
  service?.match ? [matchLine(service.path, service.match)] : [];

const overrides = (from: SpareService | undefined, to: SpareService | undefined): Line[] =>
  changeOverrides(from && nodesOfService(from), to && nodesOfService(to));

/** Traffic enters a spare once its shapers are set, and leaves it before they go. */
function commands(from: SpareService | undefined, to: SpareService | undefined): Command[] {
  const lines =
    from?.path === to?.path
      ? overrides(from, to)
      : [...overrides(undefined, to), ...matchOf(from).map(negate), ...matchOf(to), ...overrides(from, undefined)];
  return lines.map((line) => ({ mode: portMode((to ?? from)?.port), ...line }));
}

/** Only the tree knows the names of the queues, so they are left out. */
function shapersOf({ shapers }: SpareService): string[] {
  return [...shapers]
    .filter(([, { rateKbps, burstKb }]) => (rateKbps ?? burstKb) !== undefined)
    .map(([name, { rateKbps, burstKb }]) => [name === OWN_SHAPER, rateKbps, burstKb].join())
    .sort();
}

export const spareServiceKind: ObjectKind<SpareService> = {
  key: spareServiceKey,
  port: ({ port }) => port,
  // What a service has left behind must not keep its tree on the port.
  references: ({ port, match }) => (match ? [treeBindingKey(port)] : []),
  commands,

  satisfies: (running, desired) =>
    desired.request !== undefined &&
    isBelow(running.path, desired.request.group) &&
    isDeepStrictEqual(shapersOf(running), shapersOf(desired)),

  mayAdjust: (sent, actual) =>
    commands({ ...actual, shapers: withSentRates(sent.shapers, actual.shapers) }, sent).length === 0,
};
