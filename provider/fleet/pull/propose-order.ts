// The order of a port's ACL policers is that of their entries. A policer that is typed again moves to the end.
import { partsOf } from "../../../schema/policy/layers/blocks.js";
import type { Layer } from "../../../schema/policy/layers/layer.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import type { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import { objectsOf } from "../../review/compile.js";
import type { PlannedRouter } from "../planned-router.js";
import { arrange, isSameOrder, type Orders, ordersOf, within } from "./orders.js";
import type { Proposal } from "./proposal.js";
import type { Proposed } from "./propose-values.js";
import { type Left, orderConflict, orderInexpressible } from "./reasons.js";

/** The lists whose order is the router's to say, as they should be declared. */
function judge(declared: Orders, planned: PlannedRouter, left: Left[], pending: string[]): Orders {
  const { start, lastApplied, review } = planned;
  const [found, applied] = [start.base, lastApplied].map((side) => ordersOf(side?.qos.objects.values() ?? []));
  const [before, interrupted] = [ordersOf(review.declared), start.recovery?.keys];
  const pulled: Orders = new Map();
  for (const [sequence, keys] of declared) {
    const held = within(found?.get(sequence) ?? [], keys);
    if (isSameOrder(keys, held)) continue;
    // Before the pull, so without the entries that it has just added at the end.
    const [wanted = [], last = []] = [before.get(sequence), applied?.get(sequence)];
    const isMovedByHand = !isSameOrder(last, held);
    const isMovedInPolicy = isMovedByHand ? !isSameOrder(wanted, last) : !isSameOrder(wanted, held);
    if (within(keys, interrupted).length > 0) pending.push(`order of the ${sequence}`);
    else if (!lastApplied || !isMovedInPolicy || isSameOrder(wanted, held)) {
      // One that is still to be applied keeps its place.
      const [isHeld, queue] = [new Set(held), held.toReversed()];
      pulled.set(
        sequence,
        keys.map((key) => (isHeld.has(key) ? (queue.pop() ?? key) : key)),
      );
    } else if (isMovedByHand) left.push(orderConflict(sequence, keys, held, planned));
    else pending.push(`order of the ${sequence}`);
  }
  return pulled;
}

/** `device` is that of `draft`, in which the values have been pulled already. */
export function proposeOrder(draft: PolicyDraft, device: DevicePolicy, planned: PlannedRouter): Proposed {
  const members = device.declarations.flatMap((declaration) =>
    objectsOf([declaration], planned.start.base.hardware).map((object) => ({ object, declaration })),
  );
  const declared = ordersOf(members.map(({ object }) => object));
  const [proposals, left, pending]: [Proposal[], Left[], string[]] = [[], [], []];
  const pulled = judge(declared, planned, left, pending);
  if (pulled.size === 0) return { proposals, left, pending };

  const layout = draft.layoutOf(device);
  const blocks = partsOf(layout.block);
  const declarations = new Map(members.map(({ object, declaration }) => [object.key, declaration]));
  // An entry has the place of its definition, wherever it is overridden.
  const entriesIn = (keys: readonly string[]): { name: string; path: readonly string[]; block?: Layer }[] =>
    keys.flatMap((key) => {
      const declaration = declarations.get(key);
      const [definition] = (declaration && layout.entryOf.get(declaration)?.layers) ?? [];
      if (!declaration || !definition) return [];
      const block = blocks.find(({ level, source }) => level === definition.level && source === definition.source);
      return { name: declaration.name, path: definition.path.slice(0, -1), block };
    });
  const lists = [...declared].map(([sequence, keys]) => ({
    sequence,
    was: entriesIn(keys),
    entries: entriesIn(pulled.get(sequence) ?? keys),
  }));
  // No edit within a profile, or one file of the device, can move an entry past those of another.
  const possible = lists.filter(({ sequence, was, entries }) => {
    const staysInBlocks = entries.every(({ block }, index) => block === was[index]?.block);
    if (!staysInBlocks)
      left.push(
        orderInexpressible(
          sequence,
          entries.map(({ name }) => name),
          planned,
        ),
      );
    return staysInBlocks;
  });
  for (const block of blocks) {
    const own = possible.map(({ sequence, was, entries }) => {
      const [before = [], chain = []] = [was, entries].map((list) => list.filter((each) => each.block === block));
      return {
        sequence,
        first: chain[0],
        names: chain.map(({ name }) => name),
        before: before.map(({ name }) => name),
      };
    });
    const moved = own.filter(({ names, before }) => !isSameOrder(names, before));
    const first = moved[0]?.first;
    if (!first) continue;
    const order = arrange(
      block.source.keys(first.path),
      own.map(({ names }) => names),
    );
    if (!order) {
      left.push(...moved.map(({ sequence, names }) => orderInexpressible(sequence, names, planned)));
      continue;
    }
    proposals.push({
      device: device.name,
      keys: moved.map(({ sequence }) => `order of the ${sequence}`),
      orders: new Map(moved.map(({ sequence }) => [sequence, pulled.get(sequence) ?? []])),
      edits: [{ source: block.source, level: block.level, edit: { file: block.source.file, path: first.path, order } }],
      position: block.source.locate(first.path),
    });
  }
  return { proposals, left, pending };
}
