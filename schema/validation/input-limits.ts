import { NetironError, type Position } from "../diagnostics/diagnostics.js";

export interface InputLimit {
  readonly most: number;
  /** What is counted, worded to follow a number: "lines in a file". */
  readonly what: string;
  readonly wayOut: string;
}

const MIB = 1024 * 1024;
const USE_PROFILES = "Put what routers share in a profile, which is not copied.";
const SPLIT_POLICY = "Split it into a folder of files.";
const NARROW_FOLDER = "Pass the folder that holds only the policy, or split the policy in two.";
const NARROW_EXPORT = "Export only the rows and columns that netiron reads, or split the file into several sources.";

/** Far above real use, and below what would exhaust memory. docs/reference/input.md lists them. */
export const inputLimits = {
  fileBytes: {
    most: 64 * MIB,
    what: "bytes in a file",
    wayOut: "Check the path. Cut a log down to one configuration.",
  },
  lineLength: {
    most: 32_768,
    what: "characters in a line of a configuration",
    wayOut: "Save it again with its line ends.",
  },
  lines: { most: 2_000_000, what: "lines in a file", wayOut: "Cut it down to one configuration, or split a policy." },
  policyFileBytes: { most: 16 * MIB, what: "bytes in a policy file", wayOut: SPLIT_POLICY },
  yamlTokens: { most: 3_000_000, what: "keys, values and punctuation marks in a policy file", wayOut: SPLIT_POLICY },
  nesting: { most: 64, what: "levels of nesting", wayOut: "Check the brackets, the indentation and the aliases." },
  expandedValues: { most: 10_000_000, what: "values with the aliases written out", wayOut: USE_PROFILES },
  mergedKeys: { most: 2_000_000, what: "keys copied by merge keys", wayOut: USE_PROFILES },
  policyBytes: { most: 32 * MIB, what: "bytes in all files of a policy", wayOut: NARROW_FOLDER },
  folderEntries: { most: 50_000, what: "files and folders under a policy folder", wayOut: NARROW_FOLDER },
  includedProfiles: {
    most: 500,
    what: "profiles that one profile includes, directly or through others",
    wayOut: "Join some of them.",
  },
  csvBytes: { most: 64 * MIB, what: "bytes in a CSV file", wayOut: NARROW_EXPORT },
  csvLines: { most: 2_000_000, what: "lines in a CSV file", wayOut: NARROW_EXPORT },
  csvLineLength: {
    most: 65_536,
    what: "characters in a line of a CSV file",
    wayOut: "Save it again with its line ends, or export fewer columns.",
  },
  csvColumns: { most: 1000, what: "headings in a CSV file", wayOut: "Export only the columns that netiron reads." },
  csvServices: { most: 500_000, what: "services in a CSV file", wayOut: "Split the fleet into several policies." },
  objects: {
    most: 500_000,
    what: "objects for one router, with every range written out",
    wayOut: "Check the ranges.",
  },
} as const satisfies Record<string, InputLimit>;

/** `count` is what has been seen so far: reading stops at the limit. */
export function pastLimit({ most, what, wayOut }: InputLimit, count: number, position?: Position): NetironError {
  const message = `There are at least ${count.toLocaleString("en")} ${what}, and the limit is ${most.toLocaleString("en")}.`;
  return new NetironError("INPUT_LIMIT", message, wayOut, position);
}

export function checkLimit(limit: InputLimit, count: number, locate: () => Position): void {
  if (count > limit.most) throw pastLimit(limit, count, locate());
}
