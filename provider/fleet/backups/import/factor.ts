import { isSingle, type Profile, type Section, sections } from "../../../../schema/policy/policy-file.js";
import type { Difference } from "../../api/import-fleet.js";
import { type Cluster, clustersOf } from "./clusters.js";
import { differencesOf } from "./differences.js";
import { type FileNames, profileName } from "./names.js";
import { overrideOf, type Values } from "./overrides.js";
import { entriesIn, findShared } from "./parts.js";
import { homesOf, rateProfilesOf, withNamedRows } from "./rate-profiles.js";
import type { Router } from "./routers.js";

export interface Factored {
  readonly profiles: readonly { readonly name: string; readonly devices: readonly string[]; readonly qos: Values }[];
  /** By device, what it says beside its profiles. */
  readonly own: ReadonlyMap<string, Values>;
  readonly differences: readonly Difference[];
}

/** A profile's or a device's QoS, with the sections in their usual order. */
function qosOf(entriesOf: (section: Section) => Values, rateProfiles: readonly (readonly [string, unknown])[]): Values {
  const filled = (Object.keys(sections) as Section[]).flatMap((section): [string, unknown][] => {
    const entries = entriesOf(section);
    const own: [string, unknown][] = isSingle(section) ? Object.entries(entries) : [[section, entries]];
    const hasRateProfiles = section === "rateLimitTables" && rateProfiles.length > 0;
    return [
      ...(hasRateProfiles ? [["rateProfiles", Object.fromEntries(rateProfiles)] satisfies [string, unknown]] : []),
      ...(Object.keys(entries).length > 0 ? own : []),
    ];
  });
  return Object.fromEntries(filled);
}

function entriesOfAll(clusters: readonly Cluster[], section: Section): Values {
  const shared = clusters.flatMap((cluster) => cluster.shared.filter(({ part }) => part.section === section));
  return Object.fromEntries(shared.flatMap(({ base }) => Object.entries(base)));
}

/** Moves what routers share into profiles, and leaves each with what it adds, overrides or takes away. */
export function factor(routers: readonly Router[], names: FileNames): Factored {
  const rateProfiles = rateProfilesOf(routers.map(({ qos }) => qos));
  const fleet = new Map(routers.map(({ name, qos }) => [name, withNamedRows(qos, rateProfiles)]));
  const clusters = clustersOf(findShared(fleet), fleet.size);
  const homes = homesOf(rateProfiles, fleet, clusters);
  const named = new Map(clusters.map((each, index) => [names.take(profileName(each, routers, index === 0)), each]));

  const profiles = [...named].map(([name, cluster]) => ({
    name,
    devices: [...fleet.keys()].filter((device) => cluster.members.has(device)),
    qos: qosOf(
      (section) => entriesOfAll([cluster], section),
      Object.entries(rateProfiles).filter(([each]) => homes.get(each) === cluster),
    ),
  }));
  const ownOf = (device: string, qos: Profile): Values => {
    const inherited = clusters.filter(({ members }) => members.has(device));
    return qosOf(
      (section) => overrideOf(entriesOfAll(inherited, section), entriesIn(qos, section)),
      Object.entries(qos.rateProfiles ?? {}).filter(([name]) => !homes.get(name)?.members.has(device)),
    );
  };
  return {
    profiles,
    own: new Map([...fleet].map(([device, qos]) => [device, ownOf(device, qos)])),
    differences: differencesOf(named, [...fleet.keys()]),
  };
}
