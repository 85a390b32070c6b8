import { type Declaration, describeDeclaration } from "../../schema/resources/declaration.js";
import type { Diagnostic, FieldPath } from "../../schema/diagnostics/diagnostics.js";
import { definition } from "../../schema/validation/json-schema.js";
import { checkShape, unknownPaths } from "../../schema/validation/shape.js";
import { fillGaps, type Probe } from "../../schema/validation/placeholders.js";
import { type Batch, Compilation } from "../model/compilation.js";
import type { ResourceType } from "../model/feature.js";
import { resourceTypes } from "../features/index.js";
import type { QosObject } from "../model/object-kind.js";
import type { Hardware } from "../model/hardware.js";

export interface DeclaredObject extends QosObject {
  readonly rank?: number;
  /** Its value has a placeholder for an input that is not known yet. */
  readonly isUncertain?: boolean;
}

export interface CheckedDeclaration {
  readonly declaration: Declaration;
  readonly diagnostics: readonly Diagnostic[];
  /** Where its values are invalid or unknown. */
  readonly gaps: readonly FieldPath[];
}

const NONE = [] as const;

export function resourceTypeOf({ type }: Pick<Declaration, "type">): ResourceType {
  const found = resourceTypes.get(type);
  if (!found) throw new Error(`No feature has the resource type ${type}.`);
  return found;
}

export function checkDeclaration(declaration: Declaration): CheckedDeclaration {
  const { spec, checkedSpec } = declaration;
  if (checkedSpec && checkedSpec === spec) return { declaration, diagnostics: NONE, gaps: NONE };
  const problems = checkShape(`${declaration.type}Spec`, spec);
  const diagnostics = problems.map(({ code, message, hint, path }): Diagnostic => {
    return {
      severity: "error",
      code,
      message,
      hint,
      subject: describeDeclaration(declaration),
      position: declaration.locate?.(path),
    };
  });
  const gaps = [...unknownPaths(spec), ...problems.flatMap(({ path, meant }) => (meant ? [path, meant] : [path]))];
  return { declaration, diagnostics, gaps };
}

export function compile(
  { declaration, gaps }: Omit<CheckedDeclaration, "diagnostics">,
  hardware: Hardware,
  probe: Probe = 0,
  batch: Batch = { spent: 0 },
): { objects: DeclaredObject[]; diagnostics: Diagnostic[] } {
  const out = new Compilation(declaration, hardware, gaps, batch);
  const { type, spec } = declaration;
  const filled = gaps.length > 0 ? fillGaps(spec, definition(`${type}Spec`), gaps, probe) : spec;
  resourceTypeOf(declaration).compile(filled, out);
  return { objects: out.objects, diagnostics: out.diagnostics };
}

/** Compiles declarations that were applied earlier. They are not checked, so a newer rule cannot block their removal. */
export function objectsOf(declarations: readonly Declaration[], hardware: Hardware): DeclaredObject[] {
  return declarations.flatMap((declaration) => compile({ declaration, gaps: [] }, hardware).objects);
}
