/** The names of the groups of counters. A traffic manager is named after its first port. */
export const groups = {
  policer: (port: string, line: string) => `policer ${port} ${line}`,
  np: (port: string) => `np ${port}`,
  tm: (manager: string) => `tm ${manager}`,
  depth: (manager: string) => `depth ${manager}`,
  pools: (manager: string) => `pools ${manager}`,
  voq: (port: string, queue: number) => `voq ${port} ${queue}`,
  pair: (manager: string, port: string, queue: number) => `pair ${manager} ${port} ${queue}`,
  hqos: (port: string, node: string, index: number) => `hqos ${port} ${node} ${index}`,
};

export const OTHER_NODE = "default-other";
export const QUEUES = 8;
export const SERVICE_QUEUES = 4;
