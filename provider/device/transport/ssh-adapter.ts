import { connect, type Socket } from "node:net";
import type { ClientChannel } from "ssh2";
import type { Terminal } from "./adapter.js";
import { gatherWrites } from "./gather-writes.js";
import { SshConnection } from "./ssh-connection.js";
import type { Hop } from "./ssh-hop.js";

/**
 * Whether the router has ended the session. That is known when it closes the channel, or the socket while that leads
 * straight to it. A socket that times out, or that a jump host drops, may still deliver what it holds.
 */
function watchEnd(channel: ClientChannel, socket: Socket, isDirect: boolean): Promise<boolean> {
  return new Promise((resolve) => {
    const dropped = (isByPeer: boolean): void => resolve(isDirect && isByPeer);
    socket.prependOnceListener("end", () => dropped(true));
    socket.prependOnceListener("error", ({ code }: NodeJS.ErrnoException) =>
      dropped(code === "ECONNRESET" || code === "EPIPE"),
    );
    socket.prependOnceListener("close", () => dropped(false));
    channel.once("close", () => resolve(true));
  });
}

export async function openSshTerminal(target: Hop): Promise<Terminal> {
  const { via, credentials } = target;
  const jumpHost = via && new SshConnection(via);
  const router = new SshConnection(target);
  // Our own socket, since ssh2 cannot drop one that a silent router leaves half closed.
  const { host, port } = via ?? target;
  const socket = gatherWrites(connect({ host, port, noDelay: true }));
  const close = (): void => {
    router.end();
    jumpHost?.end();
    socket.destroySoon();
  };

  try {
    const stream = await router.openShell(jumpHost ? gatherWrites(await jumpHost.openTunnel(socket, target)) : socket);
    const enable = { username: credentials.username, password: credentials.enablePassword };
    const secrets = [credentials.password, credentials.enablePassword, via?.credentials.password];
    const ended = watchEnd(stream, socket, !jumpHost);
    const finish = (): Promise<boolean> => {
      stream.close();
      return ended;
    };
    return {
      stream,
      hostKey: router.hostKey,
      enable,
      secrets: secrets.flatMap((secret) => secret ?? []),
      finish,
      close,
    };
  } catch (error) {
    socket.destroy();
    throw error;
  }
}
