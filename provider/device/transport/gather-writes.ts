import { Socket } from "node:net";
import type { Duplex } from "node:stream";

/**
 * Makes one write of all that is written in one tick. ssh2 writes a packet's length, body and tag apart, which without
 * Nagle's delay would be three segments, and through a jump host three packets of three segments each.
 */
export function gatherWrites<Stream extends Duplex>(stream: Stream): Stream {
  const write = stream.write.bind(stream);
  stream.write = (...args: unknown[]): boolean => {
    if (stream.writableCorked === 0) {
      stream.cork();
      process.nextTick(() => stream.uncork());
    }
    return write(...(args as Parameters<typeof write>));
  };
  if (stream instanceof Socket) return stream;
  // A tunnel would still take the pieces one by one.
  stream._writev = (writes, done) =>
    stream._write(Buffer.concat(writes.map(({ chunk }) => chunk as Buffer)), "binary", done);
  return stream;
}
