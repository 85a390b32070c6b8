/**
 * How a fact about the router is known.
 *
 * - `captured`: seen in the output of a real router
 * - `documented`: stated by the vendor
 * - `inferred`: follows from captured or documented facts
 * - `unverified`: recalled or guessed; never a reason to refuse a policy
 */
export type Evidence = "captured" | "documented" | "inferred" | "unverified";

export interface Fact {
  readonly evidence: Evidence;
  /** A bare page number is one of the QoS and Traffic Management Configuration Guide, R05.6.00. */
  readonly source: string;
}

export function severityOf(fact: Fact): "error" | "warning" {
  return fact.evidence === "unverified" ? "warning" : "error";
}
