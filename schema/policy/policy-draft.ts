import { isNode } from "yaml";
import { policySchema } from "#built";
import { type Policy, policyOf } from "./load-policy.js";
import { policyTexts } from "./policy-folder.js";
import { spliceBytes } from "./splice-bytes.js";
import { decodeText } from "./text.js";
import { YamlFile } from "./yaml-file.js";
import { entriesOf } from "./yaml-print.js";
import { splicesTowards } from "./yaml-splices.js";

/** Gives the map at `path` other keys. Each edit may be made twice without harm. */
export interface Edit {
  readonly file: string;
  readonly path: readonly string[];
  /** A key without a value is removed. One that is new goes after the key before it here, or else last. */
  readonly set?: readonly (readonly [key: string, value: unknown])[];
  readonly order?: readonly string[];
}

export interface DraftFile {
  readonly bytes: Buffer;
  readonly yaml: YamlFile;
}

/** One for the values, and one for each level whose order changes. */
const MOST_PASSES = 6;

export { valueAt } from "./yaml-file.js";

function withKeys(entries: Map<string, unknown>, { set = [], order }: Edit): Map<string, unknown> {
  if (order) return new Map(order.map((key) => [key, entries.get(key)]));
  const result = [...entries];
  let place = result.length;
  for (const [key, value] of set) {
    const index = entries.has(key) ? result.findIndex(([name]) => name === key) : -1;
    if (index !== -1) place = index;
    result.splice(place, index === -1 ? 0 : 1, ...(value === undefined ? [] : [[key, value] as [string, unknown]]));
    if (value !== undefined) place += 1;
  }
  return new Map(result);
}

function withEdit(yaml: YamlFile, value: unknown, edit: Edit, depth = 0): Map<string, unknown> {
  const held = entriesOf(value) ?? new Map<string, unknown>();
  const written = value instanceof Map ? held.keys() : yaml.keys(edit.path.slice(0, depth));
  const entries = new Map(Array.from(written, (key) => [key, held.get(key)]));
  const key = edit.path[depth];
  return key === undefined ? withKeys(entries, edit) : entries.set(key, withEdit(yaml, held.get(key), edit, depth + 1));
}

/** A section that has lost its last entry goes too. */
function wantedValue(yaml: YamlFile, edits: readonly Edit[]): unknown {
  const root = edits.reduce((value, edit) => withEdit(yaml, value, edit), yaml.value);
  for (const { path } of edits) {
    const [group = "", block = "", section = ""] = path;
    const sections = entriesOf(entriesOf(entriesOf(root)?.get(group))?.get(block));
    if (entriesOf(sections?.get(section))?.size === 0) sections?.delete(section);
  }
  return root;
}

function holdsAnchor(yaml: YamlFile, anchors: readonly (readonly number[])[], { path, set = [] }: Edit): boolean {
  const node = yaml.nodeAt([...path, ...set.slice(0, 1).map(([key]) => key)]);
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return anchors.some(([from = 0, to = 0]) => from < end && start < to);
}

function settled(start: DraftFile, edits: readonly Edit[]): DraftFile {
  let { bytes, yaml } = start;
  for (let pass = 0; pass < MOST_PASSES && edits.length > 0 && yaml.value !== undefined; pass++) {
    const splices = splicesTowards(yaml, wantedValue(yaml, edits));
    if (splices.length === 0) break;
    bytes = spliceBytes(bytes, yaml.source, splices);
    yaml = new YamlFile(yaml.file, decodeText(bytes), policySchema);
  }
  return { bytes, yaml };
}

/** Anchors go first, so that an alias which is to have the same change stays an alias. */
function edited(file: DraftFile, edits: readonly Edit[]): DraftFile {
  const anchors = Array.from(file.yaml.tree?.repeated ?? [], ({ range }) => range ?? []);
  const ofAnchors = edits.filter((edit) => holdsAnchor(file.yaml, anchors, edit));
  return settled(settled(file, ofAnchors), edits);
}

/** A policy's files in memory. An edit gives a new draft, and changes only the bytes that it has to. */
export class PolicyDraft {
  readonly policy: Policy;

  private constructor(readonly files: readonly DraftFile[]) {
    this.policy = policyOf(files.map(({ yaml }) => yaml));
  }

  static read(paths: readonly string[]): PolicyDraft {
    const texts = policyTexts(paths);
    return new PolicyDraft(
      texts.map(({ file, text, bytes }) => ({ bytes, yaml: new YamlFile(file, text, policySchema) })),
    );
  }

  with(edits: readonly Edit[]): PolicyDraft {
    if (edits.length === 0) return this;
    return new PolicyDraft(
      this.files.map((file) => {
        const own = edits.filter((edit) => edit.file === file.yaml.file);
        return own.length > 0 ? edited(file, own) : file;
      }),
    );
  }
}
