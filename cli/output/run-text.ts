import type { RecordedRun } from "../../provider/engine.js";
import { oneLine } from "./text-layout.js";

const timeText = (time: string): string => `${oneLine(time).slice(0, 19).replace("T", " ")} UTC`;

function deedText({ command, takesBack }: RecordedRun): string {
  if (command === "rollback") return takesBack === undefined ? "rollback to a backup" : `rollback of run ${takesBack}`;
  return takesBack === undefined ? oneLine(command) : `${oneLine(command)} of run ${takesBack}`;
}

/** `Run 7: apply by kim, 2026-03-01 02:10:00 UTC` */
export function headingText(run: RecordedRun): string {
  return `Run ${run.id}: ${deedText(run)} by ${oneLine(run.user)}, ${timeText(run.startedAt)}`;
}

export function reasonLines({ message, commit, overrides }: RecordedRun): string[] {
  const edits = commit?.isModified ? ", with edits that were not committed" : "";
  return [
    ...(message === undefined ? [] : [`Message: ${oneLine(message)}`]),
    ...(commit ? [oneLine(`Commit ${commit.id.slice(0, 12)} by ${commit.author}${edits}: ${commit.subject}`)] : []),
    ...(overrides ? [oneLine(`Overrides: ${overrides.join(" ")}`)] : []),
  ];
}

export function takingBackText(run: RecordedRun): string {
  const notes = [
    ...reasonLines(run),
    ...(run.devices.length === 0 ? ["It left none of these routers changed, so there is nothing to take back."] : []),
    ...(run.devices.length > 0 && run.command === "rollback"
      ? ["That was a rollback, so this brings back what it took away."]
      : []),
  ];
  return [headingText(run).replace(/^Run/, "Taking back run"), ...notes.map((line) => `  ${line}`), ""].join("\n");
}
