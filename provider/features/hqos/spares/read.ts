import type { Port } from "../../../../schema/values/ports.js";
import type { ConfigReader } from "../../../model/config-reader.js";
import { LineError } from "../../../model/words.js";
import type { NodeSettings } from "../model.js";
import { spareServiceKind } from "./kind.js";
import { OWN_SHAPER, shaperField, spareAt, type SpareService, spareServiceKey } from "./model.js";

/** A line names the spare, and the service's key names its match. This leads from one to the other. */
const servicesRead = new WeakMap<ConfigReader, Map<string, SpareService>>();

/** Takes a part of an `hqos-map` line if it is a spare's. No binding is needed: a state may hold only the service. */
export function readSpareSetting(
  port: Port,
  node: string,
  [part, { match, ...shaper }]: readonly ["match" | "rate" | "burst", NodeSettings],
  reader: ConfigReader,
): boolean {
  const spare = spareAt(node);
  if (!spare || match === "other" || (match && spare.shaper !== OWN_SHAPER)) return false;
  const services = servicesRead.get(reader) ?? new Map<string, SpareService>();
  servicesRead.set(reader, services);

  const { path } = spare;
  const idleKey = spareServiceKey({ port, path });
  const before: SpareService = services.get(idleKey) ?? { port, path, shapers: new Map() };
  if (part === "match") {
    if (before.match) throw new LineError("DUPLICATE_OBJECT", `${path} has a match already.`, "Keep one.");
    reader.putOnce(spareServiceKind, { ...before, match });
    reader.remove(idleKey);
    services.set(idleKey, { ...before, match });
  } else {
    const shapers = new Map(before.shapers).set(spare.shaper, { ...before.shapers.get(spare.shaper), ...shaper });
    reader.put(spareServiceKind, { ...before, shapers }, shaperField(spare.shaper, part));
    services.set(idleKey, { ...before, shapers });
  }
  return true;
}
