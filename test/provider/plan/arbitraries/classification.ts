import {
  boolean,
  constantFrom,
  maybe,
  PORTS,
  record,
  someOf,
  spread,
  subarray,
  tuple,
  uniqueArray,
  upTo,
} from "./common.js";

function maps(direction: "decode" | "encode", isFixed: boolean) {
  const ofField = (field: "dscp" | "pcp" | "exp") => {
    const value = upTo(field === "dscp" ? 63 : 7);
    const common = { priority: upTo(7), dropPrecedence: maybe(upTo(3)) };
    const entries =
      direction === "decode"
        ? uniqueArray(record({ ...common, match: value.map((match) => [match]) }), {
            selector: ({ match }) => match[0],
            maxLength: 8,
          })
        : uniqueArray(record({ ...common, value }), { selector: ({ priority }) => priority, maxLength: 4 });
    const owner = constantFrom(undefined, "a", "b", "built-in");
    const ports = isFixed && direction === "decode" ? [] : PORTS;
    return record({
      a: maybe(entries),
      b: maybe(entries),
      builtIn: constantFrom("default-map", "all-zero-map", ...(field === "pcp" ? ["6P2D"] : [])),
      global: owner,
      owners: tuple(...ports.map(() => owner)),
      enabled: maybe(boolean()),
    }).map(({ a, b, builtIn, global, owners, enabled }) =>
      Object.entries({ a: a && { entries: a }, b: b && { entries: b }, "built-in": { builtIn } })
        .filter(([, body]) => body)
        .map(([name, body]) => {
          const bound = { global: global === name, ports: ports.filter((_, index) => owners[index] === name) };
          return [`${field}-${name}`, { field, ...body, ...bound, ...(direction === "encode" && { enabled }) }];
        }),
    );
  };
  return tuple(ofField("dscp"), ofField("pcp"), ofField("exp")).map((entries) => Object.fromEntries(entries.flat()));
}

const eightValues = tuple(
  ...[0, 8, 16, 24, 32, 40, 48, 56].map((usual) => constantFrom<number | string>(usual, usual, "ef")),
);

export function classification(isFixed: boolean) {
  const ofPorts = {
    priority: constantFrom(0, 1, 7),
    forcePriority: boolean(),
    dropPrecedence: upTo(3),
    forceDropPrecedence: boolean(),
    force: subarray(isFixed ? ["dscp", "pcp"] : ["dscp", "exp", "pcp"]),
  };
  const decodeMaps = maps("decode", isFixed);
  if (isFixed) {
    const extendedQosMode = maybe(record({ enabled: maybe(boolean()) }));
    return { decodeMaps, portClassifications: spread(someOf(ofPorts)), extendedQosMode };
  }
  const tos = someOf({ trust: constantFrom("cos", "dscp", "ip-prec"), mark: constantFrom("cos", "dscp") });
  const rewrite = record({ match: constantFrom([1], [46, 47], ["cs7"]), value: constantFrom(0, 46) });
  const dscpDscp = uniqueArray(rewrite, { selector: ({ match }) => match[0], maxLength: 3 });
  return {
    decodeMaps,
    encodePolicies: maps("encode", false),
    portClassifications: spread(someOf({ ...ofPorts, useDei: boolean(), decodeCvlanPcp: boolean() })),
    vlanPriorities: spread(
      someOf({ priority: constantFrom(0, 3, 7), force: boolean() }),
      [[100], ["200-201"]],
      "vlans",
    ),
    tosPolicies: tuple(spread(tos), maybe(tos)).map(([ofPort, ofVe]) => ({
      ...ofPort,
      ve: ofVe && { ves: [20], ...ofVe },
    })),
    tosMaps: maybe(someOf({ cosDscp: eightValues, ipPrecDscp: eightValues, dscpDscp })),
  };
}
