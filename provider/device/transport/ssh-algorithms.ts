import type { Algorithms, ServerHostKeyAlgorithm } from "ssh2";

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

export function algorithmsFor(withLegacy: boolean, knownKeyTypes: readonly string[]): Algorithms {
  const isKnown = (algorithm: string): boolean => knownKeyTypes.includes(algorithm.replace(/^rsa-sha2-.*/, "ssh-rsa"));
  const offered = [...HOST_KEY_ALGORITHMS, ...(withLegacy ? (["ssh-dss"] as const) : [])];
  const serverHostKey = offered.sort((left, right) => Number(isKnown(right)) - Number(isKnown(left)));
  return { ...(withLegacy && LEGACY_ALGORITHMS), serverHostKey };
}
