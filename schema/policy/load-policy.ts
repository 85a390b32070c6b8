import { dirname, isAbsolute, join } from "node:path";
import { policySchema } from "#built";
import { type Declaration, isRecord, UNKNOWN } from "../resources/declaration.js";
import type { Code } from "../diagnostics/codes/index.js";
import {
  type Diagnostic,
  type FieldPath,
  isError,
  NetironError,
  type Position,
  quote,
} from "../diagnostics/diagnostics.js";
import { policyTexts } from "./policy-folder.js";
import { checkRateProfile, type RateProfile, withRateProfiles } from "./rate-profiles.js";
import { checkShape, type ShapeProblem } from "../validation/shape.js";
import type { DeviceSpec } from "../resources/device.js";
import type { MeterSpec } from "../resources/policing.js";
import { type GuardsSpec, POLICY_VERSION, type PolicyDevice, isSingle, sections } from "./policy-file.js";
import { type StatePlace, statePlaceOf } from "./state-place.js";
import { GapTree } from "../validation/placeholders.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { type Roster, ServiceBook } from "./services/service-book.js";
import { YamlFile } from "./yaml-file.js";

export { isPolicyFileName } from "./policy-folder.js";

export interface DevicePolicy {
  readonly name: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly settings: DeviceSpec;
  readonly prune: boolean;
  /** The policy's `paths`. */
  readonly paths?: readonly string[];
  /** The policy's `guards`. */
  readonly guards?: GuardsSpec;
  /** The declarations of its profiles, followed by its own. */
  readonly declarations: readonly Declaration[];
  readonly locate: (path: FieldPath) => Position;
}

