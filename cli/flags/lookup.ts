import { type Command, InvalidArgumentError } from "commander";
import type { Filter } from "../../provider/engine.js";
import { intervalLimits, runLimits } from "../../schema/values/run-limits.js";
import { collect, wholeNumber } from "./values.js";

export interface LookupFlags {
  readonly service?: readonly string[];
  readonly customer?: readonly string[];
  readonly vlan?: readonly number[];
}

const collectVlans = (list: string, earlier: number[] = []): number[] => [
  ...earlier,
  ...list.split(",").map(wholeNumber(runLimits.vlan)),
];

function seconds(text: string): number {
  const { min, max } = intervalLimits;
  const amount = Number(/^(\d+(?:\.\d+)?) ?s?$/.exec(text)?.[1]);
  if (amount >= min && amount <= max) return amount;
  throw new InvalidArgumentError(`It must be a number of seconds from ${min} to ${max}.`);
}

/** A command that finds a customer's traffic, and can measure it. */
export function lookingUp(command: Command): Command {
  return command
    .option("--service <id>", "only this service; may be repeated", collect)
    .option("--customer <name>", "only this customer's services, by the name or a part of it; may be repeated", collect)
    .option(
      "--vlan <id,...>",
      "only what is on these VLANs, whether or not it is a service; may be repeated",
      collectVlans,
    )
    .option("--interval <seconds>", "read the counters twice, this far apart, and tell what is dropping now", seconds);
}

/** The flags, with the filter under the engine's names. */
export function filterFrom<Flags extends LookupFlags>({
  service,
  customer,
  vlan,
  ...rest
}: Flags): Omit<Flags, keyof LookupFlags> & Filter {
  return { ...rest, services: service, customers: customer, vlans: vlan };
}
