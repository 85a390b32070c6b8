import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo, type Server, type Socket } from "node:net";
import ssh2 from "ssh2";
import type { Algorithms, Connection, ServerChannel, ServerConfig, Session } from "ssh2";
import { messageOf, SimulatorError } from "./errors.js";
import type { SimulatedRouter } from "./router.js";
import { Login } from "./ssh-login.js";
import { checkTerminalOptions, type TerminalOptions } from "./terminal/options.js";
import { DROP_EVENT } from "./terminal/terminal.js";

export interface ServerOptions extends TerminalOptions {
  /** Default: a free one. */
  port?: number;
  /** Undefined accepts any password, unless there are authorized keys: then it accepts none. */
  password?: string;
  /** OpenSSH public key lines. */
  authorizedKeys?: readonly string[];
  /** A private key. Default: a fresh one. */
  hostKey?: string;
  /** Offer only what old firmware does, with this key exchange. True is group 14. */
  legacyAlgorithms?: boolean | "group14" | "group1";
  /** How many of the 16 connections others hold. */
  connectionsInUse?: number;
}

export interface RunningServer {
  readonly port: number;
  /** Stops listening and drops the clients. */
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const MAX_CONNECTIONS = 16;
const LEGACY_ALGORITHMS: Algorithms = {
  serverHostKey: ["ssh-rsa"],
  cipher: ["aes128-cbc", "aes256-cbc"],
  hmac: ["hmac-sha1"],
};

/** RSA serves legacy mode too, and ssh2's own ed25519 generator sometimes makes keys that it cannot parse. */
export function generateHostKey(): string {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  return privateKey.export({ type: "pkcs1", format: "pem" }).toString();
}

export async function serveSsh(router: SimulatedRouter, options: ServerOptions = {}): Promise<RunningServer> {
  checkTerminalOptions(options);
  const login = new Login(options, router.activity);
  const ssh = new ssh2.Server(serverConfig(options), (client) => {
    // A client's protocol error or reset ends that connection and concerns no one else.
    client.on("error", () => client.end());
    login.guard(client);
    client.on("session", (accept) => serveSession(accept(), (channel) => attach(router, options, client, channel)));
  });

  // ssh2 does not hand out its sockets, and closing must reach those that never finish a handshake.
  const sockets = new Set<Socket>();
  const listener = createServer({ noDelay: true }, (socket) => {
    if (router.isDown) return void socket.destroy();
    if (sockets.size + (options.connectionsInUse ?? 0) >= MAX_CONNECTIONS) return void socket.destroy();
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
    // A peer that never closes its half must not hold one of the few connections.
    socket.on("finish", () => socket.destroy());
    ssh.injectSocket(gatherWrites(socket));
  });
  await listen(listener, options.port ?? 0);

  return {
    port: (listener.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        listener.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

/**
 * ssh2 writes a packet's length, body and tag separately. With Nagle's algorithm off, that would be three TCP segments.
 */
function gatherWrites(socket: Socket): Socket {
  const write = socket.write.bind(socket);
  socket.write = (...args: unknown[]): boolean => {
    if (socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    return write(...(args as Parameters<typeof write>));
  };
  return socket;
}

/** A key for one start only. Generating an RSA key would take longer than the rest of the start. */
function throwawayHostKey(): string {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "prime256v1" });
  return privateKey.export({ type: "sec1", format: "pem" }).toString();
}

function serverConfig({ hostKey: given, legacyAlgorithms }: ServerOptions): ServerConfig {
  const hostKey = given ?? (legacyAlgorithms ? generateHostKey() : throwawayHostKey());
  const key = ssh2.utils.parseKey(hostKey);
  if (key instanceof Error) throw new SimulatorError(`The host key cannot be read: ${key.message}`);
  if (!key.isPrivateKey()) throw new SimulatorError("The host key is a public key. Give the private one.");
  if (!legacyAlgorithms) return { hostKeys: [hostKey] };
  if (key.type !== "ssh-rsa") throw new SimulatorError(`Legacy algorithms need an RSA host key, not ${key.type}.`);
  const kex = legacyAlgorithms === "group1" ? "diffie-hellman-group1-sha1" : "diffie-hellman-group14-sha1";
  return { hostKeys: [hostKey], algorithms: { ...LEGACY_ALGORITHMS, kex: [kex] } };
}

async function listen(listener: Server, port: number): Promise<void> {
  try {
    await once(listener.listen(port, LOOPBACK), "listening");
  } catch (error) {
    throw new SimulatorError(`Cannot listen on ${LOOPBACK}:${port}: ${messageOf(error)}`, { cause: error });
  }
}

/** ssh2 passes no `accept` when the client wants no reply, and no channel once the session is ending. */
type Accept<Result> = (() => Result | undefined) | undefined;

function serveSession(session: Session, onShell: (channel: ServerChannel) => void): void {
  session.on("pty", (accept: Accept<void>) => accept?.());
  session.on("window-change", (accept: Accept<void>) => accept?.());
  session.on("shell", (accept: Accept<ServerChannel>) => {
    const channel = accept?.();
    if (channel) onShell(channel);
  });
  session.on("exec", (accept: Accept<ServerChannel>) => {
    const channel = accept?.();
    channel?.on("error", () => channel.close());
    channel?.write("Protocol error, doesn't start with scp!\r\n", () => finish(channel));
  });
}

function attach(router: SimulatedRouter, options: TerminalOptions, client: Connection, channel: ServerChannel): void {
  const terminal = router.openTerminal(options);
  const abandon = (): void => {
    terminal.destroy();
    client.off("close", abandon);
  };
  client.on("close", abandon);
  channel.on("close", abandon).on("error", abandon);
  terminal.on(DROP_EVENT, () => client.end()).on("error", () => client.end());
  // The empty write calls back once the output before it has left, so that the exit status comes last.
  terminal.on("end", () => channel.writable && channel.write("", () => finish(channel)));
  channel.pipe(terminal).pipe(channel, { end: false });
}

function finish(channel: ServerChannel): void {
  channel.exit(0);
  channel.end();
}
