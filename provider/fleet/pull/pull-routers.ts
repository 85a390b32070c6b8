import type { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import { objectsOf } from "../../review/compile.js";
import type { PlannedRouter } from "../planned-router.js";
import { differencesOf } from "./differences.js";
import { proposeOrder } from "./propose-order.js";
import { type Proposed, proposeValues } from "./propose-values.js";
import { type Left, whileBusy } from "./reasons.js";
import { type Settled, settle } from "./settle.js";

export interface RouterPull {
  readonly name: string;
  readonly pulled: readonly string[];
  readonly left: readonly Left[];
  readonly pending: readonly string[];
  readonly unmanaged: readonly string[];
}

interface Stage extends Settled {
  readonly proposed: ReadonlyMap<PlannedRouter, Proposed>;
}

const isBusy = ({ start }: PlannedRouter): boolean => start.warnings.some(({ code }) => code === "ROUTER_BUSY");

/** Edits the draft: first the values, and then the order of the entries that this gives. */
export function pullRouters(
  start: PolicyDraft,
  plans: readonly PlannedRouter[],
  takesOthers: boolean,
): { draft: PolicyDraft; routers: RouterPull[] } {
  const idle = plans.filter((planned) => !isBusy(planned));
  const states = new Map(idle.map(({ device, start: { base } }) => [device.name, base]));
  const stage = (draft: PolicyDraft, propose: (planned: PlannedRouter) => Proposed): Stage => {
    const proposed = new Map(idle.map((planned) => [planned, propose(planned)]));
    return {
      proposed,
      ...settle(
        draft,
        [...proposed.values()].flatMap(({ proposals }) => proposals),
        states,
      ),
    };
  };
  const values = stage(start, (planned) => proposeValues(start, planned, takesOthers));
  const devices = new Map(values.draft.policy.devices.map((device) => [device.name, device]));
  const deviceOf = ({ device }: PlannedRouter): PlannedRouter["device"] => devices.get(device.name) ?? device;
  const order = stage(values.draft, (planned) => proposeOrder(values.draft, deviceOf(planned), planned));

  const routers = plans.map((planned): RouterPull => {
    const { name } = planned.device;
    if (isBusy(planned)) return { name, pulled: [], left: [whileBusy(planned)], pending: [], unmanaged: [] };
    const stages = [values, order];
    const pulled = new Set(
      stages.flatMap(({ made }) => made.flatMap(({ device, keys }) => (device === name ? keys : []))),
    );
    // A node that was cut out of its tree may have left its policies on the router.
    const declared = new Set(
      objectsOf(deviceOf(planned).declarations, planned.start.base.hardware).map(({ key }) => key),
    );
    const dropped = planned.review.declared.map(({ key }) => key).filter((key) => !declared.has(key));
    const orphans = planned.start.base.qos.pick(dropped).map(({ key }) => key);
    const [toRemove, toLeave] = planned.lastApplied ? [orphans, []] : [[], orphans];
    return {
      name,
      pulled: [...pulled],
      left: stages.flatMap(({ proposed, left }) => [
        ...(proposed.get(planned)?.left ?? []),
        ...left.filter(({ diagnostic }) => diagnostic.device === name),
      ]),
      pending: [...stages.flatMap(({ proposed }) => proposed.get(planned)?.pending ?? []), ...toRemove],
      unmanaged: [
        ...differencesOf(planned, false).unmanaged.flatMap(({ key }) => (pulled.has(key) ? [] : key)),
        ...toLeave,
      ],
    };
  });
  return { draft: order.draft, routers };
}
