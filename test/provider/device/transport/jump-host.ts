import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import ssh2, { type AuthContext, type ServerConfig } from "ssh2";
import { onTestFinished } from "vitest";
import { generateHostKey } from "../../../../simulator/ssh-server.js";

export const jumpLogin = { NETIRON_JUMP_USERNAME: "hopper", NETIRON_JUMP_PASSWORD: "jump-s3cret" };

/** The router's address as the jump host knows it. Nothing listens there, so only a tunnel can reach the router. */
export const INSIDE = { host: "127.0.0.1", port: 1 };

const hostKey = generateHostKey();

/** An SSH server on loopback that forwards `INSIDE` to one simulator, and nothing else to anywhere. */
export async function startJumpHost(routerPort: number, options: Partial<ServerConfig> & { publicKey?: string } = {}) {
  const seen = { passwords: [] as string[], users: new Set<string>(), tunnels: 0 };
  const allows = (attempt: AuthContext) => {
    seen.users.add(attempt.username);
    if (attempt.method === "publickey") return attempt.key.data.toString("base64") === options.publicKey?.split(" ")[1];
    if (attempt.method !== "password") return false;
    seen.passwords.push(attempt.password);
    return attempt.password === jumpLogin.NETIRON_JUMP_PASSWORD;
  };
  const ssh = new ssh2.Server({ hostKeys: [hostKey], ...options }, (client) => {
    client.on("error", () => client.end());
    client.on("authentication", (attempt) => (allows(attempt) ? attempt.accept() : attempt.reject()));
    client.on("tcpip", (accept, reject, { destIP, destPort }) => {
      if (destIP !== INSIDE.host || destPort !== INSIDE.port) return reject();
      seen.tunnels += 1;
      const channel = accept();
      const socket = connect({ host: "127.0.0.1", port: routerPort, noDelay: true });
      socket.on("error", () => channel.close());
      channel.on("error", () => socket.destroy());
      client.on("close", () => socket.destroy());
      socket.pipe(channel).pipe(socket);
    });
  });

  const sockets = new Set<Socket>();
  const listener = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    ssh.injectSocket(socket);
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const dropClients = () => sockets.forEach((socket) => socket.destroy());
  const close = () => new Promise<void>((resolve) => void (listener.close(() => resolve()), dropClients()));
  onTestFinished(close);
  return { spec: { host: "127.0.0.1", port: (listener.address() as AddressInfo).port }, seen, dropClients, close };
}
