/** In a file of their own, so that the command line can list the kinds without loading their readers. */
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
