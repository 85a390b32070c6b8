import type { FieldPath, Position } from "../../schema/diagnostics/diagnostics.js";
import {
  type Declaration,
  describeDeclaration,
  type ServiceName,
  serviceNameOf,
} from "../../schema/resources/declaration.js";
import type { Origin } from "./object-kind.js";

/** Where the fields that rules name are in the spec, if not right below the object's own path. */
export type FieldPaths = Readonly<Record<string, FieldPath>>;

const positionsIn = new WeakMap<Declaration, Map<FieldPath, Position | undefined>>();

/** Remembered, since many objects share a field, as the rows of a table share a profile. */
function positionOf(declaration: Declaration, path: FieldPath): Position | undefined {
  const positions = positionsIn.get(declaration) ?? new Map<FieldPath, Position | undefined>();
  if (!positions.has(path)) positionsIn.set(declaration, positions.set(path, declaration.locate?.(path)));
  return positions.get(path);
}

/** The place of one object in a declaration. Each part is worked out when asked for, which for most is never. */
export class DeclarationOrigin implements Origin {
  constructor(
    private readonly declaration: Declaration,
    private readonly at: FieldPath,
    private readonly fields: FieldPaths,
  ) {}

  get subject(): string {
    return describeDeclaration(this.declaration);
  }

  get service(): ServiceName | undefined {
    return serviceNameOf(this.declaration);
  }

  locate(field?: string): Position | undefined {
    return positionOf(this.declaration, field === undefined ? this.at : (this.fields[field] ?? [...this.at, field]));
  }
}
