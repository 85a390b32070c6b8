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

/** What the objects of one declaration share. Each part is worked out when first asked for, which for most is never. */
export class Source {
  private description: string | undefined;
  private positions: Map<FieldPath, Position | undefined> | undefined;

  constructor(readonly declaration: Declaration) {}

  get subject(): string {
    return (this.description ??= describeDeclaration(this.declaration));
  }

  /** Many objects share a field, as the rows of a table share a profile. */
  locate(path: FieldPath): Position | undefined {
    this.positions ??= new Map();
    if (!this.positions.has(path)) this.positions.set(path, this.declaration.locate?.(path));
    return this.positions.get(path);
  }
}

/** The place of one object in a declaration. */
export class DeclarationOrigin implements Origin {
  constructor(
    private readonly source: Source,
    private readonly at: FieldPath,
    private readonly fields: FieldPaths,
  ) {}

  get subject(): string {
    return this.source.subject;
  }

  get service(): ServiceName | undefined {
    return serviceNameOf(this.source.declaration);
  }

  locate(field?: string): Position | undefined {
    return this.source.locate(field === undefined ? this.at : (this.fields[field] ?? [...this.at, field]));
  }
}
