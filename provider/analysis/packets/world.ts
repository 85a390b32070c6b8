import FlatQueue from "flatqueue";
import { uniformFloat32 } from "pure-rand/distribution/uniformFloat32";
import { mersenne } from "pure-rand/generator/mersenne";

/** A run's clock in seconds, its queue of events, and its one random number generator. */
export class World {
  now = 0;
  private readonly agenda = new FlatQueue<() => void>();
  private readonly generator: ReturnType<typeof mersenne>;

  constructor(seed: number) {
    this.generator = mersenne(seed);
  }

  /** From 0 to just below 1. */
  random(): number {
    return uniformFloat32(this.generator);
  }

  at(time: number, event: () => void): void {
    if (time < Infinity) this.agenda.push(event, time);
  }

  runUntil(end: number): void {
    for (let time; (time = this.agenda.peekValue() ?? Infinity) < end;) {
      this.now = time;
      this.agenda.pop()?.();
    }
    this.now = end;
  }
}
