import { forms } from "../../schema/resources/command-forms.js";
import type { Dialect } from "../config/dialect/dialect.js";
import { type Fit, fitsAlong } from "../config/dialect/shapes.js";
import { groupBy } from "../../schema/values/collections.js";
import { type Command, type ScriptLine, toOutline } from "../model/command.js";
import { applyPatch, patchTowards } from "../review/patch.js";
import { commandsOf, keysOf, plan } from "../plan/plan.js";
import type { RunningConfig } from "../config/running-config.js";
import { attribute, isLineOf } from "./attribution.js";
import { diffConfigs, type PlacedLine } from "../config/config-diff.js";
import type { Exchange } from "./dialogue.js";
import { type FormName, nameOf } from "./probe.js";
import type { PlannedStage } from "./stages.js";

/** Worst first. */
export const verdicts = ["refused", "ignored", "differs", "taken", "skipped"] as const;
export type Verdict = (typeof verdicts)[number];

/** The router's answer to `?`. */
export interface Help {
  /** The longest start of the refused line that the router understands. */
  readonly after: string;
  readonly offers: readonly string[];
}

/** What became of one command. */
export interface Trial {
  readonly form: FormName;
  readonly verdict: Exclude<Verdict, "skipped">;
  /** The command, after the lines that lead to its mode, as they were typed. */
  readonly sent: readonly string[];
  /** Which of our lines the last entry of `sent` is. */
  readonly line?: Fit;
  readonly help?: Help;
  readonly replies: readonly string[];
  readonly appeared: readonly string[];
  readonly vanished: readonly string[];
}

export interface SentStage {
  readonly before: RunningConfig;
  readonly planned: PlannedStage;
  readonly exchanges: readonly Exchange[];
  readonly refused?: ScriptLine;
  readonly after: RunningConfig;
}

const identify = ({ mode, text }: Command): string => JSON.stringify([mode, text]);

/**
 * The form to blame for a refused line. Only a policy map's header has no command of its own: entering it creates the
 * map.
 */
function formOfRefused({ role, depth }: ScriptLine, command: Command): FormName {
  return nameOf(role === "enter" && command.mode[depth]?.startsWith("policy-map ") ? forms.policyMap : command.form);
}

export const asPrinted = ({ excerpt, printed }: PlacedLine): string[] => [excerpt.trimEnd(), ...printed.slice(1)];

const typedLines = (command: Command, dialect: Dialect): string[] =>
  toOutline(dialect.spell([command])).map((line) => line.trim());

/** The refused line, after the headers of the mode that it was typed in. */
function linesUpTo({ text, depth }: ScriptLine, command: Command, dialect: Dialect): string[] {
  const spelled = dialect.spell([command]);
  const { mode } = spelled.find((each) => [...each.mode, each.text][depth] === text) ?? command;
  return [...mode.slice(0, depth), text];
}

/** The commands that the router accepted without the intended effect, so that the next plan would send them again. */
function findFailed(
  { planned, refused, after }: SentStage,
  taken: readonly Command[],
  showsAsSent: (command: Command) => boolean,
): Command[] {
  const meant = applyPatch(after, patchTowards(planned.desired, keysOf(planned.steps)));
  const stillToDo = plan(after.qos, meant);
  const repeats = new Set(commandsOf(stillToDo).map(identify));
  const repeated = taken.filter((command) => repeats.has(identify(command)));
  // One missing line can make the planner resend a whole object, so first rule out the lines that the router shows.
  const unseen = repeated.filter((command) => !showsAsSent(command));
  if (unseen.length > 0 || refused || stillToDo.length === 0) return unseen;
  if (repeated.length > 0) return repeated;
  const wrongKeys = keysOf(stillToDo);
  const ofWrongObjects = commandsOf(planned.steps.filter(({ keys }) => keys.some((key) => wrongKeys.includes(key))));
  const ofSameForm = ofWrongObjects.filter(({ form }) => commandsOf(stillToDo).some((other) => other.form === form));
  return [ofSameForm, ofWrongObjects].find((commands) => commands.length > 0) ?? [...taken];
}

/** Gives each command of a stage its verdict, from the replies and from the configuration before and after. */
export function judge(stage: SentStage): Trial[] {
  const { exchanges, refused } = stage;
  const typed = groupBy(exchanges, ({ line }) => line.command);
  const taken = [...typed.keys()].filter((command) => command !== refused?.command);
  const diff = diffConfigs(stage.before, stage.after);
  const [appeared, vanished] = [attribute(diff.appeared, [...typed.keys()]), attribute(diff.vanished, taken)];
  const changesBy = (command: Command): PlacedLine[] =>
    [appeared, vanished].flatMap((lines) => lines.get(command) ?? []);
  const failed = findFailed(stage, taken, (command) => changesBy(command).some((line) => isLineOf(command, line)));

  const verdictOn = (command: Command): Trial["verdict"] => {
    if (command === refused?.command) return "refused";
    if (!failed.includes(command)) return "taken";
    // A header appears as soon as its mode is entered, so it does not show that the command worked.
    const ownChanges = changesBy(command).filter(
      ({ text }) => command.text === undefined || !command.mode.includes(text),
    );
    return ownChanges.length > 0 ? "differs" : "ignored";
  };
  // Once a line has failed, a later refusal may be its consequence, and is not held against the refused form.
  const judged = failed.length > 0 ? taken : [...typed.keys()];
  return judged.map((command) => {
    const lines = [...command.mode, ...(command.text === undefined ? [] : [command.text])];
    const refusal = command === refused?.command ? refused : undefined;
    const ours = refusal ? lines.slice(0, refusal.depth + 1) : lines;
    return {
      form: refusal ? formOfRefused(refusal, command) : nameOf(command.form),
      verdict: verdictOn(command),
      sent: refusal ? linesUpTo(refusal, command, stage.before.dialect) : typedLines(command, stage.before.dialect),
      line: fitsAlong({ mode: ours }).at(-1),
      replies: typed.get(command)?.flatMap(({ replies }) => replies) ?? [],
      appeared: appeared.get(command)?.flatMap(asPrinted) ?? [],
      vanished: vanished.get(command)?.flatMap(asPrinted) ?? [],
    };
  });
}
