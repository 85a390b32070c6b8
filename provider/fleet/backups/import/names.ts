import { familyOf } from "../../../../schema/hardware/catalogue.js";
import type { Cluster } from "./clusters.js";
import { commonest } from "./overrides.js";
import type { Router } from "./routers.js";

/** Windows has these as devices, whatever follows the first dot. A policy's folder is read without Pulumi's files. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d|pulumi)(?=\.|$)/i;
const LONGEST_FILE_NAME = 100;

/** Gives out names that are safe for a file on any system, and that differ in more than case. */
export class FileNames {
  private readonly taken: Set<string>;

  constructor(taken: readonly string[] = []) {
    this.taken = new Set(taken.map((name) => name.toLowerCase()));
  }

  take(wanted: string): string {
    const plain = wanted.replace(/[^\w.-]+/g, "-").slice(0, LONGEST_FILE_NAME);
    const safe = plain.replace(/^[.-]+|[.-]+$/g, "").replace(RESERVED, "$1_") || "router";
    let name = safe;
    for (let number = 2; this.taken.has(name.toLowerCase()); number += 1) name = `${safe}-${number}`;
    this.taken.add(name.toLowerCase());
    return name;
  }
}

/** What a set of routers might be called, the most telling first. */
function traitsOf({ name, group, state: { hardware } }: Router): string[] {
  const words = name.toLowerCase().match(/[a-z]+/g) ?? [];
  const { platform } = hardware;
  const family = platform && (familyOf(platform) === "fixed" ? "ces-cer" : "mlx-xmr");
  return [...(group?.split("/") ?? []), ...words.filter(({ length }) => length > 1), platform, family].flatMap(
    (trait) => trait ?? [],
  );
}

const inKebabCase = (section: string): string => section.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** `common`, or what just these routers have in common, such as `edge`, or else what the profile mostly holds. */
export function profileName({ members, shared }: Cluster, routers: readonly Router[], isFirst: boolean): string {
  if (members.size === routers.length) return "common";
  const traits = routers.map((router) => ({ isMember: members.has(router.name), traits: traitsOf(router) }));
  const marksThem = (trait: string): boolean => traits.every((each) => each.traits.includes(trait) === each.isMember);
  const trait = traits.find(({ isMember }) => isMember)?.traits.find(marksThem);
  if (trait !== undefined) return trait;
  if (isFirst && members.size > routers.length / 2) return "common";
  const [section = ""] = commonest(shared.map(({ part }) => (part.isOfAcls ? "aclPolicers" : part.section)));
  return inKebabCase(section);
}
