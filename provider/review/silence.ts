import { type Declaration, describeDeclaration, isRecord } from "../../schema/resources/declaration.js";
import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";

/** Drops the warnings and notes that their own declaration lists under `silence`. */
export function withoutSilenced<Found extends Diagnostic>(
  diagnostics: readonly Found[],
  declarations: readonly Declaration[],
): Found[] {
  const silenced = new Set(
    declarations.flatMap((declaration) => {
      const codes = isRecord(declaration.spec) ? declaration.spec.silence : undefined;
      return Array.isArray(codes) ? codes.map((code) => `${String(code)} ${describeDeclaration(declaration)}`) : [];
    }),
  );
  return diagnostics.filter((found) => isError(found) || !silenced.has(`${found.code} ${found.subject ?? ""}`));
}
