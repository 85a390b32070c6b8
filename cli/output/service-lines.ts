// A plan by customers. Those with one change make one line, however many they are.
import type { DevicePlan, ServiceChange } from "../../provider/engine.js";
import { describeDeclaration } from "../../schema/resources/declaration.js";
import { groupBy } from "../../schema/values/collections.js";
import { count } from "./text-layout.js";

/** More services than this with one change are counted. */
export const MOST_SERVICES_LISTED = 3;

interface Placed extends ServiceChange {
  readonly device: string;
  /** The router that it leaves. */
  readonly fromDevice?: string;
}

const subjectOf = ({ id, customer }: ServiceChange): string =>
  describeDeclaration({ type: "Service", name: id, spec: { customer } });

function tariffText({ tariff, until, endedTariff }: ServiceChange): string {
  if (tariff === undefined) return "";
  const named = `tariff ${JSON.stringify(tariff)}`;
  if (endedTariff !== undefined)
    return `back to ${named}, since the temporary ${JSON.stringify(endedTariff)} has ended`;
  return until === undefined ? named : `${named} until ${until}`;
}

const termsOf = (change: ServiceChange): string => [tariffText(change), change.limits].filter(Boolean).join(", ");

const likenessOf = (change: ServiceChange): string => `${change.action} ${termsOf(change)}`;

const withTerms = (start: string, terms: string): string => (terms === "" ? start : `${start}: ${terms}`);

/** A service that one router ceases and another adds is one move. */
function acrossRouters(plans: readonly DevicePlan[]): Placed[] {
  const all = plans.flatMap(({ name, services = [] }) => services.map((change) => ({ ...change, device: name })));
  return [...groupBy(all, ({ id }) => id).values()].flatMap((changes): Placed | Placed[] => {
    const [added, ceased] = ["add", "cease"].map((wanted) => changes.find(({ action }) => action === wanted));
    if (!added || !ceased || changes.length > 2) return changes;
    return { ...added, action: "move", fromDevice: ceased.device, movedFrom: ceased.place };
  });
}

function whereOf({ device, place, fromDevice, movedFrom }: Placed): string {
  if (movedFrom === undefined) return `on ${device}, ${place}`;
  if (fromDevice === undefined) return `on ${device}, from ${movedFrom} to ${place}`;
  return `from ${fromDevice}, ${movedFrom}, to ${device}, ${place}`;
}

const singleLine = (change: Placed): string =>
  withTerms(`${change.action} ${subjectOf(change)} ${whereOf(change)}`, termsOf(change));

/** For all routers together. */
export function serviceLines(plans: readonly DevicePlan[]): string[] {
  return [...groupBy(acrossRouters(plans), likenessOf).values()].flatMap((alike) => {
    const [first] = alike;
    if (!first || alike.length <= MOST_SERVICES_LISTED) return alike.map(singleLine);
    const routers = new Set(alike.map(({ device }) => device));
    const where = routers.size > 1 ? count(routers.size, "router") : first.device;
    return withTerms(`${first.action} ${count(alike.length, "service")} on ${where}`, termsOf(first));
  });
}

/** For one router: by a service's subject, the line that stands for its steps and those of its like. */
export function countedServices({ services = [] }: DevicePlan): Map<string, string> {
  const counted = [...groupBy(services, likenessOf).values()].filter(({ length }) => length > MOST_SERVICES_LISTED);
  return new Map(
    counted.flatMap((alike) => {
      const [line = ""] = alike
        .slice(0, 1)
        .map((first) => withTerms(`${first.action} ${count(alike.length, "service")}`, termsOf(first)));
      return alike.map((change) => [subjectOf(change), line] as const);
    }),
  );
}
