import { type Position, quote } from "../../diagnostics/diagnostics.js";
import { describeDeclaration } from "../../resources/declaration.js";
import type { ServiceEntrySpec } from "../../resources/services.js";
import { expandPorts, lagNameIn } from "../../values/ports.js";
import type { WrittenService } from "../csv/read-source.js";
import type { Mistake } from "./refusals.js";

export const placeText = ({ file, line }: Position): string => `${file}, line ${String(line)}`;

const WHOLE_PORT = "whole";

function takenBy({ id, entry, locate }: WrittenService): string {
  return `${describeDeclaration({ type: "Service", name: id, spec: entry })} (${placeText(locate([]))})`;
}

/** Who has which VLAN on one device. Two services on one would share it, even if their policers do not clash. */
export class Circuits {
  /** By the port as it is written. Its spellings share one map. */
  private readonly ports = new Map<string, Map<string | number, WrittenService>>();

  /** Undefined if the circuit was free. */
  take(service: WrittenService, { port, vlan, innerVlan, isid }: ServiceEntrySpec): Mistake | undefined {
    const taken = this.onPort(port);
    const finer =
      (innerVlan === undefined ? "" : `, inner VLAN ${innerVlan},`) + (isid === undefined ? "" : `, I-SID ${isid},`);
    const match = vlan === undefined ? WHOLE_PORT : finer ? `${vlan}${finer}` : vlan;
    const other = vlan === undefined ? taken.values().next().value : (taken.get(match) ?? taken.get(WHOLE_PORT));
    if (!other) return void taken.set(match, service);

    const [code, path] = ["DUPLICATE_SERVICE", ["vlan"]] as const;
    if (vlan !== undefined && taken.has(match)) {
      const message = `VLAN ${match} on ${quote(port)} already belongs to ${takenBy(other)}.`;
      return { code, path, message, hint: "Give each service a VLAN of its own, or remove one of the two." };
    }
    const message =
      vlan === undefined
        ? `The service has no VLAN, and so takes the whole of ${quote(port)}. But ${takenBy(other)} is on that port.`
        : `${takenBy(other)} has no VLAN, and so takes the whole of ${quote(port)}.`;
    return { code, path, message, hint: "Give each service on the port its VLAN." };
  }

  private onPort(written: string): Map<string | number, WrittenService> {
    const known = this.ports.get(written);
    if (known) return known;
    const lag = lagNameIn(written);
    const plain = lag === undefined ? (expandPorts(written)?.join() ?? written) : `lag ${lag}`;
    const taken = this.ports.get(plain) ?? new Map<string | number, WrittenService>();
    this.ports.set(plain, taken).set(written, taken);
    return taken;
  }
}
