import type { Credentials } from "./credentials.js";

/** One SSH server on the way: the router, or the jump host before it. */
export interface Hop {
  readonly host: string;
  readonly port: number;
  readonly role: "router" | "jump host";
  readonly credentials: Credentials;
  readonly timeoutMs: number;
  readonly acceptNewHostKey?: boolean;
  readonly legacyAlgorithms?: boolean;
  readonly via?: Hop;
}

/** For messages, so that each says which hop failed. */
export function describeHop({ role, host, port, via }: Hop): string {
  const address = `${host}:${port}`;
  return via ? `the ${role} ${address} behind ${describeHop(via)}` : `the ${role} ${address}`;
}

/** The environment variable that holds a credential of this hop. */
export function variableFor({ role }: Hop, credential: string): string {
  return `NETIRON_${role === "router" ? "" : "JUMP_"}${credential}`;
}
