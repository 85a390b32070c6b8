import { closure, nodesOf } from "../../../schema/values/collections.js";
import type { HqosMatch } from "../../../schema/resources/hqos.js";
import type { Port } from "../../../schema/values/ports.js";
import { treeBindingKey } from "../../features/hqos/index.js";
import { schedulerKind, shaperKind, stepAt } from "../../features/queueing/index.js";
import { referencesOf } from "../../model/object-kind.js";
import type { RouterState } from "../../model/router.js";
import { onPort } from "../../model/scope.js";
import type { EgressNode, EgressShaper, EgressTree, Share } from "../egress/model.js";
import { sharesOf } from "../egress/shares.js";
import { egressTree, routeOf } from "../egress/tree.js";
import { sparesOf } from "../summary/spares.js";
import { cappedAt, exactly, type Rates, type Source, tightestOf } from "./limit.js";

/** What the shapers and schedulers of one port leave to the traffic that goes out of it. */
export class EgressRates {
  /** The traffic that has an HQoS service. */
  readonly services: readonly HqosMatch[];
  private readonly tree: EgressTree;
  private readonly shares: ReadonlyMap<EgressNode, Share>;
  /** The objects that divide the port. Without any, nothing was promised. */
  private readonly schedulers: readonly Source[];

  constructor(
    private readonly router: RouterState,
    port: Port,
  ) {
    const { qos } = router;
    this.tree = egressTree(router, port);
    this.shares = sharesOf(this.tree);
    this.services = nodesOf(this.tree.root).flatMap(({ match }) => match ?? []);
    const roots = [treeBindingKey(port), schedulerKind.key({ scope: onPort(port), scheme: "strict", weights: [] })];
    const dividing = closure(qos.pick(roots), (object) => qos.pick(referencesOf(object)));
    this.schedulers = [...dividing].map(({ key }) => ({ key }));
  }

  get hasShapers(): boolean {
    return [...this.shares.keys()].some(({ shaper }) => shaper);
  }

  get hasSpares(): boolean {
    return sparesOf(this.router.qos, this.tree).all > 0;
  }

  get isScheduled(): boolean {
    return this.schedulers.length > 0;
  }

  isService(match: HqosMatch): boolean {
    return routeOf(this.tree, match, 0).some(({ role }) => role === "service");
  }

  /** Without `priority`, for all priorities together. */
  ratesOf(match: HqosMatch, priority: number | undefined): Rates {
    const toQueue = routeOf(this.tree, match, priority ?? 0);
    const route = priority === undefined ? toQueue.slice(0, -1) : toQueue;
    const shaped = tightestOf(route.flatMap(({ shaper }) => (shaper ? this.ratesOfShaper(shaper) : [])));
    const share = this.shares.get(route.at(-1) ?? this.tree.root);
    // The branch that a tree lacks gets only what is left, and that is no promise.
    if (!share || !this.isScheduled || route.some(({ rank }) => rank < 0)) return shaped;
    const { guaranteedBps } = share;
    const precision = shaped.peak?.bps ? shaped.peak.leastBps / shaped.peak.bps : 1;
    const guaranteed = { ...exactly(guaranteedBps), leastBps: guaranteedBps * precision, sources: this.schedulers };
    return { ...shaped, guaranteed };
  }

  /** A port's own shapers round up. */
  private ratesOfShaper({ rateBps, source }: EgressShaper): Rates {
    const { qos, hardware } = this.router;
    const stepBps = qos.get(shaperKind, source.key) ? stepAt(rateBps, hardware) : 0;
    return cappedAt({ ...exactly(rateBps), leastBps: rateBps - stepBps }, source);
  }
}
