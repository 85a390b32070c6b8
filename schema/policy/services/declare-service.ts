import { type FieldPath, type Position, quote } from "../../diagnostics/diagnostics.js";
import type { ServiceEntrySpec, ServiceSpec } from "../../resources/services.js";
import type { WrittenService } from "../csv/read-source.js";
import type { ServiceDeclaration } from "./device-services.js";
import type { Names } from "./names.js";
import type { Mistake } from "./refusals.js";
import type { Tariff } from "./tariffs.js";
import { parseTemporaryEnd } from "./temporary-end.js";

interface Context {
  readonly tariffs: Names<Tariff>;
  /** The moment for which the policy is read, so that all its temporary tariffs go by one clock. */
  readonly now: number;
  readonly refuse: (service: WrittenService, mistake: Mistake) => void;
}

function tariffAt(
  key: string,
  name: string,
  service: WrittenService,
  { tariffs, refuse }: Context,
): Tariff | undefined {
  const tariff = tariffs.find(name);
  if (!tariff) refuse(service, { code: "UNKNOWN_TARIFF", path: [key], ...tariffs.missing(name) });
  return tariff;
}

function temporaryOf(
  service: WrittenService,
  { temporaryTariff: name, temporaryUntil: until }: ServiceEntrySpec,
  context: Context,
): { tariff: Tariff; until: string; isOver: boolean } | undefined {
  if (name === undefined && until === undefined) return undefined;
  if (name === undefined || until === undefined) {
    const [given, missing] = name === undefined ? ["Until", "Tariff"] : ["Tariff", "Until"];
    const message = `temporary${given} is set, but temporary${missing} is missing.`;
    const hint = "Give both, or neither.";
    context.refuse(service, { code: "MISSING_KEY", path: [`temporary${given}`], message, hint });
    return undefined;
  }
  const end = parseTemporaryEnd(until);
  if (Number.isNaN(end)) {
    const message = `temporaryUntil is ${quote(until)}, which is neither a day nor a time with its offset.`;
    const hint = "Write 2027-01-31 for the end of that day in UTC, or 2027-01-31T18:00+01:00.";
    context.refuse(service, { code: "INVALID_VALUE", path: ["temporaryUntil"], message, hint });
  }
  const tariff = tariffAt("temporaryTariff", name, service, context);
  return tariff && { tariff, until, isOver: context.now >= end };
}

/** A function of its own, so that the closure does not hold the entry. */
function locator(inEntry: WrittenService["locate"], tariff: Tariff): (path: FieldPath) => Position {
  return (path) => (path[0] === "terms" ? tariff.locate(path.slice(1)) : inEntry(path));
}

/** The service under the tariff that holds now. Undefined after a mistake, which has been reported. */
export function declareService(
  service: WrittenService,
  entry: ServiceEntrySpec,
  context: Context,
): ServiceDeclaration | undefined {
  const regular = tariffAt("tariff", entry.tariff, service, context);
  const temporary = temporaryOf(service, entry, context);
  const tariff = temporary && !temporary.isOver ? temporary.tariff : regular;
  if (!regular || !tariff?.terms) return undefined;

  const { device, temporaryTariff, temporaryUntil, ...circuit } = entry;
  const spec: ServiceSpec = Object.assign(circuit, { tariff: tariff.name, terms: tariff.terms });
  if (tariff.silence) spec.silence = [...tariff.silence, ...(entry.silence ?? [])];
  if (temporary?.isOver === false) spec.temporary = { until: temporary.until, thenTariff: regular.name };
  else if (temporary?.tariff.terms)
    spec.ended = { tariff: temporary.tariff.name, until: temporary.until, terms: temporary.tariff.terms };

  return { type: "Service", name: service.id, spec, checkedSpec: spec, locate: locator(service.locate, tariff) };
}
