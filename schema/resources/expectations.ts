import { type Area } from "./area.js";
import type { AssumptionsSpec, FlowSpec, PacketSpec } from "./traffic.js";
import type { CodePoint, Described, DropPrecedence, Priority, Rate } from "../values/value-types.js";

/** A check on how the router treats some traffic. It configures nothing. A change that would break it is refused. */
export interface ExpectationSpec extends Described {
  /** The packets to check. */
  traffic: PacketSpec;
  /** The internal priority that the packets must get. */
  priority?: Priority;
  /** The drop precedence that the packets must get. */
  dropPrecedence?: DropPrecedence;
  /** Whether the packets must be dropped, by an ACL or by a policer with a rate of 0. Defaults to false. */
  dropped?: boolean;
  /** The marks that the packets must have when they leave. */
  egress?: ExpectedMarks;
  /** The lowest rate that the packets must get, whatever other traffic there is. */
  keeps?: Rate;
  /** The competing traffic that `keeps` is checked against. Defaults to the worst case. */
  against?: FlowSpec[];
  /** The highest rate that the packets may reach, even on an idle router. */
  atMost?: Rate;
  /** Facts that the check needs and the configuration does not show, such as a port's speed. */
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
