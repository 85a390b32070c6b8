import { type Diagnostic, type FieldPath, type Position, quote } from "../../diagnostics/diagnostics.js";
import type { Code } from "../../diagnostics/codes/index.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { type Declaration, describeDeclaration, isRecord } from "../../resources/declaration.js";
import type { ServiceEntrySpec, ServiceSpec, TariffSpec } from "../../resources/services.js";
import type { GapTree } from "../../validation/placeholders.js";
import { checkShape } from "../../validation/shape.js";
import { addToGroup } from "../../values/collections.js";
import { readServiceSource, type WrittenService } from "../csv/read-source.js";
import type { ServiceSourceSpec } from "../csv/source-spec.js";
import type { YamlFile } from "../yaml-file.js";

interface Tariff {
  /** Undefined if it is invalid, which has been reported already. */
  readonly terms: TariffSpec | undefined;
  readonly locate: (path: FieldPath) => Position;
}

/** Gathers the tariffs and services of all files, and hands each device its own. */
export class ServiceBook {
  private readonly tariffs = new Map<string, Tariff>();
  private readonly written: WrittenService[] = [];

  constructor(private readonly diagnostics: Diagnostic[]) {}

  /** `gaps` are the places in the file that failed the schema check. */
  add(source: YamlFile, root: Record<string, unknown>, gaps: GapTree): void {
    for (const [name, value] of Object.entries(isRecord(root.tariffs) ? root.tariffs : {})) {
      const terms = gaps.touches(["tariffs", name]) ? undefined : (value as TariffSpec);
      this.tariffs.set(name, { terms, locate: (path) => source.locate(["tariffs", name, ...path]) });
    }
    for (const [id, entry] of Object.entries(isRecord(root.services) ? root.services : {})) {
      if (!gaps.touches(["services", id]))
        this.written.push({ id, entry, locate: (path) => source.locate(["services", id, ...path]) });
    }
    for (const [index, spec] of (Array.isArray(root.serviceSources) ? root.serviceSources : []).entries()) {
      if (gaps.touches(["serviceSources", index])) continue;
      const rows = readServiceSource(spec as ServiceSourceSpec, (path) =>
        source.locate(["serviceSources", index, ...path]),
      );
      for (const service of rows.services) this.written.push(service);
      for (const diagnostic of rows.diagnostics) this.diagnostics.push(diagnostic);
    }
  }

  /** The devices, with their services after their own declarations. */
  addTo<Device extends { name: string; declarations: readonly Declaration[] }>(devices: readonly Device[]): Device[] {
    const services = this.byDevice(new Set(devices.map(({ name }) => name)));
    return devices.map((device) => ({
      ...device,
      declarations: [...device.declarations, ...(services.get(device.name) ?? [])],
    }));
  }

  private byDevice(devices: ReadonlySet<string>): Map<string, Declaration[]> {
    const found = new Map<string, Declaration[]>();
    for (const service of this.written) {
      const problems = checkShape("ServiceEntrySpec", service.entry);
      for (const { code, path, message, hint } of problems) this.refuse(service, code, path, message, hint);
      if (problems.length > 0) continue;
      const { device, temporaryTariff, temporaryUntil, ...circuit } = service.entry as ServiceEntrySpec;
      const tariff = this.tariffs.get(circuit.tariff);
      if (!devices.has(device))
        this.refuse(
          service,
          "UNKNOWN_DEVICE",
          ["device"],
          `There is no device ${quote(device)}.`,
          didYouMean(device, devices),
        );
      if (!tariff?.terms) continue;
      const spec: ServiceSpec = { ...circuit, terms: tariff.terms };
      const locate = (path: FieldPath): Position =>
        path[0] === "terms" ? tariff.locate(path.slice(1)) : service.locate(path);
      addToGroup(found, device, { type: "Service", name: service.id, spec, locate });
    }
    return found;
  }

  private refuse(
    { id, entry, locate }: WrittenService,
    code: Code,
    path: FieldPath,
    message: string,
    hint?: string,
  ): void {
    const subject = describeDeclaration({ type: "Service", name: id, spec: entry });
    this.diagnostics.push({ severity: "error", code, message, hint, subject, position: locate(path) });
  }
}
