import type { Shard } from "../api/options.js";

export const describeShard = ({ index, count }: Shard): string => `${index}/${count}`;

/** It rests on the name alone, so that no device moves when another comes or goes. It must never change: docs/reference/formats.md. */
export function shardIndexOf(name: string, count: number): number {
  // Loaded late, since most runs have no shards.
  const digest = process.getBuiltinModule("node:crypto").createHash("sha256").update(name).digest();
  return (digest.readUInt32BE(0) % count) + 1;
}

export function isInShard(name: string, shard: Shard | undefined): boolean {
  return shard === undefined || shardIndexOf(name, shard.count) === shard.index;
}
