import { forms } from "../../../schema/resources/command-forms.js";
import { figures } from "../../../schema/resources/limits.js";
import type { Port } from "../../../schema/values/ports.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { portMode } from "../../model/command.js";
import type { KindWithRules, Rule } from "../../model/rule.js";
import { familyIn } from "../../model/hardware.js";
import { firmwareLacksMaps } from "./firmware.js";
import { type MapIdentity, mapKey } from "./map.js";
import { asBuiltIn } from "./tables.js";

export interface MapBinding extends MapIdentity {
  /** Left out for the global binding. */
  readonly port?: Port;
}

export interface EncodeSwitch {
  readonly field: HeaderField;
  readonly port: Port;
  readonly on: boolean;
}

const portDecodingOnFixed: Rule<MapBinding> = {
  code: "UNSUPPORTED_PLATFORM",
  *check({ direction, port }, { hardware }) {
    if (familyIn(hardware) === "fixed" && direction === "decode" && port) {
      const message = `A CES or CER binds decode maps globally only, not to port ${port} (QoS guide p.45).`;
      yield { message, hint: "Use global: true in place of ports." };
    }
  },
};

const encodingOnFixed: Rule<MapBinding> = {
  code: "NO_EFFECT",
  *check({ direction, name }, { hardware }) {
    if (familyIn(hardware) === "fixed" && direction === "encode" && name !== "default-map") {
      const message = `A CES or CER always encodes with the default map, so encode map ${name} has no effect (QoS guide p.45).`;
      yield { severity: "warning", message, hint: "Remove the binding; the router may refuse it." };
    }
  },
};

export const mapBindingKind: KindWithRules<MapBinding> = {
  key: ({ direction, field, port }) =>
    port
      ? `${field.toUpperCase()} ${direction} binding on ${port}`
      : `global ${field.toUpperCase()} ${direction} binding`,
  isBinding: true,
  port: ({ port }) => port,
  references: (binding) => (asBuiltIn(binding.field, binding.name) ? [] : [mapKey(binding)]),
  // On a port it is a real setting: it takes the port out of the global map (p.94).
  isDefault: ({ name, port }) => name === "default-map" && !port,
  rules: [portDecodingOnFixed, encodingOnFixed, firmwareLacksMaps],

  commands(from, to) {
    const binding = to ?? from;
    if (!binding || from?.name === to?.name) return [];
    const text = `${to ? "" : "no "}qos ${binding.field} ${binding.direction}-policy ${binding.name}`;
    return [{ mode: portMode(binding.port), text, form: forms.mapBinding }];
  },
};

/** p.110 for PCP, the MPLS Guide for EXP. */
export function isOnByDefault(field: HeaderField): boolean {
  return field !== "dscp" || figures.dscpEncodingIsOn.value;
}

export function encodeSwitchKey({ field, port }: Omit<EncodeSwitch, "on">): string {
  return `${field.toUpperCase()} encoding switch on ${port}`;
}

export const encodeSwitchKind: KindWithRules<EncodeSwitch> = {
  key: encodeSwitchKey,
  isBinding: true,
  port: ({ port }) => port,
  isDefault: ({ field, on }) => on === isOnByDefault(field),
  rules: [firmwareLacksMaps],

  // There is no known `no` form: the default comes back by being typed (p.110).
  commands(from, to) {
    const known = to ?? from;
    if (!known) return [];
    const [wasOn, isOn] = [from, to].map((state) => state?.on ?? isOnByDefault(known.field));
    const text = `qos ${known.field} encode-policy ${isOn ? "on" : "off"}`;
    return wasOn === isOn ? [] : [{ mode: portMode(known.port), text, form: forms.encodeSwitch }];
  },
};
