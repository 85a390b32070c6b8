import type { Duplex } from "node:stream";
import ssh2, { type AuthHandlerMiddleware, type ClientCallback, type ClientChannel } from "ssh2";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { fingerprint, KnownHost } from "./known-hosts.js";
import { algorithmsFor } from "./ssh-algorithms.js";
import { connectionFailure, explain, loginFailure } from "./ssh-errors.js";
import { describeHop, type Hop } from "./ssh-hop.js";
import { loginHandler } from "./ssh-login.js";

/** Wide enough that the router never wraps the echo of a command. */
const WINDOW = { term: "vt100", cols: 511, rows: 24 };

/** A login to one hop, for one channel. Making it checks the credentials, and sends nothing yet. */
export class SshConnection {
  /** The fingerprint, once it has been checked. */
  hostKey: string | undefined;

  private readonly client = new ssh2.Client();
  private readonly knownHost: KnownHost;
  private readonly authHandler: AuthHandlerMiddleware;

  constructor(private readonly hop: Hop) {
    this.knownHost = new KnownHost(hop);
    this.authHandler = loginHandler(hop, () => this.client.emit("error", loginFailure(hop)));
  }

  /** A NetIron runs no commands on an exec channel. */
  openShell(sock: Duplex): Promise<ClientChannel> {
    return this.open(sock, "shell", (done) => this.client.shell(WINDOW, done));
  }

  openTunnel(sock: Duplex, { host, port }: Hop): Promise<ClientChannel> {
    const refused = ({ message }: Error): NetironError =>
      new NetironError(
        "CONNECTION_FAILED",
        `Logged in to ${describeHop(this.hop)}, but it does not connect to the router ${host}:${port} (${message.trim()}).`,
        "Check the router's address as the jump host sees it, and that the jump host allows TCP forwarding.",
      );
    return this.open(sock, `tunnel to the router ${host}:${port}`, (done) =>
      this.client.forwardOut("127.0.0.1", 0, host, port, (error, channel) => done(error && refused(error), channel)),
    );
  }

  end(): void {
    this.client.end();
  }

  private open(sock: Duplex, wanted: string, request: (done: ClientCallback) => void): Promise<ClientChannel> {
    const { client, hop, authHandler } = this;
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        clearTimeout(timer);
        reject(explain(error, hop, this.hostKey !== undefined));
        sock.destroy();
      };
      const giveUp = (): void => fail(connectionFailure(hop, `no ${wanted} within ${hop.timeoutMs / 1000} s`));
      const timer = setTimeout(giveUp, hop.timeoutMs);
      const hostVerifier = (key: Buffer): boolean => {
        try {
          this.checkHostKey(key);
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
      client.on("ready", () =>
        request((error, channel) => {
          if (error) return fail(error);
          clearTimeout(timer);
          resolve(channel);
        }),
      );
      const algorithms = algorithmsFor(hop.legacyAlgorithms === true, this.knownHost.keyTypes);
      const { username } = hop.credentials;
      client.connect({ sock, username, authHandler, hostVerifier, algorithms, readyTimeout: 0 });
    });
  }

  /** Runs at each new key exchange too, where another key is never accepted as new. */
  private checkHostKey(key: Buffer): void {
    if (this.hostKey === fingerprint(key)) return;
    this.knownHost.verify(key, this.hop.acceptNewHostKey === true && this.hostKey === undefined);
    this.hostKey = fingerprint(key);
  }
}
