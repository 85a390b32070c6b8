/** A window that stays closed for the next two days, whenever the test runs. */
export function closedWindowText() {
  return `${new Date(Date.now() + 3 * 86_400_000).toUTCString().slice(0, 3)} 01:00-04:00 UTC`;
}

export const OPEN_WINDOW = "daily 00:00-24:00 Europe/Amsterdam";
