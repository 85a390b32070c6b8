import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { closedWindow } from "../../schema/values/window-opening.js";
import { windowMistakes } from "../../schema/values/window.js";

const opening = (window: string | string[], now: string) =>
  closedWindow(window, Date.parse(now))?.message.replace(/.* opens on /, "") ?? "open";

const TUESDAY = "Tue 01:00-04:00 Europe/Amsterdam";

// 2026-01-06 is a Tuesday. Amsterdam's clocks go forward on 2026-03-29, and back on 2026-10-25.
test.each<[string | string[], string, string]>([
  [TUESDAY, "2026-01-05T23:59:59Z", "Tuesday 2026-01-06 at 01:00 Europe/Amsterdam, in 1 min."],
  [TUESDAY, "2026-01-06T00:00:00Z", "open"],
  [TUESDAY, "2026-01-06T02:59:59Z", "open"],
  [TUESDAY, "2026-01-06T03:00:00Z", "Tuesday 2026-01-13 at 01:00 Europe/Amsterdam, in 6 d 21 h."],
  [TUESDAY, "2026-07-06T23:00:00Z", "open"],
  [TUESDAY, "2026-03-28T00:00:00Z", "Tuesday 2026-03-31 at 01:00 Europe/Amsterdam, in 2 d 23 h."],
  ["Sat 23:00-02:00 UTC", "2026-01-11T01:00:00Z", "open"],
  ["Sat 23:00-02:00 UTC", "2026-01-10T01:00:00Z", "Saturday 2026-01-10 at 23:00 UTC, in 22 h."],
  ["Fri-Mon 00:00-24:00 UTC", "2026-01-05T23:59:00Z", "open"],
  ["Fri-Mon 00:00-24:00 UTC", "2026-01-06T00:00:00Z", "Friday 2026-01-09 at 00:00 UTC, in 3 d."],
  ["monday, Wed-thurs 1:00 - 2:00 Asia/Kathmandu", "2026-01-06T19:15:00Z", "open"],
  [
    "daily 22:00-23:00 America/St_Johns",
    "2026-01-06T01:00:00Z",
    "Monday 2026-01-05 at 22:00 America/St_Johns, in 30 min.",
  ],
  [[TUESDAY, "12:00-13:00 UTC"], "2026-01-06T03:00:00Z", "Tuesday 2026-01-06 at 12:00 UTC, in 9 h."],
  ["Sun 02:30-04:00 Europe/Amsterdam", "2026-03-29T00:00:00Z", "Sunday 2026-03-29 at 03:00 Europe/Amsterdam, in 1 h."],
  ["Sun 02:00-03:00 Europe/Amsterdam", "2026-03-29T00:00:00Z", "Sunday 2026-04-05 at 02:00 Europe/Amsterdam, in 7 d."],
  ["Sun 02:00-03:00 Europe/Amsterdam", "2026-10-25T01:30:00Z", "open"],
  [
    "Sun 02:00-02:30 Europe/Amsterdam",
    "2026-10-25T00:45:00Z",
    "Sunday 2026-10-25 at 02:00 Europe/Amsterdam, in 15 min.",
  ],
])("%s at %s", (window, now, expected) => {
  expect(opening(window, now)).toBe(expected);
});

test("it is open just when the zone's own clock says so", () => {
  const clock = new Intl.DateTimeFormat("en-GB", {
    timeZone: "Australia/Lord_Howe",
    weekday: "short",
    hour: "2-digit",
    minute: "2-digit",
  });
  // Its clocks go back by half an hour in this night.
  const property = fc.property(fc.integer({ min: -600, max: 600 }), (minutes) => {
    const now = Date.parse("2026-04-04T15:00:00Z") + minutes * 60_000;
    const shown = clock.format(now).replace(",", "");
    const isOpen = shown >= "Sat 23:00" && shown < "Sun 01:45";
    expect(closedWindow("Sat 23:00-01:45 Australia/Lord_Howe", now) === undefined).toBe(isOpen);
  });
  fc.assert(property, { seed: 13 });
});

test.each([
  ["at night", "the form is wrong"],
  ["Tue 01:00-04:00", "the time zone is missing"],
  ["Die 01:00-04:00 UTC", '"Die" is not a day'],
  ["Mon-Wed-Fri 01:00-04:00 UTC", '"Wed-Fri" is not a day'],
  ["Tue 24:00-04:00 UTC", '"24:00" is not a time from 00:00 to 23:59'],
  ["Tue 01:00-4 UTC", '"4" is not a time from 00:00 to 24:00'],
  ["Tue 01:00-01:00 UTC", "it ends when it starts"],
  ["Tue 01:00-04:00 BST", '"BST" is not the name of a time zone'],
  ["Tue 01:00-04:00 Europe/Amsterdm", 'Did you mean "Europe/Amsterdam"'],
])("%s is refused", (window, problem) => {
  const found = windowMistakes({ window: [TUESDAY, window] });
  expect(found.map(({ path, message, hint }) => [path, `${message} ${hint}`])).toEqual([
    [["window", 1], expect.stringContaining(problem)],
  ]);
});

test("a device without a window is always open, and loads no time zone", () => {
  const format = vi.spyOn(Intl, "DateTimeFormat");
  expect([closedWindow(undefined), windowMistakes({}), format.mock.calls]).toEqual([undefined, [], []]);
  format.mockRestore();
});
