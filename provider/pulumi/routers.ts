import { createAdapter } from "../device/transport/create-adapter.js";
import type { ConfigLookup } from "../device/transport/credentials.js";
import { Link } from "../device/link.js";
import { RouterQueue } from "../device/router-queue.js";
import type { DeclaredObject } from "../review/compile.js";
import { RunClaims } from "./run-claims.js";
import { printDiagnostics } from "./messages.js";
import { withLocalPaths } from "./project-paths.js";
import { Removals } from "./removals.js";
import type { RouterAddress } from "./state.js";

export interface Router {
  readonly queue: RouterQueue;
  readonly claims: RunClaims;
  readonly removals: Removals;
}

/** The routers of one run, each with its one connection. No call marks a run's end; the process ends with it. */
export class Routers {
  private readonly byAddress = new Map<string, Router>();
  private readonly unresolved = new Map<string, RunClaims>();
  private readingAhead: Promise<unknown> = Promise.resolve();

  constructor(private readonly config: ConfigLookup) {}

  of({ deviceName, device }: RouterAddress): Router {
    const { address } = createAdapter(deviceName, device);
    const known = this.byAddress.get(address);
    if (known) return known;
    const claims = new RunClaims();
    const router: Router = {
      queue: new RouterQueue(
        Link.to(deviceName, withLocalPaths(device), { config: this.config, log: process.env.NETIRON_LOG }),
        (warnings) => printDiagnostics({ deviceName }, warnings),
        claims,
      ),
      claims,
      removals: new Removals(claims, (key) => this.claimOn(router, key)),
    };
    this.byAddress.set(address, router);
    return router;
  }

  /**
   * Reads these routers, after those of the last call. A failure is for the router's own check to tell. It ends the
   * reading ahead, since the run fails anyway, and more refused logins could lock the account.
   */
  readAhead(addresses: readonly RouterAddress[]): void {
    const read = async (address: RouterAddress): Promise<unknown> => this.of(address).queue.start();
    this.readingAhead = this.readingAhead.then(() => Promise.all(addresses.map(read)));
    this.readingAhead.catch(() => undefined);
  }

  /** For a device whose address is not known yet. */
  claimsByName(deviceName: string): RunClaims {
    const claims = this.unresolved.get(deviceName) ?? new RunClaims();
    this.unresolved.set(deviceName, claims);
    return claims;
  }

  /** Looks in its own claims, and in those of other addresses that answered with the same host key and host name. */
  private claimOn(router: Router, key: string): DeclaredObject | undefined {
    const { identity } = router.queue;
    return [...this.byAddress.values()]
      .filter((other) => other === router || (identity !== undefined && other.queue.identity === identity))
      .map(({ claims }) => claims.claimOf(key))
      .find(Boolean);
  }
}
