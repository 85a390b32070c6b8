import { groupBy } from "../../../../schema/values/collections.js";
import type { Policer } from "../policer.js";
import { carryOut, type Edit, isIdle, isOfMember, isOfPolicer, isPending } from "./edits.js";
import { isValid, type Move, moveAlone, moveAround } from "./move.js";

interface Concessions {
  /** A VLAN may be in a group that is on a port where the VLAN neither was nor will be in it. Never at rate 0. */
  readonly strays: boolean;
  /** A VLAN may get its new policer before it loses the old. The router may refuse that, so it is the last choice. */
  readonly overlaps: boolean;
}

const NONE: Concessions = { strays: false, overlaps: false };
const CONCESSIONS: readonly Concessions[] = [
  NONE,
  { strays: true, overlaps: false },
  { strays: false, overlaps: true },
  { strays: true, overlaps: true },
];

/** Edits that wait for each other are tried this often before the next concession, which keeps planning linear. */
const MOST_ROUNDS = 12;

/** The policers that would meter a VLAN that is none of theirs. */
function strayPolicers(move: Move): Policer[] {
  return [...groupBy(move, ({ group }) => group)].flatMap(([{ unbinds, leaves }, edits]) => {
    const [ofPolicers, ofMembers] = [edits.filter(isOfPolicer), edits.filter(isOfMember)];
    const hasJoins = ofMembers.some(({ isGain }) => isGain);
    const keepsLeavers = leaves.size > ofMembers.filter(({ isGain }) => !isGain).length;
    return [
      ...(hasJoins ? [...unbinds].filter((edit) => !ofPolicers.includes(edit)) : []),
      ...(keepsLeavers ? ofPolicers.filter(({ isGain }) => isGain) : []),
    ].map(({ policer }) => policer);
  });
}

/** What is best tried at once: a group's last leaver, who can go now, and its other policers while it is small. */
function sequelsOf(edit: Edit): Edit[] {
  const { group, isGain } = edit;
  if (!group || !isGain) return [];
  if (isOfMember(edit)) return group.members.size === 2 ? [...group.leaves] : [];
  return group.bindings === 1 ? [...group.binds].filter(({ handovers }) => handovers.size > 0) : [];
}

class Schedule {
  readonly moves: Move[] = [];

  constructor(private readonly blocks: (policer: Policer) => boolean) {}

  /** Gives the edits that are left. */
  round(edits: readonly Edit[], concessions: Concessions): Edit[] {
    for (const edit of edits) {
      const seeds = [edit];
      for (let seed; (seed = seeds.pop());) {
        const move = seed.isDone || isIdle(seed) ? undefined : this.find(seed, concessions);
        if (move) seeds.push(...this.make(move));
      }
    }
    return edits.filter(({ isDone }) => !isDone);
  }

  /** Where a full port or a rate of 0 leaves no good order. */
  force(edits: readonly Edit[]): void {
    for (const edit of edits) {
      if (!edit.isGain || edit.isDone || isIdle(edit)) continue;
      const [inTheWay] = isOfPolicer(edit) && edit.pool?.room === 0 ? edit.pool.removals : [];
      if (inTheWay) this.make([inTheWay]);
      this.make(moveAlone(edit));
    }
    for (const edit of edits) if (!edit.isDone && !isIdle(edit)) this.make([edit]);
  }

  private find(seed: Edit, { strays, overlaps }: Concessions): Move | undefined {
    // Nearly every edit of a large plan concerns no other.
    if (isOfPolicer(seed) && !seed.group && seed.handovers.size === 0 && !(seed.isGain && seed.pool?.room === 0))
      return [seed];
    const ifAllowed = (move: Move | undefined): Move | undefined =>
      move && isValid(move) && strayPolicers(move).every((policer) => strays && !this.blocks(policer))
        ? move
        : undefined;
    return (
      (overlaps && seed.isGain ? ifAllowed(moveAlone(seed)) : undefined) ??
      ifAllowed(moveAround(seed, "group")) ??
      ifAllowed(moveAround(seed, "member"))
    );
  }

  private make(move: Move): Edit[] {
    // A fresh group's members are part of its definition, which comes before all moves.
    const typed = move.filter((edit) => !(isOfMember(edit) && edit.group.isFresh));
    this.moves.push(...typed.filter(isIdle).map((edit) => [edit]));
    this.moves.push(typed.filter((edit) => !isIdle(edit)));
    return move.flatMap((edit) => {
      carryOut(edit);
      return sequelsOf(edit);
    });
  }
}

/** Puts the edits in order. Those of a group that ends up without a policer are left undone. */
export function schedule(edits: readonly Edit[], blocks: (policer: Policer) => boolean): Move[] {
  const schedule = new Schedule(blocks);
  const isFree = ({ handovers }: Edit): boolean => ![...handovers].some(isPending);
  const staysBound = ({ group }: Edit): boolean => group !== undefined && group.bindings > group.unbinds.size;
  // These first, so that a port is not left for a group's members, and a full one has room.
  schedule.round(
    edits.filter((edit) => isOfMember(edit) && staysBound(edit) && isFree(edit)),
    NONE,
  );
  schedule.round(
    edits.filter((edit) => isOfPolicer(edit) && !edit.isGain && isFree(edit)),
    NONE,
  );

  let left = edits;
  for (const concessions of CONCESSIONS) {
    for (let [round, before] = [0, Infinity]; round < MOST_ROUNDS && left.length < before; round++) {
      before = left.length;
      left = schedule.round(left, concessions);
    }
  }
  schedule.force(left);
  return schedule.moves;
}
