import { firstFew } from "../../../../schema/values/collections.js";
import type { Port } from "../../../../schema/values/ports.js";
import type { Problem } from "../../../model/rule.js";
import type { Settlement } from "../../../model/settlement.js";
import { DEFAULT_MIN_SPARES } from "../defaults.js";
import { hqosPolicyKey, type NodePolicy } from "../model.js";
import type { SpareGroup } from "./layout.js";
import { describeGroup, MOST_NAMED } from "./model.js";
import type { Pool } from "./pool.js";

/** One warning for all of these groups. A group that is still empty is not low, however small. */
export function lowSpares(
  port: Port,
  groups: readonly SpareGroup[],
  pool: Pool,
  settlement: Settlement,
): Problem | undefined {
  const low = groups.filter((group) => {
    const declared = settlement.declarationOf(hqosPolicyKey(group.policy.name))?.value as NodePolicy | undefined;
    return pool.freeIn(group) < Math.min(declared?.minSpares ?? DEFAULT_MIN_SPARES, group.spares.length);
  });
  if (low.length === 0) return undefined;
  const counts = low.map(
    (group) => `${describeGroup(group.path)} has ${pool.freeIn(group)} of ${group.spares.length} left`,
  );
  return {
    severity: "warning",
    message: `On port ${port}, HQoS spares run low: ${firstFew(counts, MOST_NAMED)}.`,
    hint: "Add spares in a maintenance window, since that unbinds the port for a moment. A group's minSpares sets when this warns.",
  };
}
