import type { Port } from "../../../../schema/values/ports.js";
import type { QosConfig } from "../../../model/qos-config.js";
import { type Change, changesOf, portByPort, type Step, stepFor } from "../../../model/step.js";
import { matchText } from "../model.js";
import { spareServiceKind as kind } from "./kind.js";
import { servicesOn } from "./layout.js";
import { type SpareService, spareServiceKey } from "./model.js";

const changeOf = (key: string, from?: SpareService, to?: SpareService): Change<SpareService> => ({
  kind,
  key,
  from,
  to,
});

/** Half way through, a spare has shapers and no match, which reads as another object. An undo has to cover that too. */
export function halfMadeKeys({ from, to }: Change<SpareService>): string[] {
  if (from?.path === to?.path) return [];
  return [from, to].flatMap((each) => (each?.match ? spareServiceKey({ port: each.port, path: each.path }) : []));
}

function stepOf(change: Change<SpareService>): Step {
  const step = stepFor(change);
  return { ...step, keys: [...new Set([change.key, ...halfMadeKeys(change)])] };
}

function moveImpact({ from, to }: Change<SpareService>): string | undefined {
  if (!from || !to || from.path === to.path) return undefined;
  return `on port ${to.port}, the traffic of ${String(matchText(to.match))} leaves its queues, from ${from.path} to ${to.path}`;
}

const placeOf = (service: SpareService | undefined): string => `${service?.port ?? ""} ${service?.path ?? ""}`;

/** What goes makes room for what comes, so the trees' steps belong between `leaving` and `arriving`. */
export class ServiceSteps {
  readonly leaving: Step[] = [];
  readonly arriving: Step[] = [];

  constructor(
    private readonly running: QosConfig,
    private readonly desired: QosConfig,
    unbound: ReadonlySet<Port>,
  ) {
    const inPlaceOrder = changesOf(kind, running, desired).sort((left, right) =>
      placeOf(left.to ?? left.from) < placeOf(right.to ?? right.from) ? -1 : 1,
    );
    const changes = portByPort(inPlaceOrder).filter(({ from, to }) => !(from && to && unbound.has(to.port)));
    const moves = changes.filter(moveImpact);
    const [vacated, entered] = [
      new Set(moves.map(({ from }) => placeOf(from))),
      new Set(changes.map(({ to }) => placeOf(to))),
    ];
    for (const change of changes) {
      const { key, from, to } = change;
      const impact = moveImpact(change);
      if (!to) this.leaving.push(stepOf(change));
      else if (impact === undefined) this.arriving.push(stepOf(change));
      else if (!entered.has(placeOf(from)) && !vacated.has(placeOf(to)))
        this.arriving.push({ ...stepOf(change), impact });
      else {
        // It trades places with another service, so no order lets each move at once.
        this.leaving.push({ ...stepOf(changeOf(key, from)), impact });
        this.arriving.push(stepOf(changeOf(key, undefined, to)));
      }
    }
  }

  /** For an unbind: the services that the port keeps. */
  lifted(port: Port): Change<SpareService>[] {
    return this.kept(this.running, this.desired, port).map((from) => changeOf(kind.key(from), from));
  }

  /** For the bind that follows. */
  restored(port: Port): Change<SpareService>[] {
    return this.kept(this.desired, this.running, port).map((to) => changeOf(kind.key(to), undefined, to));
  }

  private kept(qos: QosConfig, other: QosConfig, port: Port): SpareService[] {
    return servicesOn(qos, port).filter((service) => other.objects.has(kind.key(service)));
  }
}
