import { getOrCreate } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { PolicyMap } from "./policy-maps.js";

/** In the order in which they print. */
const KINDS = ["port", "BUM", "VLAN", "group", "ACL"] as const;
const DIRECTIONS = ["input", "output"];

export type AclType = "IPv4" | "IPv6" | "Layer 2";

/** The traffic that a policer takes. */
export interface Match {
  readonly direction: string;
  readonly kind: (typeof KINDS)[number];
  /** The policer's line without its meter, such as "rate-limit input vlan-id 100". */
  readonly text: string;
  /**
   * Sorts the policers of one kind. All ACL policers have the same rank, so they print in the order they were typed.
   */
  readonly rank: number;
  readonly queue?: string | undefined;
  readonly aclType?: AclType;
  readonly vlanGroup?: number;
}

export interface Policer {
  readonly match: Match;
  readonly meter: string;
  readonly map?: PolicyMap | undefined;
}

export class PortPolicers {
  private readonly groups = new Map<string, Map<string, Policer>>();
  /** The sorted lines, cached until the port changes. */
  private printed: string[] | undefined;

  constructor(readonly port: string) {}

  /** The policers of one direction and kind, by the text of their match. */
  ofSameKind(match: Pick<Match, "direction" | "kind">): ReadonlyMap<string, Policer> {
    return this.group(match);
  }

  /** The first policer of a kind, in either direction, whose match passes the test. */
  find(kind: Match["kind"], test: (match: Match) => boolean = () => true): Policer | undefined {
    for (const direction of DIRECTIONS) {
      for (const policer of this.group({ direction, kind }).values()) if (test(policer.match)) return policer;
    }
    return undefined;
  }

  add(policer: Policer): void {
    this.group(policer.match).set(policer.match.text, policer);
    if (policer.map) policer.map.users += 1;
    this.printed = undefined;
  }

  remove(match: Match, meter: string): void {
    const policer = this.group(match).get(match.text);
    if (policer?.meter !== meter) refuse(`${match.text} ${meter} is not configured on port ${this.port}`);
    this.group(match).delete(match.text);
    if (policer.map) policer.map.users -= 1;
    this.printed = undefined;
  }

  get all(): Policer[] {
    return DIRECTIONS.flatMap((direction) =>
      KINDS.flatMap((kind) =>
        [...this.group({ direction, kind }).values()].sort((a, b) => a.match.rank - b.match.rank),
      ),
    );
  }

  get lines(): readonly string[] {
    this.printed ??= this.all.map(({ match, meter }) => ` ${match.text} ${meter}`);
    return this.printed;
  }

  private group({ direction, kind }: Pick<Match, "direction" | "kind">): Map<string, Policer> {
    return getOrCreate(this.groups, `${direction} ${kind}`, () => new Map<string, Policer>());
  }
}

export const policersByPort = (): Map<string, PortPolicers> => new Map();

export function policersOf(config: Configuration, port: string): PortPolicers {
  return getOrCreate(config.state(policersByPort), port, () => new PortPolicers(port));
}

export function hasAclPolicer(config: Configuration, port: string): boolean {
  return config.state(policersByPort).get(port)?.find("ACL") !== undefined;
}
