import { held } from "../../../schema/values/collections.js";
import type { EgressNode, EgressTree } from "../egress/model.js";
import type { Datapath } from "../load/datapath.js";
import { DENIED, type Gate, type Marks, remarked } from "../load/model.js";
import type { Meter } from "../trace/policers.js";
import { Line } from "./line.js";
import { Policer } from "./policer.js";
import { type Parcel, Queue } from "./queue.js";
import { Scheduler } from "./scheduler.js";
import type { Source } from "./source.js";
import type { World } from "./world.js";

type Step = (parcel: Parcel) => void;
type Rest = (marks: Marks) => Step;

/** Builds the policers, queues and lines that the flows meet, and joins them up. */
export class Network {
  readonly policers = new Map<string, Policer>();
  readonly queues = new Map<EgressNode, { gate: Gate; queue: Queue }>();
  private readonly schedulers = new Map<EgressNode, Scheduler>();
  private readonly lines = new Map<EgressTree, Line>();

  constructor(
    private readonly path: Datapath,
    private readonly world: World,
  ) {}

  entranceFor(source: Source): Step {
    const { path } = this;
    const { offer } = source;
    const leaving: Rest = (marks) => this.policed(source, "output", marks, () => source.deliver);
    const queued: Rest = (marks) => this.gated(source, path.egressGate(offer, marks), leaving(marks));
    return this.policed(source, "input", path.marksOf(offer), (marks) => {
      const gate = path.ingressGate(offer, marks);
      return gate ? this.gated(source, gate, queued(marks)) : queued(marks);
    });
  }

  private policed(source: Source, direction: "input" | "output", marks: Marks, rest: Rest): Step {
    const { meters, drop } = this.path.policing(source.offer, direction, marks);
    if (!drop) return this.metered(source, meters, marks, rest);
    const limit = { element: DENIED, ...drop };
    return () => source.drop("policed", limit);
  }

  private metered(source: Source, [meter, ...later]: readonly Meter[], marks: Marks, rest: Rest): Step {
    if (!meter) return rest(marks);
    const policer = held(this.policers, meter.key, () => new Policer(meter, this.world));
    policer.sharing.join(source.offer);
    const limit = { element: meter.name, ...meter.cause };
    const conforming = this.metered(source, later, marks, rest);
    let excess: Step | undefined;
    return (parcel) => {
      const verdict = policer.meter(parcel.bytes);
      if (verdict === "conforming") conforming(parcel);
      else if (verdict === "dropped") source.drop("policed", limit);
      else (excess ??= this.metered(source, later, remarked(marks, meter.excess), rest))(parcel);
    };
  }

  private gated(source: Source, gate: Gate, onward: Step): Step {
    const { tree, route, curve } = gate;
    const { queue } = held(this.queues, gate.queue, () => ({ gate, queue: new Queue(gate.limitBytes, this.world) }));
    queue.sharing.join(source.offer);
    const root = this.schedulerOf(tree.root, undefined);
    const leaf = route.slice(1).reduce((parent, node) => this.schedulerOf(node, parent), root);
    const line = held(this.lines, tree, () => new Line(root, tree.speedBps, this.world));
    const place = gate.name ?? `${gate.queue.path} on ${tree.port}`;
    const limits = { wred: { element: `WRED of ${place}`, ...curve?.cause }, tail: { element: `size of ${place}` } };
    return (parcel) => {
      parcel.onward = onward;
      const verdict = queue.admit(parcel, curve);
      if (verdict !== "queued") return source.drop(verdict, limits[verdict]);
      leaf.wake();
      line.poll();
    };
  }

  private schedulerOf(node: EgressNode, parent: Scheduler | undefined): Scheduler {
    return held(this.schedulers, node, () => new Scheduler(node, parent, this.queues.get(node)?.queue));
  }
}
