import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import type { HqosMatch, HqosTerms } from "../../../schema/resources/hqos.js";
import type { Port } from "../../../schema/values/ports.js";
import type { Compilation } from "../../model/compilation.js";

/** The match and `group` stand at the top of the declaration, and the terms at `termsAt`. */
export function addHqosService(
  port: Port,
  service: HqosMatch & Pick<HqosTerms, "group">,
  terms: HqosTerms,
  termsAt: FieldPath,
  out: Compilation,
): void {
  out.report("INVALID_VALUE", termsAt, `Port ${port} has no spare in ${service.group ?? terms.group ?? "any group"}.`);
}
