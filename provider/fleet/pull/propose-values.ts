import { type PolicyDraft, valueAt } from "../../../schema/policy/policy-draft.js";
import { isSingle } from "../../../schema/policy/policy-file.js";
import { type Block, blocksOf, writtenEntryOf } from "../../../schema/policy/written-entries.js";
import { type Declaration, describeDeclaration, isRecord } from "../../../schema/resources/declaration.js";
import type { QosObject } from "../../model/object-kind.js";
import { objectsOf } from "../../review/compile.js";
import type { PlannedRouter } from "../planned-router.js";
import { differencesOf } from "./differences.js";
import { isDefault } from "./goal.js";
import { entriesFor, type NewEntry, specUnder } from "./others-qos.js";
import { placeLabelOf } from "./places.js";
import type { Proposal } from "./proposal.js";
import { inexpressible, type Left, leftByVerdict, needsUnmanaged } from "./reasons.js";
import { rewrite } from "./rewrite.js";
import type { Rewritten, Spec } from "./trial.js";
import { Wishes } from "./wishes.js";

export interface Proposed {
  readonly proposals: readonly Proposal[];
  readonly left: readonly Left[];
  /** The objects whose change in the policy is still to be applied. */
  readonly pending: readonly string[];
}

class Proposer implements Proposed {
  readonly proposals: Proposal[] = [];
  readonly left: Left[] = [];
  readonly pending: string[] = [];
  private readonly wishes: Wishes;
  private readonly blocks: readonly Block[];
  private readonly labels: Set<string>;
  /** Others' objects that have no entry yet. Empty unless they are asked for. */
  private readonly wantedOfOthers = new Map<string, QosObject>();

  constructor(
    draft: PolicyDraft,
    private readonly planned: PlannedRouter,
    takesOthers: boolean,
  ) {
    const { device, start, review } = planned;
    const { verdicts, unmanaged } = differencesOf(planned, takesOthers);
    this.blocks = blocksOf(draft, device);
    this.labels = new Set(device.declarations.map(describeDeclaration));
    this.wishes = new Wishes(start.base, review.declared, unmanaged);
    for (const object of takesOthers ? unmanaged : []) this.wantedOfOthers.set(object.key, object);

    for (const [key, verdict] of verdicts) {
      if (verdict === "pull") this.wish(key, takesOthers);
      else if (verdict === "pending") this.pending.push(key);
    }
    this.left.push(...leftByVerdict(verdicts, planned));
    this.joinExistingEntries();
    for (const declaration of device.declarations) this.proposeFor(declaration);
    this.proposeNewEntries();
  }

  private wish(key: string, takesOthers: boolean): void {
    const { wishes } = this;
    const target = wishes.reboundTo(key);
    const keys = [key, ...wishes.followersOf(key)];
    if (target !== undefined && !wishes.isDeclared(target)) {
      if (!takesOthers) return void this.left.push(needsUnmanaged(key, target, this.planned));
      for (const object of wishes.router.qos.pick(keys)) this.wantedOfOthers.set(object.key, object);
    }
    for (const each of keys) wishes.pull(each);
  }

  /** Some settings cannot have an entry of their own: a force beside a declared priority, or a second `statistics`. */
  private joinExistingEntries(): void {
    const { wishes, wantedOfOthers, planned } = this;
    const own = this.blocks.at(-1);
    const ownerOf = ({ section, objects }: NewEntry): string | undefined => {
      const spec = own && isSingle(section) ? valueAt(own.yaml.value, [...own.path, section]) : undefined;
      const single = planned.device.declarations.filter((each) => spec !== undefined && each.spec === spec);
      const overlap = objects.find((object) => isDefault(object) && wishes.isDeclared(object.key));
      return (objectsOf(single, wishes.hardware)[0] ?? overlap)?.key;
    };
    const clashing = entriesFor([...wantedOfOthers.values()], wishes.router).filter((entry) => ownerOf(entry));
    for (const object of clashing.flatMap(({ objects }) =>
      objects.flatMap(({ key }) => wantedOfOthers.get(key) ?? []),
    )) {
      const [owner] = entriesFor([object], wishes.router).flatMap((entry) => ownerOf(entry) ?? []);
      if (owner === undefined) continue;
      wishes.attach(owner, object);
      wantedOfOthers.delete(object.key);
    }
  }

