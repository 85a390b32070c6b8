import { connect } from "node:net";
import ssh2, { type Algorithms, type ClientErrorExtensions, type ServerHostKeyAlgorithm } from "ssh2";
import { NetironError } from "../../schema/diagnostics.js";
import type { Terminal } from "./adapter.js";
import type { Credentials } from "./credentials.js";
import { fingerprint, KnownHost } from "./known-hosts.js";
import { loginFailure, loginHandler } from "./ssh-login.js";

export interface SshTarget {
  readonly host: string;
  readonly port: number;
  readonly timeoutMs: number;
  readonly acceptNewHostKey?: boolean;
  readonly legacyAlgorithms?: boolean;
}

const HOST_KEY_ALGORITHMS: readonly ServerHostKeyAlgorithm[] = [
  "ssh-ed25519",
  "ecdsa-sha2-nistp256",
  "ecdsa-sha2-nistp384",
  "ecdsa-sha2-nistp521",
  "rsa-sha2-512",
  "rsa-sha2-256",
  "ssh-rsa",
];

/** Appended to ssh2's defaults. Its typings want all three list operations; it does not. */
const LEGACY_ALGORITHMS = {
  kex: { append: ["diffie-hellman-group14-sha1", "diffie-hellman-group-exchange-sha1", "diffie-hellman-group1-sha1"] },
  cipher: { append: ["aes256-cbc", "aes192-cbc", "aes128-cbc", "3des-cbc"] },
} as Algorithms;

/** Wide enough that the router never wraps the echo of a command. */
const WINDOW = { term: "vt100", cols: 511, rows: 24 };

function algorithmsFor({ legacyAlgorithms }: SshTarget, knownTypes: readonly string[]): Algorithms {
  const isKnown = (algorithm: string): boolean => knownTypes.includes(algorithm.replace(/^rsa-sha2-.*/, "ssh-rsa"));
  const offered = [...HOST_KEY_ALGORITHMS, ...(legacyAlgorithms ? (["ssh-dss"] as const) : [])];
  const serverHostKey = offered.sort((left, right) => Number(isKnown(right)) - Number(isKnown(left)));
  return { ...(legacyAlgorithms && LEGACY_ALGORITHMS), serverHostKey };
}

function explain(error: Error & ClientErrorExtensions, target: SshTarget, credentials: Credentials): NetironError {
  const address = `${target.host}:${target.port}`;
  if (error.level === "client-authentication") return loginFailure(address, credentials);
  if (error.message.includes("no matching")) {
    const hint = target.legacyAlgorithms
      ? 'Compare with "show ip ssh config" on the router.'
      : "Older firmware needs legacyAlgorithms: true on the device, or --legacy-algorithms.";
    return new NetironError("SSH_ALGORITHMS", `${address} shares no SSH algorithm with us (${error.message}).`, hint);
  }
  const hint = "Check the address, and that the router has SSH on and one of its 16 connections free.";
  // Node leaves the message empty when each of a name's addresses fails.
  return new NetironError(
    "CONNECTION_FAILED",
    `Cannot connect to ${address} (${error.message || "no address answers"}).`,
    hint,
  );
}

/** Opens a shell channel: a NetIron runs no commands on an exec channel. */
export function openSshTerminal(target: SshTarget, credentials: Credentials): Promise<Terminal> {
  return new Promise((resolve, reject) => {
    const { host, port, timeoutMs } = target;
    const knownHost = new KnownHost(host, port);
    const authHandler = loginHandler(credentials, () => fail(loginFailure(`${host}:${port}`, credentials)));
    const client = new ssh2.Client();
    // Our own socket, since ssh2 cannot drop one that a silent router leaves half closed.
    const sock = connect({ host, port, noDelay: true });
    const close = (): void => {
      client.end();
      sock.destroySoon();
    };
    let hostKey: string | undefined;

    const fail = (error: Error): void => {
      clearTimeout(timer);
      reject(error instanceof NetironError ? error : explain(error, target, credentials));
      sock.destroy();
    };
    const timer = setTimeout(() => fail(new Error(`no shell within ${timeoutMs / 1000} s`)), timeoutMs);

    const hostVerifier = (key: Buffer): boolean => {
      try {
        if (hostKey !== fingerprint(key))
          knownHost.verify(key, target.acceptNewHostKey === true && hostKey === undefined);
        hostKey = fingerprint(key);
        return true;
      } catch (error) {
        fail(error instanceof Error ? error : new Error(String(error)));
        return false;
      }
    };

    client.on("error", (error) => {
      // A key that the agent cannot sign with is not the end of the login.
      if (error.level !== "agent") fail(error);
    });
    client.on("close", () => fail(new Error("it closed the connection")));
    client.on("ready", () => {
      client.shell(WINDOW, (error, stream) => {
        if (error) return fail(error);
        clearTimeout(timer);
        const enable = { username: credentials.username, password: credentials.enablePassword };
        const secrets = [credentials.password ?? [], credentials.enablePassword ?? []].flat();
        resolve({ stream, hostKey, enable, secrets, close });
      });
    });
    const algorithms = algorithmsFor(target, knownHost.keyTypes);
    client.connect({ sock, username: credentials.username, authHandler, hostVerifier, algorithms, readyTimeout: 0 });
  });
}
