import { type Area } from "./area.js";
import type { AssumptionsSpec, FlowSpec, PacketSpec } from "./traffic.js";
import type { CodePoint, DropPrecedence, Priority, Rate } from "../values/value-types.js";

/** What some traffic must get. It puts nothing on the router, and stops a change that would break it. */
export interface ExpectationSpec {
  /** The packets that it is about. */
  traffic: PacketSpec;
  /** The internal priority that they get. */
  priority?: Priority;
  /** The drop precedence that they get. */
  dropPrecedence?: DropPrecedence;
  /** Whether an ACL, or a policer with a rate of 0, drops them. Defaults to false. */
  dropped?: boolean;
  /** Their marks on the way out. */
  egress?: ExpectedMarks;
  /** The rate that they get at least, whatever other traffic there is. */
  keeps?: Rate;
  /** The other traffic for `keeps`, in place of the worst that there can be. */
  against?: FlowSpec[];
  /** The rate that they cannot pass, on an idle router either. */
  atMost?: Rate;
  /** What no configuration tells. */
  assume?: AssumptionsSpec;
}

export interface ExpectedMarks {
  /** A number, or a name such as `ef`. */
  dscp?: CodePoint;
  /**
   * The priority of the VLAN tag.
   * @limit pcp
   */
  pcp?: number;
  /**
   * The traffic class of the MPLS label.
   * @limit exp
   */
  exp?: number;
}

export const expectations = {
  resources: {
    expectations: {
      type: "Expectation",
      description: "What traffic must get, by label.",
      sdk: "hand-written",
    },
  },

  forms: {},
  lines: [],
  limits: {},
  figures: {},
} as const satisfies Area;
