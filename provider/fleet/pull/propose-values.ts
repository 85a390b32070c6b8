import type { Entry } from "../../../schema/policy/layers/entries.js";
import { inherits } from "../../../schema/policy/layers/layer.js";
import { type DeviceLayout, homeOf } from "../../../schema/policy/layers/layout.js";
import type { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import { isSingle } from "../../../schema/policy/policy-file.js";
import { servicesOf } from "../../../schema/policy/services/device-services.js";
import { withoutDescription } from "../../../schema/policy/descriptions.js";
import { type Declaration, describeDeclaration, isRecord } from "../../../schema/resources/declaration.js";
import type { QosObject } from "../../model/object-kind.js";
import { objectsOf } from "../../review/compile.js";
import type { PlannedRouter } from "../planned-router.js";
import { differencesOf } from "./differences.js";
import { editsFor, type NamedSpec } from "./entry-edits.js";
import { isDefault } from "./goal.js";
import { entriesFor, type NewEntry, specUnder } from "./others-qos.js";
import { placeLabelOf } from "./places.js";
import type { Proposal } from "./proposal.js";
import { proposeService } from "./propose-service.js";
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
  private readonly layout: DeviceLayout;
  private readonly labels: Set<string>;
  /** Others' objects that have no entry yet. Empty unless they are asked for. */
  private readonly wantedOfOthers = new Map<string, QosObject>();

  constructor(
    private readonly draft: PolicyDraft,
    private readonly planned: PlannedRouter,
    takesOthers: boolean,
  ) {
    const { device, start, review } = planned;
    const { verdicts, unmanaged } = differencesOf(planned, takesOthers);
    this.layout = draft.layoutOf(device);
    this.labels = new Set(this.layout.entries.map(({ section, name }) => `${section} ${name}`));
    this.wishes = new Wishes(start.base, review.declared, unmanaged);
    for (const object of takesOthers ? unmanaged : []) this.wantedOfOthers.set(object.key, object);

    for (const [key, verdict] of verdicts) {
      if (verdict === "pull") this.wish(key, takesOthers);
      else if (verdict === "pending") this.pending.push(key);
    }
    this.left.push(...leftByVerdict(verdicts, planned));
    this.joinExistingEntries();
    for (const [declaration, entry] of this.layout.entryOf) this.proposeFor(declaration, entry);
    this.proposeForServices();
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
    const { wishes, wantedOfOthers, layout } = this;
    const isOwn = ({ layers }: Entry): boolean => layers.some(({ level }) => level === layout.block);
    const ownSingles = [...layout.entryOf].filter(([, entry]) => isSingle(entry.section) && isOwn(entry));
    const ownerOf = ({ section, objects }: NewEntry): string | undefined => {
      const single = ownSingles.flatMap(([declaration, entry]) => (entry.section === section ? declaration : []));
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

  private proposeFor(declaration: Declaration, written: Entry): void {
    const { wishes, planned } = this;
    const pulled = wishes.keysFor(objectsOf([declaration], wishes.hardware));
    if (pulled.length === 0) return;
    const about = { subject: describeDeclaration(declaration), position: declaration.locate?.([]) };
    const complete = this.withAllRateProfiles(declaration, written);
    const entries = rewrite(complete, wishes);
    if (!entries) return void this.left.push(inexpressible(pulled, planned, about));

    const declarations = entries.map((entry) => ({ ...declaration, ...entry }));
    const comeAlong = objectsOf(declarations, wishes.hardware)
      .filter((object) => !isDefault(object) && !wishes.isDeclared(object.key))
      .map(({ key }) => key);
    for (const key of comeAlong) this.wantedOfOthers.delete(key);
    const [first, ...others] = entries.map((entry) => ({
      ...entry,
      spec: withOwnRateProfiles(entry.spec, written.spec),
    }));
    const splitOff = others.map((entry): NamedSpec => [this.labelFor(written, entry), entry.spec]);
    const subject = { declaration: complete, entry: written, device: this.layout.block, hardware: wishes.hardware };
    const keys = [...new Set([...pulled, ...comeAlong])];
    this.proposals.push({ device: planned.device.name, keys, ...editsFor(subject, first?.spec, splitOff), ...about });
  }

  private proposeForServices(): void {
    const { wishes, planned } = this;
    for (const service of servicesOf(planned.device)) {
      const objects = objectsOf([service], wishes.hardware);
      const [keys, goal] = [wishes.keysFor(objects), wishes.goalFor(objects)];
      if (!goal) continue;
      const outcome = proposeService(this.draft, planned, service, keys, goal);
      if ("proposal" in outcome) this.proposals.push(outcome.proposal);
      else if ("left" in outcome) this.left.push(outcome.left);
      else this.pending.push(...keys);
    }
  }

  /** A table's declaration has only the rate profiles that its rows name now. */
  private withAllRateProfiles(declaration: Declaration, { layers }: Entry): Declaration {
    if (declaration.type !== "RateLimitTable") return declaration;
    const spec = declaration.spec as Spec;
    // A profile's table may serve a device that lacks this one's other profiles.
    const isVisible = ({ layers: [definition] }: Entry): boolean =>
      definition !== undefined &&
      layers.some((layer) => layer.level === definition.level || inherits(layer, definition));
    const shared = this.layout.entries
      .filter((entry) => entry.section === "rateProfiles" && entry.spec !== undefined && isVisible(entry))
      .map(({ name, spec: meter }) => [name, withoutDescription(meter)] as const);
    const rateProfiles = { ...Object.fromEntries(shared), ...(isRecord(spec.rateProfiles) && spec.rateProfiles) };
    return { ...declaration, spec: { ...spec, rateProfiles } };
  }

  private proposeNewEntries(): void {
    const { wantedOfOthers, planned, wishes } = this;
    if (wantedOfOthers.size === 0) return;
    for (const { section, declaration, objects } of entriesFor([...wantedOfOthers.values()], wishes.router)) {
      const keys = objects.map(({ key }) => key).filter((key) => wantedOfOthers.delete(key));
      const label = isSingle(section) ? section : this.freeLabel(section, declaration.name);
      const { level, source, path } = homeOf(this.layout.block, section);
      const set = [[label, specUnder(label, declaration, wishes.router)] as const];
      const edit = { file: source.file, path: isSingle(section) ? path : [...path, section], set };
      const position = planned.device.locate([]);
      this.proposals.push({ device: planned.device.name, keys, edits: [{ edit, source, level }], position });
    }
    if (wantedOfOthers.size > 0) this.left.push(inexpressible([...wantedOfOthers.keys()], planned));
  }

  private labelFor(original: Entry, { name, spec }: Rewritten): string {
    return this.freeLabel(original.section, name ?? [original.name, placeLabelOf(spec)].filter(Boolean).join("-"));
  }

  private freeLabel(section: string, wish: string): string {
    const described = (name: string): string => `${section} ${name}`;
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
