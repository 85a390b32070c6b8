import fc from "fast-check";

export const { boolean, constant, constantFrom, oneof, record, subarray, tuple, uniqueArray } = fc;
export const maybe = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined, freq: 2 });
export const upTo = (max: number) => fc.integer({ min: 0, max });

export const PORTS = ["1/1", "1/2", "1/8", "2/4"];
export const rate = constantFrom("1Mbps", "2.5Mbps", "100Mbps", "814400bps");
export const size = constantFrom("64KB", "1MB", "20000B");

/** At least one of the keys. */
export const someOf = (keys: Record<string, fc.Arbitrary<unknown>>) =>
  record(keys, { requiredKeys: [] }).filter((drawn) => Object.keys(drawn).length > 0);

/** Up to two declarations, which share out the places between them. */
export function spread(
  body: fc.Arbitrary<object>,
  places: unknown[][] = [["1/1"], ["1/2"], ["lag to core"], ["2/4"]],
  key = "ports",
) {
  return tuple(body, body, tuple(...places.map(() => constantFrom(undefined, 0, 1)))).map(([first, second, owners]) => {
    const specs = [first, second].map((spec, index) => ({
      ...spec,
      [key]: places.filter((_, at) => owners[at] === index).flat(),
    }));
    return Object.fromEntries(specs.filter((spec) => spec[key].length > 0).map((spec, index) => [`s${index}`, spec]));
  });
}
