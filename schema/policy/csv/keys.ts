import type { ServiceColumnsSpec } from "./source-spec.js";

export type ColumnKey = keyof ServiceColumnsSpec;

interface KeyTraits {
  readonly kind: "id" | "name" | "text" | "port" | "number" | "date";
  readonly isRequired?: true;
  /** Headings that can mean nothing else. */
  readonly aliases?: readonly string[];
  /** Headings that may mean this key. They are matched as lower-case words with one space between them. */
  readonly lookalike?: RegExp;
}

const TEMPORARY = String.raw`\b(?:te?mp|temporary|boost|promo|trial) ?`;

/** How each key of a row is found and read. A heading that looks like several keys counts for the first. */
export const keyTraits: Readonly<Record<ColumnKey, KeyTraits>> = {
  id: { kind: "id", isRequired: true },
  device: { kind: "name", isRequired: true },
  port: { kind: "port", isRequired: true },
  tariff: { kind: "name", isRequired: true },
  innerVlan: {
    kind: "number",
    aliases: ["inner VLAN ID", "inner VID"],
    lookalike: /\binner|\b(?:c|ce|cust|customer|second|2nd) ?(?:vlan|vid)|\bc ?tag|vlan ?2\b|^q ?in ?q$/,
  },
  vlan: {
    kind: "number",
    aliases: ["VLAN ID", "VID"],
    lookalike: /v ?lan|\bs?vid\b|\b(?:s|outer) ?tag|^(?:tag|outer)$|dot1q|802 ?1q/,
  },
  isid: { kind: "number", lookalike: /\bi ?sid\b/ },
  group: { kind: "name", lookalike: /\b(?:h ?qos|qos|queue|scheduler|spare) ?group|^group (?:name|path)$/ },
  temporaryTariff: { kind: "name", lookalike: new RegExp(`${TEMPORARY}(?:tarif|plan|product)`) },
  temporaryUntil: { kind: "date", lookalike: new RegExp(`${TEMPORARY}(?:until|till|end|expir|date|to$)`) },
  customer: { kind: "text", lookalike: /^(?:customer|cust|client|tenant)(?: ?name)?$/ },
  description: { kind: "text", lookalike: /^descr?$/ },
};

export const columnKeys = Object.keys(keyTraits) as ColumnKey[];

export const requiredKeys = columnKeys.filter((key) => keyTraits[key].isRequired);
