import { forms } from "../../../schema/resources/command-forms.js";
import { type Command, portMode } from "../../model/command.js";
import type { KindWithRules } from "../../model/rule.js";
import { bindingRules } from "./binding-rules.js";
import { changeOverrides, matchLine, withSentRates } from "./map-lines.js";
import { treeBindingKey, type Match, matchText, hqosPolicyKey, type TreeBinding } from "./model.js";
import { type Line, negate } from "./policy.js";

/** The matches of `binding` that `other` does not have. */
export function matchesOnlyIn(binding: TreeBinding | undefined, other: TreeBinding | undefined): [string, Match][] {
  return [...(binding?.nodes ?? [])].flatMap(([path, { match }]): [string, Match][] =>
    match && matchText(match) !== matchText(other?.nodes.get(path)?.match) ? [[path, match]] : [],
  );
}

/** Old matches go first, since two nodes may be swapping theirs. */
function changeNodes(from: TreeBinding | undefined, to: TreeBinding | undefined): Line[] {
  return [
    ...matchesOnlyIn(from, to).map((entry) => negate(matchLine(...entry))),
    ...matchesOnlyIn(to, from).map((entry) => matchLine(...entry)),
    ...changeOverrides(from?.nodes, to?.nodes),
  ];
}

const servicePolicy = ({ root }: TreeBinding): Line => ({
  text: `hqos service-policy output ${root}`,
  form: forms.servicePolicy,
});

function commands(from: TreeBinding | undefined, to: TreeBinding | undefined): Command[] {
  // Whether maps survive an unbind is not known, so they are removed before it.
  const lines =
    from?.root === to?.root
      ? changeNodes(from, to)
      : [
          ...(from ? [...changeNodes(from, undefined), negate(servicePolicy(from))] : []),
          ...(to ? [servicePolicy(to), ...changeNodes(undefined, to)] : []),
        ];
  return lines.map((line) => ({ mode: portMode((to ?? from)?.port), ...line }));
}

export const treeBindingKind: KindWithRules<TreeBinding> = {
  key: ({ port }) => treeBindingKey(port),
  isBinding: true,
  port: ({ port }) => port,
  references: ({ root }) => [hqosPolicyKey(root)],
  rules: bindingRules,
  commands,

  mayAdjust: (sent, actual) =>
    commands({ ...actual, nodes: withSentRates(sent.nodes, actual.nodes) }, sent).length === 0,
};
