import type { Declaration } from "../../resources/declaration.js";
import type { ServiceSpec } from "../../resources/services.js";

/** Its spec has passed the schema, when the policy was loaded. */
export interface ServiceDeclaration extends Declaration {
  readonly spec: ServiceSpec;
}

export function servicesOf({ declarations }: { readonly declarations: readonly Declaration[] }): ServiceDeclaration[] {
  return declarations.filter((each): each is ServiceDeclaration => each.type === "Service");
}
