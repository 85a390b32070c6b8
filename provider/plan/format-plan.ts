import { type Command, toScript } from "../model/command.js";
import { isUnverified } from "./plan.js";

const UNVERIFIED_NOTE = "  ! unverified spelling";

/** Exactly what will be typed, indented by mode. */
export function formatCommands(commands: readonly Command[]): string[] {
  return toScript(commands).map(
    ({ text, depth, role, command }) =>
      " ".repeat(depth) + text + (role === "command" && isUnverified(command) ? UNVERIFIED_NOTE : ""),
  );
}