export interface Policy {
  /** As they were given, for the commands that a hint names. */
  readonly paths?: readonly string[];
  readonly state?: StatePlace;
  readonly roster?: Roster;
  /** Set if `devices` are only some of a policy's, as in a plan. */
  readonly isPart?: boolean;
  /** The names of all devices of that policy, if they are known. */
  readonly allNames?: readonly string[];
  readonly devices: readonly DevicePolicy[];
  /** The declarations of each profile that no device uses. */
  readonly unusedProfiles: readonly (readonly Declaration[])[];
  /** The dialect files that were found, whether or not a device names them. */
  readonly dialectFiles?: readonly string[];
  /** Problems of the files and of the devices' settings. Declarations are checked when they are reviewed. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A profile or a device, in its file. */
interface Block {
  readonly source: YamlFile;
  readonly path: FieldPath;
  readonly value: Record<string, unknown>;
  /** The keys of `value` that failed the schema check. */
  readonly invalid: ReadonlyMap<string, unknown>;
  readonly rateProfiles: ReadonlyMap<string, RateProfile>;
}

function declarationsIn({ source, path, value }: Block): Declaration[] {
  return Object.entries(sections).flatMap(([section, type]): Declaration | Declaration[] => {
    const entries = value[section];
    if (!isRecord(entries)) return [];
    if (isSingle(section)) {
      return { type, name: section, spec: entries, locate: (field) => source.locate([...path, section, ...field]) };
    }
    const names = new Set([...source.keys([...path, section]), ...Object.keys(entries)]);
    return [...names]
      .filter((name) => Object.hasOwn(entries, name))
      .map((name) => ({
        type,
        name,
        spec: entries[name],
        locate: (field: FieldPath) => source.locate([...path, section, name, ...field]),
      }));
  });
}

/** A path in a policy is relative to the file that names it. */
function withPathsFrom(file: string, settings: DeviceSpec): DeviceSpec {
  const beside = (path: string): string =>
    isAbsolute(path) || path.startsWith("~") ? path : join(dirname(file), path);
  const { privateKeyFile, jumpHost, simulator, dialect } = settings;
  return {
    ...settings,
    ...(privateKeyFile && { privateKeyFile: beside(privateKeyFile) }),
    ...(dialect && { dialect: beside(dialect) }),
    ...(jumpHost?.privateKeyFile && { jumpHost: { ...jumpHost, privateKeyFile: beside(jumpHost.privateKeyFile) } }),
    ...(simulator && {
      simulator: {
        ...simulator,
        ...(simulator.stateFile && { stateFile: beside(simulator.stateFile) }),
        ...(simulator.config && { config: beside(simulator.config) }),
      },
    }),
  };
}

/** Anything but a record is left as it is. */
function mapValues(record: unknown, change: (value: unknown, key: string) => unknown): unknown {
  if (!isRecord(record)) return record;
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

/** Checks all but the declarations, which are most of a file and are checked when they are reviewed. */
function checkOutline(root: unknown): ShapeProblem[] {
  const emptySections = (block: unknown): unknown =>
    mapValues(block, (value, key) => (Object.hasOwn(sections, key) && isRecord(value) ? {} : value));
  const outline = mapValues(root, (blocks) => mapValues(blocks, emptySections));
  // An emptied section still lacks its required keys.
  const isInDeclaration = (path: FieldPath): boolean => path.length > 3 && Object.hasOwn(sections, path[2] ?? "");
  return checkShape("PolicyFile", outline).filter(({ path }) => !isInDeclaration(path));
}

/** The way out for a key that is right, and stands at the wrong level. */
function misplaced(path: FieldPath): string | undefined {
  const key = path.at(-1);
  if (path.length === 1 && key === "window") return "It belongs under a device.";
  const isOfPolicy = path.length === 3 && (key === "state" || key === "guards");
  return isOfPolicy ? 'It belongs at the top level of a file, beside "version".' : undefined;
}

const isDialectText = (text: string): boolean =>
  /^["']?spellings["']? *:/m.test(text) && !/^["']?(devices|profiles)["']? *:/m.test(text);

class PolicyLoader {
  private readonly diagnostics: Diagnostic[] = [];
  private readonly blocks = { profiles: new Map<string, Block>(), devices: new Map<string, Block>() };
  private readonly services = new ServiceBook(this.diagnostics);
  private readonly dialectFiles: string[] = [];
  private readonly usedProfiles = new Set<string>();
  /** Where each key is that only one file may have. */
  private readonly singles = new Map<string, Position>();
  private state: StatePlace | undefined;
  private guards: GuardsSpec | undefined;

  add(source: YamlFile): void {
    // A dialect file may be in the same folder as the policy.
    if (isDialectText(source.text)) return void this.dialectFiles.push(source.file);
    if (/^(!Current configuration:|ver V\d)/m.test(source.text)) {
      const hint =
        'Make a policy of it with "netiron import", or pass it to "netiron plan" as --running, beside a policy.';
      return this.refuse("NOT_A_POLICY", "This is a running configuration, not a policy.", hint, { file: source.file });
    }
    for (const diagnostic of source.diagnostics) this.diagnostics.push(diagnostic);
    if (source.diagnostics.some(isError)) return;
    const root = source.value;
    if (!isRecord(root)) {
      const hint = 'A policy starts with "version: 1", and has "devices" or "profiles".';
      return this.refuse("NOT_A_POLICY", "The file holds no policy.", hint, source.locate([]));
    }
    if (typeof root.version === "number" && root.version > POLICY_VERSION) {
      const message = `The policy has version ${root.version}, and this release reads version ${POLICY_VERSION}.`;
      return this.refuse("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", source.locate(["version"]));
    }

    const problems = checkOutline(root);
    for (const { code, message, hint, path } of problems)
      this.refuse(code, message, misplaced(path) ?? hint, source.locate(path));
    const gaps = new GapTree(problems.map(({ path }) => path));

    const single = (key: string): Record<string, unknown> | undefined =>
      isRecord(root[key]) && !gaps.below.has(key) && this.isFirst(key, source) ? root[key] : undefined;
    this.guards = single("guards") ?? this.guards;
    const state = single("state");
    try {
      if (state) this.state = statePlaceOf(state, (key) => source.locate(key ? ["state", key] : ["state"]));
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      this.diagnostics.push(error.diagnostic);
    }

    this.services.add(source, root, gaps);
    for (const group of ["profiles", "devices"] as const) {
      for (const [name, value] of Object.entries(isRecord(root[group]) ? root[group] : {})) {
        if (!isRecord(value)) continue;
        const path = [group, name];
        const invalid = gaps.below.get(group)?.below.get(name)?.below ?? new Map<string, GapTree>();
        this.addBlock(group, name, {
          source,
          path,
          value,
          invalid,
          rateProfiles: this.rateProfilesIn(source, path, value.rateProfiles, invalid.get("rateProfiles")),
        });
      }
    }
  }

  finish(): Policy {
    const devices = this.services.addTo([...this.blocks.devices].map(([name, block]) => this.device(name, block)));
    const unused = [...this.blocks.profiles].filter(([name]) => !this.usedProfiles.has(name));
    return {
      state: this.state,
      roster: this.services.roster,
      devices,
      unusedProfiles: unused.map(([, block]) => this.declarationsOf([block])),
      dialectFiles: this.dialectFiles,
      diagnostics: this.diagnostics,
    };
  }

  private isFirst(key: string, source: YamlFile): boolean {
    const [first, position] = [this.singles.get(key), source.locate([key])];
    if (first) {
      const message = `${quote(key)} is also in ${first.file}, on line ${String(first.line)}.`;
      this.refuse("DUPLICATE_KEY", message, "It is for the whole policy, so keep it in one file.", position);
    } else this.singles.set(key, position);
    return !first;
  }

  private rateProfilesIn(source: YamlFile, path: FieldPath, written: unknown, gaps?: GapTree): Block["rateProfiles"] {
    const profiles = Object.entries(isRecord(written) ? written : {}).map(([name, value]) => {
      const locate = (field: FieldPath): Position => source.locate([...path, "rateProfiles", name, ...field]);
      const hasGap = gaps?.below.has(name) === true;
      const mistake = hasGap ? undefined : checkRateProfile(name, value as MeterSpec);
      if (mistake) this.refuse(mistake.code, mistake.message, mistake.hint, locate([]));
      return [name, { value: hasGap || mistake ? UNKNOWN : value, locate }] as const;
    });
    return new Map(profiles);
  }

  private addBlock(group: "profiles" | "devices", name: string, block: Block): void {
    const first = this.blocks[group].get(name);
    if (!first) return void this.blocks[group].set(name, block);
    const { file, line = 1 } = first.source.locate(first.path);
    const message = `${quote(name)} is also among the ${group} of ${file}, on line ${line}.`;
    this.refuse("DUPLICATE_KEY", message, "Remove or rename one of them.", block.source.locate(block.path));
  }

  private device(name: string, block: Block): DevicePolicy {
    const locate = (field: FieldPath): Position => block.source.locate([...block.path, ...field]);
    const valid = Object.entries(block.value).filter(
      ([key]) => !block.invalid.has(key) && !Object.hasOwn(sections, key),
    );
    const device = Object.fromEntries(valid) as PolicyDevice;
    const { profiles = [], labels = {}, prune = false, rateProfiles, ...settings } = device;

    const inherited = [...new Set(profiles)].flatMap((profileName) => {
      this.usedProfiles.add(profileName);
      const profile = this.blocks.profiles.get(profileName);
      if (profile) return profile;
      const hint =
        didYouMean(profileName, this.blocks.profiles.keys()) ??
        "Define it. If another file does, pass the folder that holds both files.";
      const position = locate(["profiles", profiles.indexOf(profileName)]);
      this.refuse("UNKNOWN_PROFILE", `There is no profile ${quote(profileName)}.`, hint, position);
      return [];
    });
    const declarations = this.declarationsOf([...inherited, block]);
    const { guards } = this;
    return { name, labels, settings: withPathsFrom(block.source.file, settings), prune, guards, declarations, locate };
  }

  private declarationsOf(blocks: readonly Block[]): Declaration[] {
    const shared = new Map<string, RateProfile>();
    for (const [name, profile] of blocks.flatMap(({ rateProfiles }) => [...rateProfiles])) {
      const first = shared.get(name)?.locate([]);
      if (!first) shared.set(name, profile);
      else {
        const message = `The rate profile ${quote(name)} is also in ${first.file}, on line ${String(first.line)}.`;
        this.refuse("DUPLICATE_KEY", message, "Remove or rename one of them.", profile.locate([]));
      }
    }
    return blocks.flatMap(declarationsIn).map((each, rank) => ({ ...withRateProfiles(each, shared), rank }));
  }

  private refuse(code: Code, message: string, hint: string | undefined, position: Position): void {
    this.diagnostics.push({ severity: "error", code, message, hint, position });
  }
}

/** The policy that parsed files make together. */
export function policyOf(files: Iterable<YamlFile>): Policy {
  const loader = new PolicyLoader();
  for (const file of files) loader.add(file);
  return loader.finish();
}

/** Reads files, and folders of files, as one policy. */
export function loadPolicy(paths: readonly string[]): Policy {
  const policy = policyOf(policyTexts(paths).map(({ file, text }) => new YamlFile(file, text, policySchema)));
  return { ...policy, paths, devices: policy.devices.map((device) => ({ ...device, paths })) };
}
