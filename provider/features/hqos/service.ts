import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import type { HqosMatch, HqosServiceSpec, HqosTerms } from "../../../schema/resources/hqos.js";
import type { Port } from "../../../schema/values/ports.js";
import type { Compilation } from "../../model/compilation.js";
import type { ResourceType } from "../../model/feature.js";
import { compileMatch, compileOverride } from "./compile-values.js";
import { defaultQueueFlow, ROOT_GROUP } from "./defaults.js";
import { importHqosServices } from "./import.js";
import type { NodeShaper } from "./model.js";
import { spareServiceKind } from "./spares/kind.js";
import { OWN_SHAPER, shaperField } from "./spares/model.js";

/** The match and `group` stand at the top of the declaration, and the terms at `termsAt`. */
export function addHqosService(
  port: Port,
  service: HqosMatch & Pick<HqosServiceSpec, "group" | "policy">,
  terms: HqosTerms,
  termsAt: FieldPath,
  out: Compilation,
): void {
  const match = compileMatch(service, [], out);
  if (!match) {
    const message = "The service has HQoS queues, but no vlan to tell its traffic by.";
    if (out.isKnown(["vlan"]))
      out.report("MISSING_KEY", [], message, "Add vlan. For a whole port, use a policer or a shaper.");
    return;
  }
  const queues = Object.entries(terms.queues ?? {}).map(
    ([queue, shaper]) => [defaultQueueFlow(Number(queue)), shaper, [...termsAt, "queues", queue]] as const,
  );
  const shapers = new Map<string, NodeShaper>();
  const fields: Record<string, FieldPath> = { group: service.group === undefined ? [...termsAt, "group"] : ["group"] };
  for (const [name, shaper, at] of [[OWN_SHAPER, terms, termsAt] as const, ...queues]) {
    if ((shaper.rate ?? shaper.burst) !== undefined) shapers.set(name, compileOverride(shaper, at, out));
    for (const part of ["rate", "burst"] as const) fields[shaperField(name, part)] = [...at, part];
  }
  const group = service.group ?? terms.group;
  const request = { group: group === ROOT_GROUP ? "" : group, policy: service.policy };
  out.add(spareServiceKind, { port, match, path: "", shapers, request }, [], fields);
}

export const hqosServiceResource: ResourceType<HqosServiceSpec> = {
  name: "HqosService",
  import: importHqosServices,
  compile(spec, out) {
    const [port, second] = out.portRange(spec.port, ["port"]);
    if (second !== undefined) {
      const hint = "Name one port or a LAG. Give each further port a service of its own.";
      out.report("INVALID_PORT", ["port"], `A service is on one port, and ${spec.port} is a range.`, hint);
    } else if (port !== undefined) addHqosService(port, spec, spec, [], out);
  },
  outputs: (held) => ({ path: held.all(spareServiceKind)[0]?.path }),
};
