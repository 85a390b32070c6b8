import {
  type Policer,
  policerKind,
  policerStep,
  policyMapKey,
  policyMapKind,
  vlanGroupKey,
} from "../../features/policing/index.js";
import type { RouterState } from "../../model/router.js";
import { cappedAt, type Rates, roundedDown, type Source, sumOf } from "./limit.js";

/** A map that is missing or empty limits nothing. `users` are the objects that put the traffic through it. */
export function ratesOfMap({ qos, hardware }: RouterState, name: string, users: readonly Source[]): Rates {
  const key = policyMapKey(name);
  const { committed, excess } = qos.get(policyMapKind, key) ?? {};
  if (!committed) return {};
  const amounts = [committed, excess ?? []].flat().map(({ rate }) => roundedDown(rate, policerStep(hardware)));
  return {
    committed: { ...sumOf(amounts.slice(0, 1)), sources: [...users, { key, field: "cir" }] },
    peak: { ...sumOf(amounts), sources: [...users, { key, field: excess ? "eir" : "cir" }] },
  };
}

export function ratesOfPolicer(router: RouterState, policer: Policer): Rates {
  const { meter, vlanGroup } = policer;
  const sources = [
    { key: policerKind.key(policer), field: meter.kind === "direct" ? "rate" : "reference" },
    ...(vlanGroup === undefined ? [] : [{ key: vlanGroupKey(vlanGroup), field: "vlans" }]),
  ];
  if (meter.kind === "shared") return ratesOfMap(router, meter.policyMap, sources);
  return cappedAt(roundedDown(meter.rate, policerStep(router.hardware)), ...sources);
}
