import { policySchema } from "#built";
import { type Declaration, isRecord } from "../resources/declaration.js";
import {
  type Diagnostic,
  type FieldPath,
  isError,
  NetironError,
  type Position,
  quote,
} from "../diagnostics/diagnostics.js";
import { policyTexts } from "./policy-folder.js";
import type { DeviceSpec } from "../resources/device.js";
import { type GuardsSpec, POLICY_VERSION } from "./policy-file.js";
import { type StatePlace, statePlaceOf } from "./state-place.js";
import { GapTree } from "../validation/placeholders.js";
import { type Block, Blocks, partsOf } from "./layers/blocks.js";
import { declarationsOf } from "./layers/declarations.js";
import { entriesOf } from "./layers/entries.js";
import { locateIn } from "./layers/layer.js";
import type { DeviceLayout, Layout } from "./layers/layout.js";
import { checkOutline } from "./layers/outline.js";
import { inFile, type Refuse, refusingInto } from "./layers/problems.js";
import { completeSettings } from "./layers/settings.js";
import type { Roster } from "./services/roster.js";
import { ServiceBook } from "./services/service-book.js";
import { YamlFile } from "./yaml-file.js";

export { isPolicyFileName } from "./policy-folder.js";

export interface DevicePolicy {
  readonly name: string;
  readonly description?: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly settings: DeviceSpec;
  readonly prune: boolean;
  /** The codes of the warnings that are not shown for it. */
  readonly silence?: readonly string[];
  /** The policy's `paths`. */
  readonly paths?: readonly string[];
  /** The policy's `guards`. */
  readonly guards?: GuardsSpec;
  /** Those of the defaults and of its profiles, with its overrides, followed by its own. */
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

const isDialectText = (text: string): boolean =>
  /^["']?spellings["']? *:/m.test(text) && !/^["']?(devices|profiles|defaults)["']? *:/m.test(text);

class PolicyLoader {
  readonly layout = new Map<string, DeviceLayout>();
  private readonly diagnostics: Diagnostic[] = [];
  private readonly refuse = refusingInto(this.diagnostics);
  private readonly blocks = new Blocks(this.refuse);
  private readonly services = new ServiceBook(this.diagnostics);
  private readonly dialectFiles: string[] = [];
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

    const problems = checkOutline(source);
    for (const { code, message, hint, path } of problems) this.refuse(code, message, hint, source.locate(path));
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
    this.blocks.add(source, root, gaps);
  }

  finish(): Policy {
    this.blocks.link();
    const blocks = [...this.blocks.devices.values()];
    const devices = this.services.addTo(blocks.map((block) => this.device(block)));
    const used = new Set(blocks.flatMap(({ inherited }) => [...inherited]));
    const unused = [...this.blocks.profiles.values()].filter((profile) => !used.has(profile));
    return {
      state: this.state,
      roster: this.services.roster,
      devices,
      unusedProfiles: unused.map((profile) => [...this.layoutOf(profile).entryOf.keys()]),
      dialectFiles: this.dialectFiles,
      diagnostics: this.diagnostics,
    };
  }

  private isFirst(key: string, source: YamlFile): boolean {
    const [first, position] = [this.singles.get(key), source.locate([key])];
    if (first) {
      const message = `${quote(key)} is also in ${inFile(first)}.`;
      this.refuse("DUPLICATE_KEY", message, "It is for the whole policy, so keep it in one file.", position);
    } else this.singles.set(key, position);
    return !first;
  }

  private device(block: Block): DevicePolicy {
    const { name } = block;
    const layers = [...this.blocks.defaults.settings, ...block.settings];
    // Of a device's own files, the first stands for the whole.
    const locate = (path: FieldPath): Position =>
      locateIn(path.length === 0 ? block.settings.slice(0, 1) : layers, path);
    const {
      profiles,
      description,
      silence,
      labels = {},
      prune = false,
      ...settings
    } = completeSettings(name, layers, this.refuse);
    const layout = this.layoutOf(block);
    this.layout.set(name, layout);
    const declarations = [...layout.entryOf.keys()];
    return { name, description, labels, settings, prune, silence, guards: this.guards, declarations, locate };
  }

  private layoutOf(block: Block): DeviceLayout {
    // Two profiles clash only for the block that lists both, and that is where to settle it.
    const refuse: Refuse = (code, message, hint, position) => {
      const cause = `Both are inherited by ${quote(block.name)}.`;
      this.refuse(code, message, code === "AMBIGUOUS_OVERRIDE" ? `${cause} ${hint}` : hint, position);
    };
    const entries = entriesOf(partsOf(block), refuse);
    return { block, entries, entryOf: declarationsOf(entries, this.refuse) };
  }
}

/** The policy that parsed files make together, and where its parts are written. */
export function policyWithLayout(files: Iterable<YamlFile>): { policy: Policy; layout: Layout } {
  const loader = new PolicyLoader();
  for (const file of files) loader.add(file);
  return { policy: loader.finish(), layout: loader.layout };
}

export const policyOf = (files: Iterable<YamlFile>): Policy => policyWithLayout(files).policy;

/** Reads files, and folders of files, as one policy. */
export function loadPolicy(paths: readonly string[]): Policy {
  const policy = policyOf(policyTexts(paths).map(({ file, text }) => new YamlFile(file, text, policySchema)));
  return { ...policy, paths, devices: policy.devices.map((device) => ({ ...device, paths })) };
}
