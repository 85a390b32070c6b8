import { type Diagnostic, type FieldPath, type Position, quote } from "../../diagnostics/diagnostics.js";
import { type Declaration, isRecord } from "../../resources/declaration.js";
import type { ServiceEntrySpec } from "../../resources/services.js";
import type { GapTree } from "../../validation/placeholders.js";
import { checkShape } from "../../validation/shape.js";
import { readServiceSource, type WrittenService } from "../csv/read-source.js";
import type { ServiceSourceSpec } from "../csv/source-spec.js";
import type { YamlFile } from "../yaml-file.js";
import { Circuits, placeText } from "./circuits.js";
import { declareService } from "./declare-service.js";
import { Names } from "./names.js";
import { Refusals } from "./refusals.js";
import type { Roster } from "./roster.js";
import { type Tariff, tariffsIn } from "./tariffs.js";

interface Device {
  readonly name: string;
  readonly declarations: readonly Declaration[];
}

/** Gathers the tariffs and services of all files, and hands each device its own. */
export class ServiceBook {
  private readonly tariffs = new Map<string, Tariff>();
  private readonly services = new Map<string, WrittenService>();
  private readonly filteredOut: (readonly string[])[] = [];
  private readonly refusals = new Refusals();
  private ids = new Set<string>();
  private firstSource: Position | undefined;

  constructor(private readonly diagnostics: Diagnostic[]) {}

  /** `gaps` are the places in the file that failed the schema check. */
  add(file: YamlFile, root: Record<string, unknown>, gaps: GapTree): void {
    for (const tariff of tariffsIn(file, root.tariffs, gaps, this.diagnostics)) this.addTariff(tariff);
    for (const [id, entry] of Object.entries(isRecord(root.services) ? root.services : {})) {
      if (!gaps.touches(["services", id]))
        this.addService({ id, entry, locate: (path) => file.locate(["services", id, ...path]) });
    }
    for (const [index, source] of (Array.isArray(root.serviceSources) ? root.serviceSources : []).entries()) {
      if (!gaps.touches(["serviceSources", index]))
        this.addSource(source as ServiceSourceSpec, (path) => file.locate(["serviceSources", index, ...path]));
    }
  }

  /** The devices, with their services after their own declarations. */
  addTo<Each extends Device>(devices: readonly Each[]): Each[] {
    const { refusals } = this;
    const lists = devices.map((device) => ({
      name: device.name,
      device: { ...device, declarations: [...device.declarations] },
      circuits: new Circuits(),
    }));
    const names = new Names("device", lists);
    const tariffs = new Names("tariff", [...this.tariffs.values()]);
    const context = { tariffs, now: Date.now(), refuse: refusals.add.bind(refusals) };

    for (const service of this.services.values()) {
      const problems = checkShape("ServiceEntrySpec", service.entry);
      for (const problem of problems) refusals.add(service, problem);
      if (problems.length > 0) continue;
      const entry = service.entry as ServiceEntrySpec;
      const list = names.find(entry.device);
      if (!list) refusals.add(service, { code: "UNKNOWN_DEVICE", path: ["device"], ...names.missing(entry.device) });
      const clash = list?.circuits.take(service, entry);
      if (clash) refusals.add(service, clash);
      const declaration = declareService(service, entry, context);
      if (declaration && !clash) list?.device.declarations.push(declaration);
    }
    this.diagnostics.push(...refusals.diagnostics);
    // The policy's closures may keep this book alive, and the entries are a tenth of a large run's memory.
    this.ids = new Set(this.services.keys());
    this.services.clear();
    return lists.map(({ device }) => device);
  }

  /** After `addTo`. Undefined without `serviceSources`. */
  get roster(): Roster | undefined {
    const { firstSource: position, ids, filteredOut } = this;
    if (!position) return undefined;
    for (const id of filteredOut.flat()) ids.add(id);
    return { ids, position };
  }

  private addTariff(tariff: Tariff): void {
    const first = this.tariffs.get(tariff.name);
    if (!first) return void this.tariffs.set(tariff.name, tariff);
    const message = `The tariff ${quote(tariff.name)} is also in ${placeText(first.locate([]))}.`;
    const hint = "Remove or rename one of them.";
    this.diagnostics.push({ severity: "error", code: "DUPLICATE_KEY", message, hint, position: tariff.locate([]) });
  }

  private addService(service: WrittenService): void {
    const first = this.services.get(service.id);
    if (!first) return void this.services.set(service.id, service);
    const message = `The id ${quote(service.id)} is also in ${placeText(first.locate([]))}.`;
    const hint = "Give each service an id of its own, or remove one of the two.";
    this.refusals.add(service, { code: "DUPLICATE_SERVICE", path: ["id"], message, hint });
  }

  private addSource(source: ServiceSourceSpec, locate: (path: FieldPath) => Position): void {
    const { services, filteredOut, diagnostics } = readServiceSource(source, locate);
    this.firstSource ??= locate([]);
    this.filteredOut.push(filteredOut);
    for (const service of services) this.addService(service);
    for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
  }
}
