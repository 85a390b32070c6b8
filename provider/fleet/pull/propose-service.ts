// What a customer has bought is not pull's to invent. So it edits neither a tariff nor a CSV file.
import type { PolicyDraft } from "../../../schema/policy/policy-draft.js";
import type { ServiceDeclaration } from "../../../schema/policy/services/device-services.js";
import { describeDeclaration, isRecord } from "../../../schema/resources/declaration.js";
import type { PlannedRouter } from "../planned-router.js";
import type { Goal } from "./goal.js";
import type { Proposal } from "./proposal.js";
import type { Left } from "./reasons.js";
import { serviceChanged, serviceGone } from "./service-reasons.js";
import { Trial } from "./trial.js";

export type ServiceOutcome = { readonly proposal: Proposal } | { readonly left: Left } | { readonly isPending: true };

/** The tariffs under which the service would be exactly what the router has. */
function fittingTariffs({ files }: PolicyDraft, service: ServiceDeclaration, goal: Goal): string[] {
  const trial = new Trial(service, goal);
  return files.flatMap(({ yaml }) => {
    const tariffs = yaml.valueAt(["tariffs"]);
    return Object.entries(isRecord(tariffs) ? tariffs : {}).flatMap(([tariff, terms]) =>
      trial.fits({ spec: { ...service.spec, tariff, terms } }) ? tariff : [],
    );
  });
}

/** `keys` are those of the service's objects that were changed by hand. */
export function proposeService(
  draft: PolicyDraft,
  planned: PlannedRouter,
  service: ServiceDeclaration,
  keys: readonly string[],
  goal: Goal,
): ServiceOutcome {
  const { name: id, spec } = service;
  const tariffs = fittingTariffs(draft, service, goal);
  // Without a state, a temporary tariff that is yet to be taken back looks like a hand change.
  if (!planned.lastApplied && spec.ended && tariffs.includes(spec.ended.tariff)) return { isPending: true };

  const source = draft.files.find(({ yaml }) => yaml.valueAt(["services", id]) !== undefined)?.yaml;
  const about = { device: planned.device.name, subject: describeDeclaration(service), position: service.locate?.([]) };
  const proposal = (path: string[], key: string, value?: string): ServiceOutcome | undefined =>
    source && {
      proposal: { ...about, keys, edits: [{ source, edit: { file: source.file, path, set: [[key, value]] } }] },
    };
  const facts = { keys, about, tariffs, isInCsv: !source, spec };

  if (goal.wanted.length === 0) {
    // With a tariff that limits nothing, the customer may as well have been upgraded.
    return (tariffs.length === 0 ? proposal(["services"], id) : undefined) ?? { left: serviceGone(facts) };
  }
  const isClear = tariffs.length === 1 && !spec.temporary;
  return (
    (isClear ? proposal(["services", id], "tariff", tariffs[0]) : undefined) ?? { left: serviceChanged(facts, planned) }
  );
}
