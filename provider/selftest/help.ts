import { findRefusal } from "../device/terminal/phrases.js";
import type { Link } from "../device/link.js";
import type { Help, Trial } from "./judge.js";

/** Only the first row is checked for an error, since the rows of real help may hold any word. */
const isUnderstood = (said: readonly string[]): boolean => said.length > 0 && !findRefusal(said.slice(0, 1));

/** The part of a line before the word that the router refused. Asking for help after that word would mislead. */
function startBeforeMistake(line: string, replies: readonly string[]): string {
  const rest = replies.map((reply) => /-> (.+)$/.exec(reply)?.[1]).find(Boolean);
  return rest !== undefined && line.endsWith(rest) ? line.slice(0, -rest.length).trim() : line;
}

/** Asks a router what it expects in place of a refused line. Each question costs a login, so none is asked twice. */
export class HelpDesk {
  private readonly answers = new Map<string, Help | undefined>();
  /** Set once the router has ignored a question. Each further question would cost a timeout. */
  private isSilent = false;

  /** The trial, with the help for its line if that was refused. Never throws. */
  async explain(link: Link, trial: Trial): Promise<Trial> {
    if (trial.verdict !== "refused") return trial;
    const question = trial.sent.join("\n");
    if (!this.answers.has(question) && !this.isSilent) this.answers.set(question, await this.ask(link, trial));
    return { ...trial, help: this.answers.get(question) };
  }

  private async ask(link: Link, { sent, replies }: Trial): Promise<Help | undefined> {
    const line = sent.at(-1) ?? "";
    const last = startBeforeMistake(line, replies);
    let help: Help | undefined;
    try {
      for await (const { start, said } of (await link.session()).help(sent.slice(0, -1), line)) {
        if (!isUnderstood(said)) break;
        help = { after: start, offers: said };
        if (start === last) break;
      }
    } catch {
      this.isSilent = true;
    }
    return help;
  }
}
