import type { Port } from "../../schema/values/ports.js";
import { GLOBAL, type Mode, portMode } from "./command.js";
import { LineError } from "./words.js";

/** Where in a configuration a line stands. */
export type Scope =
  | { readonly kind: "global" }
  | { readonly kind: "port"; readonly port: Port }
  | { readonly kind: "ve"; readonly ve: number }
  | { readonly kind: "vlan"; readonly vlan: number }
  | { readonly kind: "vpls"; readonly name: string; readonly id: number }
  | { readonly kind: "vrf"; readonly name: string }
  /** A mode of QoS's own, such as `statistics`, or an interface that takes no QoS. */
  | { readonly kind: "block"; readonly header: string };

export const GLOBAL_SCOPE: Scope = { kind: "global" };

export const onPort = (port: Port): Scope => ({ kind: "port", port });

export const portOf = (scope: Scope): Port | undefined => (scope.kind === "port" ? scope.port : undefined);

export function modeOf(scope: Scope): Mode {
  switch (scope.kind) {
    case "global":
      return GLOBAL;
    case "port":
      return portMode(scope.port);
    case "ve":
      return [`interface ve ${scope.ve}`];
    case "vlan":
      return [`vlan ${scope.vlan}`];
    case "vpls":
      return ["router mpls", `vpls ${scope.name} ${scope.id}`];
    case "vrf":
      return [`vrf ${scope.name}`];
    case "block":
      return [scope.header];
  }
}

/** The end of an object's key: ` on 1/1`, ` in VLAN 100`, or nothing for what the router has once. */
export function placeOf(scope: Scope): string {
  switch (scope.kind) {
    case "port":
      return ` on ${scope.port}`;
    case "ve":
      return ` on VE ${scope.ve}`;
    case "vlan":
      return ` in VLAN ${scope.vlan}`;
    case "vpls":
      return ` in VPLS ${scope.name}`;
    case "vrf":
      return ` in VRF ${scope.name}`;
    default:
      return "";
  }
}

const places = {
  global: "at the top level",
  port: 'under "interface ethernet"',
  ve: 'under "interface ve"',
  vlan: 'under "vlan"',
  vpls: 'under "vpls"',
  vrf: 'under "vrf"',
};

export type Place = keyof typeof places;

export function wrongMode(what: string, allowed: readonly Place[]): LineError {
  const where = allowed.map((place) => places[place]).join(" or ");
  return new LineError("WRONG_MODE", `The router does not take ${what} here.`, `Put it ${where}.`);
}

export function requirePort(scope: Scope, what: string): Port {
  if (scope.kind !== "port") throw wrongMode(what, ["port"]);
  return scope.port;
}
