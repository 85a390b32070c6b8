import type { ServiceSpec } from "../../../schema/resources/services.js";
import type { Port } from "../../../schema/values/ports.js";
import { type Compilation, type FieldPaths, WHOLE } from "../../model/compilation.js";
import type { Feature, ResourceType } from "../../model/feature.js";
import { addHqosService } from "../hqos/index.js";
import { compileMeter, meterPaths, policerKind } from "../policing/index.js";

export { type Circuit, circuitKeys, circuitOf } from "./circuit.js";
export { policedUntilQueued } from "./hand-over.js";

const policers = (["input", "output"] as const).map((direction) => {
  const at = ["terms", direction];
  const paths = meterPaths(at);
  const fields: FieldPaths = { ...paths, reference: paths.policyMap, direction: at };
  return { direction, at, paths, fields };
});

function portOf({ port: written }: ServiceSpec, out: Compilation): Port | undefined {
  const ports = out.portRange(written, ["port"]);
  if (ports.length <= 1) return ports[0];
  const hint = "Name one port or a LAG. Give each further port a service of its own.";
  out.report("INVALID_PORT", ["port"], `A service is on one port, and ${written} is a range.`, hint);
  return undefined;
}

function checkMatch(spec: ServiceSpec, out: Compilation): void {
  const { terms, tariff } = spec;
  const finer = spec.innerVlan !== undefined ? "innerVlan" : spec.isid !== undefined ? "isid" : undefined;
  if (finer === undefined || (terms.input ?? terms.output) === undefined) return;
  const message = `The service has an ${finer}, but the policers of tariff ${tariff} can match only a whole VLAN.`;
  out.report("CONFLICTING_KEYS", [finer], message, `Remove ${finer}, or take a tariff with hqos alone.`);
}

const serviceResource: ResourceType<ServiceSpec> = {
  name: "Service",
  compile(spec, out) {
    const { vlan, terms } = spec;
    const port = portOf(spec, out);
    checkMatch(spec, out);
    if (port === undefined) return;
    for (const { direction, at, paths, fields } of policers) {
      const written = terms[direction];
      if (!written) continue;
      const meter = out.once(written, spec.silence, () => compileMeter(written, out, at, paths));
      out.add(policerKind, { port, direction, vlan, meter }, WHOLE, fields);
    }
    if (terms.hqos) addHqosService(port, spec, terms.hqos, ["terms", "hqos"], out);
  },
  import: () => [],
};

/** It has no objects of its own. */
export const services: Feature = { resources: [serviceResource], rules: [], read: () => false, steps: () => [] };
