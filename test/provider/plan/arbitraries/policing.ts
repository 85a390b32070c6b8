import {
  boolean,
  constant,
  constantFrom,
  maybe,
  oneof,
  rate,
  record,
  size,
  spread,
  subarray,
  tuple,
  uniqueArray,
} from "./common.js";

const policyMap = oneof(
  constant({}),
  record({ cir: rate, cbs: size }),
  record({
    cir: rate,
    cbs: size,
    eir: rate,
    ebs: size,
    excess: constantFrom({}, { priority: 1, dscp: "af11" }, { dropPrecedence: 3, dscp: 46 }),
  }),
);

interface Basis {
  policyMaps: object;
  vlanGroups: Record<string, { group: number }>;
  policingMode?: { priorityBased: boolean };
  /** A port has one of the two kinds. */
  usesLayer2: boolean;
}

function matches({ vlanGroups, policingMode, usesLayer2 }: Basis, isFixed: boolean) {
  const ipv4 = [{ acl: 10 }, { acl: 20 }, { acl: 30 }, { acl: "web" }];
  if (isFixed) return [{}, ...ipv4];
  const inbound = (match: object) => ({ ...match, direction: "input" });
  const acls = usesLayer2
    ? [{ acl: 410 }, { acl: 420 }].map(inbound)
    : [...ipv4, { acl: 10, priority: "q0" }, inbound({ acl: 20, vrf: "red" })];
  const all = [
    ...[{}, { priority: "q1" }, { vlan: 100 }, { vlan: 200 }, { vlan: 100, priority: "q3" }],
    ...[...acls, { ipv6Acl: "web6" }, { ipv6Acl: "web6", priority: "q2" }, inbound({ ipv6Acl: "web6", vrf: "red" })],
    ...Object.values(vlanGroups).flatMap(({ group }) =>
      [{ vlanGroup: group }, { vlanGroup: group, priority: "q1" }].map(inbound),
    ),
  ];
  return all.filter((match) => policingMode?.priorityBased !== false || !("priority" in match));
}

function rateLimits(basis: Basis, isFixed: boolean) {
  const place = tuple(
    record({ port: constantFrom("1/1", "1/1", "lag to core"), direction: constantFrom("input", "input", "output") }),
    constantFrom<object>(...matches(basis, isFixed)),
  ).map(([where, match]) => ({ ...where, ...match }));
  const meter = oneof(
    record({ rate, burst: size }),
    ...Object.keys(basis.policyMaps).map((name) => constant({ policyMap: name })),
  );
  return uniqueArray(tuple(place, meter), {
    selector: ([where]) => JSON.stringify(where),
    maxLength: 12,
    size: "max",
  }).map((policers) =>
    Object.fromEntries(policers.map(([where, numbers], index) => [`p${index}`, { ...where, ...numbers }])),
  );
}

const group = (number: number, vlans: unknown[]) =>
  record({ group: constant(number), vlans: subarray(vlans, { minLength: 1 }) });

export function policing(isFixed: boolean) {
  const traffic = maybe(subarray(["broadcast", "unknown-unicast", "multicast"], { minLength: 1 }));
  const ofChassis = <Value>(drawn: ReturnType<typeof maybe<Value>>) => (isFixed ? constant(undefined) : drawn);
  return record({
    policyMaps: record({ gold: policyMap, silver: policyMap }, { requiredKeys: [] }),
    vlanGroups: record(isFixed ? {} : { a: group(1, [3, "5-7", 8]), b: group(2, [11, "12-20"]) }, { requiredKeys: [] }),
    policingMode: ofChassis(maybe(record({ priorityBased: boolean() }))),
    usesLayer2: boolean(),
  }).chain(({ usesLayer2, ...basis }) =>
    record({
      rateLimits: rateLimits({ usesLayer2, ...basis } as Basis, isFixed),
      strictAcls: spread(constant({})),
      bumRateLimits: spread(record({ traffic, rate, ...(isFixed ? { shutdown: maybe(boolean()) } : { burst: size }) })),
      arpRateLimit: ofChassis(maybe(record({ policyMap: constantFrom("ghost", ...Object.keys(basis.policyMaps)) }))),
      cpuCopyRateLimits: ofChassis(maybe(record({ copy: record({ priority: constantFrom(0, 7), rate }) }))),
    }).map((rest) => ({ ...basis, ...rest })),
  );
}
