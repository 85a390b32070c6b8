import type { Declaration } from "../../../schema/resources/declaration.js";
import { nodesOf } from "../../../schema/values/collections.js";
import { toOutline } from "../../model/command.js";
import { mapBindingKind, mapKind } from "../../features/maps/index.js";
import { policerKind } from "../../features/policing/index.js";
import type { Hardware } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { wredKey } from "../../features/wred/index.js";
import { hqosPolicyKind } from "../../features/hqos/index.js";
import type { EgressTree } from "../egress/model.js";
import { egressTree } from "../egress/tree.js";
import type { Assumptions } from "../packet.js";
import { ServiceDirectory } from "../sold/service-directory.js";
import { whyNoSettings } from "../trace/wred.js";
import { mergeAlike, type OnPorts } from "./alike.js";
import { capacityOf, type ModuleCapacity, type Usage, usagesOf } from "./capacity.js";
import { assumptionsOf, type RatedTree, rateTrees } from "./egress.js";
import { type MapSummary, summariseMaps } from "./maps.js";
import { decidesEgress, objectsByPort, policersByPorts, type PortSummary, summarisePorts } from "./ports.js";
import { summariseWred, type WredSummary } from "./wred.js";

export interface DeviceSummary {
  readonly hardware: Hardware;
  readonly ports: readonly OnPorts<PortSummary>[];
  readonly trees: readonly RatedTree[];
  readonly policers: readonly OnPorts<Pick<PortSummary, "policers">>[];
  readonly maps: readonly MapSummary[];
  readonly wred: readonly WredSummary[];
  readonly capacity: readonly ModuleCapacity[];
  /** Every port against each of its limits. */
  readonly usages: readonly Usage[];
  /** The lines that belong to no port, and that no other part shows. */
  readonly settings: readonly string[];
  readonly assumptions: readonly string[];
  /** The rules in use that no source confirms. */
  readonly unverified: readonly string[];
  /** Lines that look like QoS but cannot be read, so the summary lacks their effect. */
  readonly unread: readonly string[];
}

/** The kinds that have a section of their own, and so stay out of `settings`. */
const kindsWithASection: readonly unknown[] = [mapKind, mapBindingKind, hqosPolicyKind];

function otherSettings({ qos }: RouterState, wred: readonly WredSummary[]): string[] {
  const drawn = wred.flatMap(({ queueTypes }) => queueTypes.map(wredKey));
  const objects = [...qos.objects.values()].filter(
    ({ kind, key, value }) =>
      kind.port?.(value) === undefined &&
      !kindsWithASection.includes(kind) &&
      !drawn.includes(key) &&
      !qos.referrers(key).some((referrer) => referrer.kind === policerKind),
  );
  return toOutline(objects.flatMap(({ kind, value }) => kind.commands(undefined, value)));
}

function doubtsOf(trees: readonly EgressTree[], maps: readonly MapSummary[], wred: readonly WredSummary[]): string[] {
  const causes = trees.flatMap(({ root }) => nodesOf(root)).flatMap(({ cause, shaper }) => [cause, shaper?.cause]);
  const doubtful = [...causes, ...maps, ...wred.flatMap(({ curves }) => curves)];
  return [...new Set(doubtful.flatMap((each) => each?.unverified ?? []))];
}

export function summariseDevice(
  router: RouterState,
  assumptions: Assumptions = {},
  declarations: readonly Declaration[] = [],
): DeviceSummary {
  const services = new ServiceDirectory(declarations, router.hardware);
  const owners = [...objectsByPort(router)];
  const trees = owners
    .filter(([, objects]) => objects.some(decidesEgress))
    .map(([port]) => egressTree(router, port, assumptions));
  const ports = summarisePorts(router, trees, services, assumptions);
  const [maps, wred] = [summariseMaps(router), summariseWred(router)];
  const beyondWred = wred.length > 0 ? trees.flatMap(({ port }) => whyNoSettings(router, port) ?? []) : [];
  return {
    hardware: router.hardware,
    ports: mergeAlike(ports),
    trees: rateTrees(trees, router, services),
    policers: policersByPorts(ports),
    maps,
    wred,
    capacity: capacityOf(
      router,
      owners.map(([port]) => port),
      trees,
    ),
    usages: usagesOf(router, trees),
    settings: otherSettings(router, wred),
    assumptions: [...assumptionsOf(trees), ...new Set(beyondWred)],
    unverified: doubtsOf(trees, maps, wred),
    unread: router.surroundings?.unread.map(({ text, port }) => (port ? `${text} (on ${port})` : text)) ?? [],
  };
}
