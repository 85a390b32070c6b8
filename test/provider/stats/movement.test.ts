import { expect, test } from "vitest";
import { rateLimitCounters } from "../../../provider/stats/kinds/policers.js";
import { rateOf, since, verdictOn } from "../../../provider/stats/movement.js";
import type { Reading } from "../../../provider/stats/read.js";

type Counts = [port: string, at: number, offeredBytes: bigint, droppedBytes: bigint];

const reading = (...rows: Counts[]): Reading => ({
  kind: rateLimitCounters,
  status: "read",
  resets: [],
  rows: rows.map(([port, at, offeredBytes, droppedBytes]) => ({
    labels: { port },
    at,
    values: { offeredBytes, droppedBytes },
  })),
});

test("each row's rate is over its own time", () => {
  const { rows } = since(
    reading(["1/1", 0, 0n, 0n], ["1/2", 1, 0n, 0n]),
    reading(["1/1", 2, 1000n, 0n], ["1/2", 9, 1000n, 0n]),
  );
  expect(rows.map((row) => rateOf(row, "offeredBytes"))).toEqual([4000, 1000]);
});

test.each<[string, [bigint, bigint], [bigint, bigint], number | undefined, boolean | undefined]>([
  ["old drops are none now", [500n, 90n], [600n, 90n], 800, false],
  ["one byte counts beyond 2^53", [2n ** 60n, 2n ** 60n], [2n ** 60n + 1n, 2n ** 60n + 1n], 8, true],
  ["a 64-bit counter wraps", [2n ** 64n - 10n, 0n], [15n, 0n], 200, false],
  ["a clear is not taken for a 32-bit wrap", [2n ** 32n - 10n, 2n ** 32n - 10n], [15n, 0n], undefined, undefined],
  ["drops that rose are drops, although another counter fell", [500n, 1n], [20n, 9n], undefined, true],
])("%s", (_, before, after, bps, isDropping) => {
  const moved = since(reading(["1/1", 0, ...before]), reading(["1/1", 1, ...after]));
  expect([rateOf(moved.rows[0], "offeredBytes"), verdictOn([moved])]).toEqual([bps, isDropping]);
});

test("there is no all-clear without counters, with a new row, or with a kind that failed", () => {
  const first = reading(["1/1", 0, 0n, 0n]);
  const quiet = since(first, reading(["1/1", 1, 5n, 0n]));
  const withNewRow = since(first, reading(["1/1", 1, 5n, 0n], ["1/2", 1, 5n, 5n]));
  const failed: Reading = { ...reading(), status: "failed" };
  expect([[quiet], [], [withNewRow], [quiet, failed]].map(verdictOn)).toEqual([false, undefined, undefined, undefined]);
});
