import type { Difference, ImportFleetResult } from "../../../provider/engine.js";
import { firstFew } from "../../../schema/values/collections.js";
import type { Verbosity } from "../../output/output.js";
import { capped } from "../../output/plan-text.js";
import { count, indented } from "../../output/text-layout.js";

const MOST_NAMED = 5;

/** `policy map GOLD: 11 routers agree; pe3 has 120Mbps` */
function describeDifference({ subject, agreeing, differing }: Difference, most: number): string {
  const others = differing.map(({ devices, has }) => {
    const [have, lack] = devices.length === 1 ? ["has", "lacks"] : ["have", "lack"];
    return `${firstFew(devices, most)} ${has === undefined ? `${lack} it` : `${have} ${has}`}`;
  });
  const more = differing.slice(most).flatMap(({ devices }) => devices).length;
  const agreement = agreeing.length > 1 ? `${agreeing.length} routers agree` : "no two routers agree in full";
  return `${subject}: ${[agreement, ...others.slice(0, most), ...(more > 0 ? [`${more} more differ`] : [])].join("; ")}`;
}

export function importAsText(
  { files, devices, profiles, differences, failed }: ImportFleetResult,
  folders: { readonly source: string; readonly out: string },
  verbosity: Verbosity,
): string[] {
  const most = verbosity === "verbose" ? Infinity : MOST_NAMED;
  const part = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [title, ...indented(lines), ""] : [];
  const usersOf = (users: readonly string[]): string =>
    users.length === devices.length ? `all ${count(users.length, "router")}` : firstFew(users, most);
  const ofProfiles = profiles.map(({ name, devices: users }) => `${name}: ${usersOf(users)}`);
  const ofDifferences = differences.map((difference) => describeDifference(difference, most));
  return [
    ...part("Profiles:", ofProfiles),
    ...part("Differences:", capped(ofDifferences, verbosity)),
    ...part("Left out:", capped(failed, verbosity)),
    `Imported ${count(devices.length, "router")} into ${count(files.length, "file")} in ${folders.out}. Each plans to nothing against its backup.`,
    `To compare them again, run "netiron drift ${folders.out} --running ${folders.source}".`,
  ];
}
