import { forms } from "../../../schema/resources/command-forms.js";
import { findLineCard, layoutOf } from "../../../schema/hardware/catalogue.js";
import { limits } from "../../../schema/resources/limits.js";
import type { BufferPoolsSpec } from "../../../schema/resources/queueing.js";
import { hasValues } from "../../../schema/values/collections.js";
import type { ResourceType } from "../../model/feature.js";
import type { Problem } from "../../model/rule.js";
import type { Hardware } from "../../model/hardware.js";
import { GLOBAL_SCOPE } from "../../model/scope.js";
import { type Setting, settingKind } from "../../model/setting.js";

const POOLS = ["gold", "bronze"] as const;
type Pool = (typeof POOLS)[number];

/** Each pool's limit is also its default (p.163). */
const poolLimits = { gold: limits.goldPool, bronze: limits.bronzePool };
const PRIORITIES = [0, 1, 2, 3, 4, 5, 6, 7];

/** The default pool of each priority (p.160). */
const defaultPool = (priority: number): Pool => (priority === 7 ? "gold" : "bronze");

function* noModuleHasPools({ modules }: Hardware): Iterable<Problem> {
  const cards = [...(modules?.values() ?? [])].map(findLineCard);
  if (!modules || cards.some((card) => !card || ["8x10", "2x100"].includes(layoutOf(card)))) return;
  const message =
    "Buffer pools are documented for 8x10G and 2x100G modules, and the router has neither (QoS guide p.159).";
  yield { severity: "warning", message, hint: "Remove it; the router may refuse it." };
}

interface PoolSize extends Setting {
  readonly pool: Pool;
  readonly percent: number;
}

export const poolSizeKind = settingKind<PoolSize>({
  key: ({ pool }) => `size of the ${pool} buffer pool`,
  isDefault: ({ pool, percent }) => percent === poolLimits[pool].max,
  rules: [{ code: "UNSUPPORTED_MODULE", check: (_, { hardware }) => noModuleHasPools(hardware) }],
  line: ({ pool, percent }) => `qos buffer-pool ${pool} ${percent}`,
  form: () => forms.bufferPool,
  read(words, scope) {
    if (scope.kind !== "global" || !words.takeAll(["qos", "buffer-pool"])) return undefined;
    const pool = words.oneOf(POOLS);
    return { scope, pool, percent: words.within(poolLimits[pool]) };
  },
});

interface PoolChoice extends Setting {
  readonly priority: number;
  readonly pool: Pool;
}

export const poolChoiceKind = settingKind<PoolChoice>({
  key: ({ priority }) => `buffer pool of priority ${priority}`,
  isDefault: ({ priority, pool }) => pool === defaultPool(priority),
  rules: [{ code: "UNSUPPORTED_MODULE", check: (_, { hardware }) => noModuleHasPools(hardware) }],
  line: ({ priority, pool }) => `qos queue-type ${priority} buffer-pool ${pool}`,
  form: () => forms.poolOfQueue,
  read(words, scope) {
    if (scope.kind !== "global" || !words.takeAll(["qos", "queue-type"])) return undefined;
    const priority = words.within(limits.queueType);
    return words.take("buffer-pool", 3) ? { scope, priority, pool: words.oneOf(POOLS) } : undefined;
  },
});

export const bufferPoolsResource: ResourceType<BufferPoolsSpec> = {
  name: "BufferPools",

  compile(spec, out) {
    out.atLeastOne(spec, [...POOLS, "goldPriorities"]);
    for (const pool of POOLS) {
      const percent = spec[pool];
      if (percent !== undefined) out.add(poolSizeKind, { scope: GLOBAL_SCOPE, pool, percent }, [pool]);
    }
    for (const priority of spec.goldPriorities ? PRIORITIES : []) {
      const pool = spec.goldPriorities?.includes(priority) ? "gold" : "bronze";
      out.add(poolChoiceKind, { scope: GLOBAL_SCOPE, priority, pool }, ["goldPriorities"]);
    }
  },

  import({ qos }) {
    const moved = new Map(qos.all(poolChoiceKind).map(({ priority, pool }) => [priority, pool]));
    const gold = PRIORITIES.filter((priority) => (moved.get(priority) ?? defaultPool(priority)) === "gold");
    const sizes = Object.fromEntries(qos.all(poolSizeKind).map(({ pool, percent }) => [pool, percent]));
    const spec = { ...sizes, goldPriorities: moved.size > 0 ? gold : undefined };
    return hasValues(spec) ? [{ name: "pools", spec }] : [];
  },
};
