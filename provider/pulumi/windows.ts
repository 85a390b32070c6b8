import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { deviceListOf, splitDeviceList } from "../../schema/values/device-lists.js";
import { holdsFor } from "../../schema/values/name-matcher.js";
import { closedWindow } from "../../schema/values/window-opening.js";
import type { Inputs } from "./state.js";

type Windowed = Pick<Inputs, "deviceName" | "window">;

/** A variable and no setting of the stack, which would stay switched on after the night. */
function isOverridden(deviceName: string): boolean {
  const value = process.env.NETIRON_OUTSIDE_WINDOW ?? "";
  return holdsFor(value === "true" || splitDeviceList(value), deviceName);
}

export function outsideWindow({ deviceName, window }: Windowed): Diagnostic | undefined {
  const closed = isOverridden(deviceName) ? undefined : closedWindow(window);
  const hint = `Run it then. If the change cannot wait, set NETIRON_OUTSIDE_WINDOW=${deviceListOf(deviceName)} for this run.`;
  return closed && { ...closed, hint };
}

/** The devices' windows, as this run's program states them. */
export class Windows {
  private readonly stated = new Map<string, Windowed["window"]>();

  note({ deviceName, window }: Windowed): void {
    this.stated.set(deviceName, window);
  }

  /** A resource that is deleted brings the window of its last change, which counts only if the program names none. */
  refuseOutside({ deviceName, window: stored }: Windowed): void {
    const window = this.stated.has(deviceName) ? this.stated.get(deviceName) : stored;
    const closed = outsideWindow({ deviceName, window });
    if (closed) throw new NetironError(closed.code, closed.message, closed.hint);
  }
}
