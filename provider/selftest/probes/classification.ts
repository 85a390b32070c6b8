import type { PortClassificationSpec, TosPolicySpec } from "../../../schema/resources/classification.js";
import { type FormName, NAME, type Probe, probe } from "../probe.js";

function classify(name: string, form: FormName, ...stages: Omit<PortClassificationSpec, "ports">[]): Probe {
  return probe(name, [form], ({ ports }) =>
    stages.map((stage) => ({ portClassifications: { [NAME]: { ports, ...stage } } })),
  );
}

function tos(name: string, form: FormName, ...stages: TosPolicySpec[]): Probe {
  return probe(name, [form], ({ ports }) => stages.map((stage) => ({ tosPolicies: { [NAME]: { ports, ...stage } } })));
}

const tableEndingIn = (last: number): number[] => [0, 8, 16, 24, 32, 40, 48, last];

export const classificationProbes: readonly Probe[] = [
  classify("port priority", "portPriority", { priority: 3 }, { priority: 5, forcePriority: true }),
  classify(
    "drop precedence",
    "dropPrecedence",
    { dropPrecedence: 1 },
    { dropPrecedence: 3, forceDropPrecedence: true },
  ),
  classify("dscp force", "fieldForce", { force: ["dscp"] }),
  classify("pcp force", "fieldForce", { force: ["pcp"] }),
  classify("exp force", "expForce", { force: ["exp"] }),
  classify("DEI", "useDei", { useDei: true }),
  classify("customer PCP", "decodeCvlanPcp", { decodeCvlanPcp: true }),
  probe(
    "VLAN priority",
    ["vlanPriority"],
    ({ vlan }) => [1, 2].map((priority) => ({ vlanPriorities: { [NAME]: { vlans: [vlan], priority } } })),
    { needs: ["vlan"] },
  ),
  probe("VLAN force", ["vlanForce"], ({ vlan }) => [{ vlanPriorities: { [NAME]: { vlans: [vlan], force: true } } }], {
    needs: ["vlan"],
  }),
  tos("qos-tos trust", "tosTrust", { trust: "dscp" }, { trust: "ip-prec" }, { trust: "cos" }),
  tos("qos-tos mark", "tosMark", { mark: "dscp" }, { mark: "cos" }),
  probe("qos-tos on a VE", ["tosTrust"], ({ ve }) => [{ tosPolicies: { [NAME]: { ves: [ve], trust: "dscp" } } }], {
    needs: ["ve"],
  }),
  probe("CoS table", ["tosTable"], () => [57, 58].map((last) => ({ tosMaps: { cosDscp: tableEndingIn(last) } }))),
  probe("IP precedence table", ["tosTable"], () => [{ tosMaps: { ipPrecDscp: tableEndingIn(57) } }]),
  probe("DSCP rewrite", ["tosRewrite"], () =>
    [2, 3].map((value) => ({ tosMaps: { dscpDscp: [{ match: [1], value }] } })),
  ),
];

const TABLES = [
  [1, 9, 17, 25, 33, 41, 49, 59],
  [2, 11, 19, 27, 35, 43, 51, 60],
];

function tosOnVe(name: string, form: FormName, ...stages: TosPolicySpec[]): Probe {
  return probe(
    name,
    [form],
    ({ ve }) => stages.map((stage) => ({ tosPolicies: { [NAME]: { ves: [ve], ...stage } } })),
    {
      needs: ["ve"],
    },
  );
}

export const classificationVariants: readonly Probe[] = [
  tosOnVe("other trust on a VE", "tosTrust", { trust: "ip-prec" }, { trust: "cos" }),
  tosOnVe("qos-tos mark on a VE", "tosMark", { mark: "dscp" }, { mark: "cos" }),
  probe("whole CoS table", ["tosTable"], () => TABLES.map((cosDscp) => ({ tosMaps: { cosDscp } }))),
  probe("whole IP precedence table", ["tosTable"], () => TABLES.map((ipPrecDscp) => ({ tosMaps: { ipPrecDscp } }))),
  probe("DSCP rewrite of two values", ["tosRewrite"], () => [{ tosMaps: { dscpDscp: [{ match: [5, 7], value: 4 }] } }]),
];
