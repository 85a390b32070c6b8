/** Apart from the kinds, so that the command line can list them without loading them. */
export const kindNames = [
  "rate-limit",
  "bum",
  "arp",
  "np",
  "tm",
  "voq",
  "queue",
  "queue-depth",
  "buffer-pool",
  "hqos",
] as const;

export type KindName = (typeof kindNames)[number];
