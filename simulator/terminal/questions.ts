import type { TerminalOptions } from "./options.js";

/** The terminal waits for an answer instead of a command. */
export interface Question {
  readonly secret: boolean;
  readonly answer: (text: string) => string;
}

interface EnableQuestions {
  readonly forName?: string;
  readonly forPassword?: string;
}

export const BANNER_PAUSE = "Press <Enter> to accept and continue the login process....";

/** What each style of `enable` asks. A style that is not listed asks only `Password:`. */
export const enableQuestions: Partial<Record<NonNullable<TerminalOptions["enable"]>, EnableQuestions>> = {
  "enable-password": { forPassword: "Enable Password:" },
  "user-and-password": { forName: "User Name:" },
  "login-and-password": { forName: "Login:" },
};
