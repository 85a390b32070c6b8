import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { ScriptLine } from "../../model/command.js";
import { isUnverified } from "../../plan/plan.js";

function hintFor({ command, role }: ScriptLine, answer: string): string | undefined {
  if ((!command && role === "enter") || /not authorized/i.test(answer))
    return "The account may be read-only. Use one that may configure and save.";
  if (!isUnverified(command)) return undefined;
  return `The spelling of this command is unverified, so the router may spell it differently. If so, "netiron selftest" shows the router's help for it, from which you can write a dialect.`;
}

export class RefusedCommand extends NetironError {
  /** `said` is the router's whole reply, since no QoS refusal has been captured, and any line may hold the reason. */
  constructor(
    readonly line: ScriptLine,
    readonly said: readonly string[],
  ) {
    const place =
      line.role === "command" && line.command?.mode.length ? ` under "${line.command.mode.join(" > ")}"` : "";
    const answer = said.join(" / ") || "its prompt did not change";
    super("COMMAND_REFUSED", `The router refused "${line.text}"${place}: ${answer}`, hintFor(line, answer));
  }
}
