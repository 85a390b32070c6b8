import fc from "fast-check";
import { expect, test } from "vitest";
import { covers, isOlderThan, parseFirmware } from "../../schema/hardware/firmware.js";
import { collapsePorts, expandPorts } from "../../schema/values/ports.js";
import { decodeText } from "../../schema/policy/text.js";
import { formatBytes, formatRate, formatSize, parseRate, parseSize } from "../../schema/values/units.js";

test.each([
  ["100Mbps", 100e6],
  ["100 Mbit/s", 100e6],
  ["1.1G", 1.1e9],
  ["512kbps", 512e3],
  ["512Kb/s", 512e3],
  ["8144bps", 8144],
  ["100", NaN],
  ["100MB/s", NaN],
  ["100MBps", NaN],
  ["-1Mbps", NaN],
  ["1e3Mbps", NaN],
])("the rate %s is %d bit/s", (text, bps) => expect(parseRate(text)).toBe(bps));

test.each([
  ["1MB", 8_388_608],
  ["1Mb", 1_000_000],
  ["1KiB", 8192],
  ["1500 bytes", 12_000],
  ["750bit", 750],
  ["1mb", NaN],
  ["1M", NaN],
  ["64", NaN],
])("the size %s is %d bits", (text, bits) => expect(parseSize(text)).toBe(bits));

test("a formatted amount reads back exactly", () => {
  const amounts = fc
    .tuple(fc.nat(99_999), fc.constantFrom(1, 10, 1000, 1024, 8192, 1e6, 1e7))
    .map(([count, unit]) => count * unit);
  fc.assert(
    fc.property(amounts, (amount) => {
      expect(parseRate(formatRate(amount))).toBe(amount);
      expect(parseSize(formatSize(amount))).toBe(amount);
      expect(parseSize(formatBytes(amount))).toBe(amount * 8);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("port ranges go upwards within one slot", () => {
  for (const range of ["1/2-4", "1/2-1/4", "ethernet 1/2 to 1/4", "e01/02-04"])
    expect(expandPorts(range)).toEqual(["1/2", "1/3", "1/4"]);
  for (const range of ["1/4-1/2", "1/1-2/4", "0/1", "1/0", "1", "1/1\n"]) expect(expandPorts(range)).toBeUndefined();
  expect(collapsePorts(["2/1", "1/10", "1/9", "1/1"])).toEqual(["1/1", "1/9-1/10", "2/1"]);
});

test("releases compare by number, in any spelling", () => {
  expect(["R05.6.00", "V5.6.0bT163", "5.6"].map(parseFirmware)).toEqual(["5.6.0", "5.6.0b", "5.6"]);
  expect([isOlderThan("5.4.0f", "5.6"), isOlderThan("5.6.0", "5.6"), isOlderThan("5.10.0", "5.6")]).toEqual([
    true,
    false,
    false,
  ]);
  expect([covers("5.6", "5.6.0b"), covers("5.6", "5.60.0"), covers("5.6.0c", "5.6.0b")]).toEqual([true, false, false]);
});

test("text reads the same in each encoding", () => {
  const text = "port-name Zürich\r\n";
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [Buffer.from(`\ufeff${text}`), Buffer.from(text, "latin1"), utf16, Buffer.from(utf16).swap16()]) {
    expect(decodeText(bytes)).toBe(text);
  }
});
