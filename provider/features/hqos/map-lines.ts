// The `hqos-map` lines, which a binding and a service in a spare both have.
import { forms } from "../../../schema/resources/command-forms.js";
import { type Match, matchText, type Shaper } from "./model.js";
import { changeValue, isNearShaper, type Line } from "./policy.js";

type Shapers = ReadonlyMap<string, Shaper>;

export function matchLine(path: string, match: Match): Line {
  const form = match === "other" ? forms.hqosOtherMatch : match.innerVlan ? forms.hqosInnerMatch : forms.hqosMatch;
  return { text: `hqos-map ${path} match ${matchText(match) ?? ""}`, form };
}

/** The shapers go by their nodes' paths. */
export function changeOverrides(from: Shapers | undefined, to: Shapers | undefined): Line[] {
  const paths = new Set([...(from?.keys() ?? []), ...(to?.keys() ?? [])]);
  return [...paths].flatMap((path) => {
    const [before, after] = [from?.get(path), to?.get(path)];
    return [
      ...changeValue(`hqos-map ${path} shaper-rate`, before?.rateKbps, after?.rateKbps, forms.hqosRateOverride),
      ...changeValue(`hqos-map ${path} shaper-burst-size`, before?.burstKb, after?.burstKb, forms.hqosBurstOverride),
    ];
  });
}

/** `actual`, with each rate that the router may have rounded as it was sent. */
export function withSentRates<Node extends Shaper>(
  sent: Shapers,
  actual: ReadonlyMap<string, Node>,
): Map<string, Node> {
  return new Map(
    [...actual].map(([path, node]) => {
      const sentNode = sent.get(path);
      return [path, sentNode && isNearShaper(sentNode, node) ? { ...node, rateKbps: sentNode.rateKbps } : node];
    }),
  );
}