  private proposeFor(declaration: Declaration): void {
    const { wishes, planned } = this;
    const pulled = wishes.keysFor(objectsOf([declaration], wishes.hardware));
    if (pulled.length === 0) return;
    const { block, path, spec } = writtenEntryOf(this.blocks, declaration);
    const about = { subject: describeDeclaration(declaration), position: declaration.locate?.([]) };
    const entries = rewrite(this.withAllRateProfiles(declaration), wishes);
    if (!entries) return void this.left.push(inexpressible(pulled, planned, about));

    const declarations = entries.map((entry) => ({ ...declaration, ...entry }));
    const comeAlong = objectsOf(declarations, wishes.hardware)
      .filter((object) => !isDefault(object) && !wishes.isDeclared(object.key))
      .map(({ key }) => key);
    for (const key of comeAlong) this.wantedOfOthers.delete(key);
    const [first, ...others] = entries.map((entry) => ({ ...entry, spec: withOwnRateProfiles(entry.spec, spec) }));
    const set = [
      [declaration.name, first?.spec] as const,
      ...others.map((entry) => [this.labelFor(declaration, entry), entry.spec] as const),
    ];
    const keys = [...new Set([...pulled, ...comeAlong])];
    this.proposals.push({
      device: planned.device.name,
      keys,
      block,
      edit: { file: block.yaml.file, path, set },
      ...about,
    });
  }

  /** A table's declaration has only the rate profiles that its rows name now. */
  private withAllRateProfiles(declaration: Declaration): Declaration {
    const spec = declaration.spec as Spec;
    if (declaration.type !== "RateLimitTable") return declaration;
    const { block } = writtenEntryOf(this.blocks, declaration);
    // A profile's table may serve a device that lacks this one's other profiles.
    const visible = block.path[0] === "profiles" ? [block] : this.blocks;
    const groups = [
      ...visible.map(({ yaml, path }) => valueAt(yaml.value, [...path, "rateProfiles"])),
      spec.rateProfiles,
    ];
    const rateProfiles = Object.fromEntries(groups.flatMap((group) => (isRecord(group) ? Object.entries(group) : [])));
    return { ...declaration, spec: { ...spec, rateProfiles } };
  }

  private proposeNewEntries(): void {
    const { wantedOfOthers, planned, wishes } = this;
    const block = this.blocks.at(-1);
    if (!block || wantedOfOthers.size === 0) return;
    for (const { section, declaration, objects } of entriesFor([...wantedOfOthers.values()], wishes.router)) {
      const keys = objects.map(({ key }) => key).filter((key) => wantedOfOthers.delete(key));
      const label = isSingle(section) ? section : this.freeLabel(declaration, declaration.name);
      const path = isSingle(section) ? block.path : [...block.path, section];
      const edit = {
        file: block.yaml.file,
        path,
        set: [[label, specUnder(label, declaration, wishes.router)] as const],
      };
      this.proposals.push({ device: planned.device.name, keys, block, edit, position: planned.device.locate([]) });
    }
    if (wantedOfOthers.size > 0) this.left.push(inexpressible([...wantedOfOthers.keys()], planned));
  }

  private labelFor(original: Declaration, { name, spec }: Rewritten): string {
    return this.freeLabel(original, name ?? [original.name, placeLabelOf(spec)].filter(Boolean).join("-"));
  }

  private freeLabel(declaration: Declaration, wish: string): string {
    const described = (name: string): string => describeDeclaration({ ...declaration, name });
    let label = wish;
    for (let number = 2; this.labels.has(described(label)); number += 1) label = `${wish}-${number}`;
    this.labels.add(described(label));
    return label;
  }
}

function withOwnRateProfiles(spec: Spec, written: unknown): Spec {
  const { rateProfiles, ...rest } = spec;
  const own = isRecord(written) ? written.rateProfiles : undefined;
  return own === undefined ? rest : { ...spec, rateProfiles: own };
}

/** The edits that would give one device's entries the values that its router has. */
export function proposeValues(draft: PolicyDraft, planned: PlannedRouter, takesOthers: boolean): Proposed {
  return new Proposer(draft, planned, takesOthers);
}
