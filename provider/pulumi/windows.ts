import { type Diagnostic, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { deviceListOf } from "../../schema/values/device-lists.js";
import { closedWindow } from "../../schema/values/window-opening.js";
import { isOverridden } from "./overrides.js";
import type { Inputs } from "./state.js";

type Windowed = Pick<Inputs, "deviceName" | "window">;

export function outsideWindow({ deviceName, window }: Windowed): Diagnostic | undefined {
  const closed = isOverridden("NETIRON_OUTSIDE_WINDOW", deviceName) ? undefined : closedWindow(window);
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
