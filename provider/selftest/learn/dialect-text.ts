import { Document, isMap, isScalar, isSeq, parseDocument, Scalar } from "yaml";
import { withoutYamlDebugging } from "../../../schema/policy/yaml-syntax.js";
import type { SpellingSpec } from "../../../schema/policy/dialect-spec.js";
import { EMPTY_DIALECT, type Lesson } from "./lesson.js";

/** One line is always quoted, since YAML needs that if it starts with a brace. Several lines become a YAML block. */
function templateNode(template: string): Scalar {
  const node = new Scalar(template);
  node.type = template.includes("\n") ? Scalar.BLOCK_LITERAL : Scalar.QUOTE_DOUBLE;
  return node;
}

function entryNode({ ours, under, prints, takes }: SpellingSpec): object {
  return {
    ours: templateNode(ours),
    under,
    prints: prints === undefined ? undefined : templateNode(prints),
    takes: takes === undefined ? undefined : templateNode(takes),
  };
}

function newDocument(router: string): Document {
  const document = new Document(EMPTY_DIALECT);
  document.commentBefore = ` Learned by "netiron selftest --learn" on ${router}.\n You may edit it. Learning again keeps what is here.`;
  return document;
}

/** The file with the lesson added. `earlier` is a valid dialect, whose entries and comments stay. */
export function dialectText(earlier: string | undefined, lesson: Lesson, router: string): string {
  const { entries, completions, loosens } = lesson;
  if (earlier !== undefined && entries.length + completions.size === 0 && !loosens) return earlier;
  const document: Document =
    earlier === undefined ? newDocument(router) : withoutYamlDebugging(() => parseDocument(earlier));
  const [root, list] = [document.contents, document.get("spellings", true)];
  if (!isMap(root) || !isSeq(list)) throw new Error("it has no list of spellings");

  if (loosens) {
    const place = root.items.findIndex(({ key }) => isScalar(key) && key.value === "version") + 1;
    root.items.splice(place, 0, document.createPair("indentation", "loose"));
  }
  for (const [index, prints] of completions) list.setIn([index, "prints"], templateNode(prints));
  const nodes = entries.map((entry) => document.createNode(entryNode(entry)));
  if (earlier !== undefined && nodes[0]) nodes[0].commentBefore = ` Learned on ${router}.`;
  if (nodes.length > 0) list.flow = false;
  list.items.push(...nodes);
  return document.toString({ lineWidth: 0 });
}
