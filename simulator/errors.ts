/** The simulator cannot start or go on: bad options, a bad configuration or a bad state file. */
export class SimulatorError extends Error {
  override readonly name = "SimulatorError";
}

/** The router refuses a line. The message is what it prints, and nothing has changed. */
export class Refusal extends Error {
  /** The message on one line, without the hint that is meant for a terminal. */
  get reason(): string {
    return this.message.split("\n")[0] ?? "";
  }
}

export function refuse(reason: string): never {
  throw new Refusal(`Error: ${reason}`);
}

export function invalidInput(text: string): Refusal {
  return new Refusal(`Invalid input -> ${text}\nType ? for a list`);
}

export function incompleteCommand(): Refusal {
  return new Refusal("Incomplete command.");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export class SpellingError extends SimulatorError {
  constructor(
    /** The rule's place in its list, and the key that is wrong. */
    readonly index: number,
    readonly key: string | undefined,
    readonly problem: string,
  ) {
    super(`Spelling ${index + 1}: ${problem}`);
  }
}
