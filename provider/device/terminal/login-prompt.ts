import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Terminal } from "../transport/adapter.js";
import { BANNER_PAUSE, FIRST_PROMPT, PASSWORD_PROMPT, USERNAME_PROMPT } from "./phrases.js";
import type { Reply } from "./reply.js";
import type { Shell } from "./shell.js";

const MOST_FALSE_PROMPTS = 20;

/**
 * Presses Enter until that brings the same prompt and nothing else. So a banner that waits is answered, a line of a
 * banner is not taken for the prompt, and a router that loses its first line loses an empty one.
 */
export async function findPrompt(shell: Shell): Promise<string> {
  const isPrompt = (line: string): boolean => FIRST_PROMPT.test(line) || BANNER_PAUSE.test(line);
  let { prompt } = await shell.waitFor({ isPrompt });
  for (let count = 0; count < MOST_FALSE_PROMPTS; count++) {
    const reply = await shell.send("", { isPrompt });
    if (reply.prompt === prompt && FIRST_PROMPT.test(prompt) && !reply.has(/\S/)) return prompt;
    ({ prompt } = reply);
  }
  throw new NetironError(
    "NOT_A_NETIRON",
    "Pressing Enter never brings the same prompt twice, as it would on a NetIron.",
    "Check the address.",
  );
}

/** From `>` to `#`. The password is given once. */
export async function enable(
  shell: Shell,
  { username, password }: Terminal["enable"],
  isCommandPrompt: (line: string) => boolean,
): Promise<void> {
  const isPrompt = (line: string): boolean =>
    isCommandPrompt(line) || USERNAME_PROMPT.test(line) || PASSWORD_PROMPT.test(line);
  const refuse = (message: string, hint = "Check NETIRON_ENABLE_PASSWORD."): NetironError =>
    new NetironError("ENABLE_FAILED", message, hint);
  const answer = (value: string | undefined, what: string): Promise<Reply> => {
    if (value === undefined) throw refuse(`The router asks for the enable ${what}, and none is set.`);
    // The rest would be typed as a command, and be logged by the router.
    if (/\p{Cc}/u.test(value)) throw refuse(`The enable ${what} holds a line break or another control character.`);
    return shell.send(value, { isPrompt, secretName: `the enable ${what}` });
  };

  let reply = await shell.send("enable", { isPrompt });
  if (USERNAME_PROMPT.test(reply.prompt)) reply = await answer(username, "user name");
  if (PASSWORD_PROMPT.test(reply.prompt)) reply = await answer(password, "password");
  if (reply.prompt.endsWith("#")) return;
  if (reply.refusal || !isCommandPrompt(reply.prompt)) {
    throw refuse(
      "The router refused to enable privileged mode.",
      "Check NETIRON_ENABLE_PASSWORD, and that the account may enter privileged mode. If the router asks for a user name, it gets that of the login.",
    );
  }
  throw refuse(
    'After "enable" the router stays at its ">" prompt, and gives no reason.',
    "Check that the account may enter privileged mode, and NETIRON_ENABLE_PASSWORD.",
  );
}
