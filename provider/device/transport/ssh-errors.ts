import type { ClientErrorExtensions } from "ssh2";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { describeHop, type Hop, variableFor } from "./ssh-hop.js";

function loginHint(hop: Hop): string {
  const { password, privateKeyFile, isPasswordFromConfig } = hop.credentials;
  const variable = variableFor(hop, "PASSWORD");
  if (isPasswordFromConfig) {
    return `The password is from the stack's configuration. "pulumi refresh" and "pulumi destroy" use the one that the last "pulumi up" stored. To override it, set ${variable}.`;
  }
  if (password !== undefined) return `Check ${variableFor(hop, "USERNAME")} and ${variable}.`;
  if (privateKeyFile !== undefined)
    return `Only the key ${privateKeyFile} was tried. Check that the ${hop.role} has it.`;
  return `Only the agent was tried. Check its keys with "ssh-add -l", or set ${variable}.`;
}

export function loginFailure(hop: Hop): NetironError {
  const message = `The login of ${hop.credentials.username ?? ""} was refused by ${describeHop(hop)}.`;
  return new NetironError("LOGIN_FAILED", message, loginHint(hop));
}

function algorithmHint({ role, legacyAlgorithms }: Hop): string {
  if (role === "jump host") return "A jump host is never offered the legacy algorithms.";
  return legacyAlgorithms
    ? 'Compare with "show ip ssh config" on the router.'
    : "Older firmware needs legacyAlgorithms: true on the device, or --legacy-algorithms on the netiron command.";
}

function connectionHint({ role }: Hop): string {
  return role === "router"
    ? "Check the address, and that the router has SSH on and one of its 16 connections free."
    : "Check the jump host's address.";
}

export function connectionFailure(hop: Hop, reason: string, hint = connectionHint(hop)): NetironError {
  return new NetironError("CONNECTION_FAILED", `Cannot connect to ${describeHop(hop)} (${reason}).`, hint);
}

/** What the 17th client of a real router sees is not known, so the cause is only suggested. */
function turnedAway(hop: Hop): NetironError {
  const hint =
    'All 16 of its SSH connections may be in use: "show who" lists them. An access list may also keep us out.';
  return connectionFailure(
    hop,
    "it took the connection and closed it at once",
    hop.role === "router" ? hint : undefined,
  );
}

export function explain(error: Error & ClientErrorExtensions, hop: Hop, hasHandshaken: boolean): NetironError {
  if (error instanceof NetironError) return error;
  if (error.level === "client-authentication") return loginFailure(hop);
  if (error.message.includes("no matching")) {
    const message = `We share no SSH algorithm with ${describeHop(hop)} (${error.message}).`;
    return new NetironError("SSH_ALGORITHMS", message, algorithmHint(hop));
  }
  if (!hasHandshaken && /before handshake|ECONNRESET|EPIPE/.test(error.message)) return turnedAway(hop);
  // Node leaves the message empty when each of a name's addresses fails.
  return connectionFailure(hop, error.message || "no address answers");
}
