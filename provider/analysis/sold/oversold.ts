import { type Diagnostic, inReadingOrder, type Position } from "../../../schema/diagnostics/diagnostics.js";
import { type Declaration, describeDeclaration } from "../../../schema/resources/declaration.js";
import { readableRatio } from "../../../schema/values/ratio.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { describePort, listPorts, type SoldPort, soldPorts } from "./index.js";
import { hasSoldLimits, type LimitedDevice, SoldLimits } from "./limits.js";
import { rateOf, type Sale, type SoldMeasure, soldMeasures, totalOf } from "./sale.js";
import { ServiceDirectory } from "./service-directory.js";

export interface SellingDevice extends LimitedDevice {
  readonly declarations: readonly Declaration[];
}

export interface Selling {
  /** What the router had. To sell more than each of these did, above the limit, is an error. */
  readonly before?: readonly QosConfig[];
  readonly portSpeedBps?: number;
}

interface Excess {
  readonly sold: SoldPort;
  readonly measure: SoldMeasure;
  /** Set if the change makes it worse: the sales that there were. */
  readonly earlier?: readonly Sale[];
}

interface Seller {
  readonly subject?: string;
  readonly position?: Position;
}

class OversoldCheck {
  private readonly services: ServiceDirectory;

  constructor(
    private readonly device: SellingDevice,
    private readonly router: RouterState,
    private readonly limits: SoldLimits,
  ) {
    this.services = new ServiceDirectory(device.declarations, router.hardware);
  }

  describe(excess: Excess): Diagnostic {
    const { sold, measure, earlier } = excess;
    const { port, direction, rates, speedBps = NaN } = sold;
    const limit = this.limits.ratio(port, measure);
    const { traffic, subject, position } = this.tipping(excess);
    const ratio = (bps: number): string => readableRatio(bps / speedBps, limit);
    const earlierBps = totalOf(earlier ?? [], measure);
    const who = subject === undefined ? `The rate for ${traffic}` : `${subject}, with ${traffic},`;
    const isAlreadyOver = earlierBps > this.limits.allowedBps(sold, measure);
    const message = [
      `The ${direction} of ${describePort(sold)} ${earlier ? "would be" : "is"} sold ${ratio(rates[measure])} times`,
      `(${roundedRate(rates[measure])} ${measure} on ${roundedRate(speedBps)}), and the limit is ${String(limit)}.`,
      isAlreadyOver ? `${who} raises it from ${ratio(earlierBps)}.` : `${who} takes it over the limit.`,
    ].join(" ");
    return {
      severity: earlier ? "error" : "warning",
      code: "OVERSOLD",
      message,
      hint: "Move a customer to another port, lower a rate, or raise this port's limit in maxOversubscriptionByPort.",
      position: position ?? this.device.locate?.([]),
    };
  }

  /** Adds what has grown in the order in which it is written, until the limit is passed. */
  private tipping({ sold, measure, earlier = [] }: Excess): Seller & Pick<Sale, "traffic"> {
    const had = new Map(earlier.map((sale) => [sale.traffic, rateOf(sale, measure)]));
    const grown = sold.counted[measure].flatMap((sale) => {
      const growthBps = rateOf(sale, measure) - (had.get(sale.traffic) ?? 0);
      return growthBps > 0 ? { traffic: sale.traffic, growthBps, ...this.sellerOf(sale, sold) } : [];
    });
    const allowedBps = this.limits.allowedBps(sold, measure);
    let totalBps = grown.reduce((sum, { growthBps }) => sum - growthBps, sold.rates[measure]);
    const found = inReadingOrder(grown).find(({ growthBps }) => (totalBps += growthBps) > allowedBps);
    if (!found) throw new Error(`Nothing takes ${describePort(sold)} over its limit.`);
    return found;
  }

  private sellerOf({ match, keys }: Sale, { port }: SoldPort): Seller {
    const service = match && this.services.at(port, match);
    if (service) return { subject: describeDeclaration(service), position: service.locate?.([]) };
    const origin = this.router.qos.pick(keys).find((object) => object.origin?.subject !== undefined)?.origin;
    return { subject: origin?.subject, position: origin?.locate() };
  }
}

function unknownSpeeds(device: SellingDevice, ports: readonly SoldPort[], limits: SoldLimits): Diagnostic[] {
  const unchecked = ports.filter(
    ({ port, speedBps }) =>
      speedBps === undefined && soldMeasures.some((measure) => limits.ratio(port, measure) !== undefined),
  );
  if (unchecked.length === 0) return [];
  const message = `The speed of ${listPorts(unchecked)} is not known, so the limit on what is sold there is not checked.`;
  const hint = "State the device's modules. A module that is not in the catalogue has no known speed.";
  return [{ severity: "warning", code: "UNKNOWN_PORT_SPEED", message, hint, position: device.locate?.([]) }];
}

/** Checks `maxOversubscription`. A port that is over its limit is only a warning, unless a change makes it worse. */
export function checkSoldRates(
  device: SellingDevice,
  router: RouterState,
  { before = [], portSpeedBps }: Selling = {},
): Diagnostic[] {
  if (!hasSoldLimits(device)) return [];
  const limits = new SoldLimits(device, router.hardware);
  const ports = soldPorts(router, portSpeedBps);
  const found = [...limits.mistakes, ...unknownSpeeds(device, ports, limits)];
  const exceeded = ports.flatMap((sold) =>
    soldMeasures.filter((measure) => limits.isExceeded(sold, measure)).map((measure) => ({ sold, measure })),
  );
  if (exceeded.length === 0) return found;

  const histories = before.map((qos) => soldPorts({ ...router, qos }, portSpeedBps));
  const earlierSales = ({ sold, measure }: Excess): Excess["earlier"] => {
    const versions = histories.map((all) =>
      all.find(({ port, direction }) => port === sold.port && direction === sold.direction),
    );
    const isWorse = versions.length > 0 && versions.every((old) => (old?.rates[measure] ?? 0) < sold.rates[measure]);
    return isWorse ? (versions[0]?.counted[measure] ?? []) : undefined;
  };
  const check = new OversoldCheck(device, router, limits);
  return [...found, ...exceeded.map((excess) => check.describe({ ...excess, earlier: earlierSales(excess) }))];
}
