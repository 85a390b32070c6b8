import { homedir } from "node:os";
import ssh2, { type AnyAuthMethod, type AuthenticationType, type AuthHandlerMiddleware, type ParsedKey } from "ssh2";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { readText } from "../../../schema/policy/text.js";
import { describeHop, type Hop, variableFor } from "./ssh-hop.js";

const openedKeys = new Map<string, ParsedKey | Error>();

/** Decrypting a key is slow by design, so a fleet does it once. */
function openKey(text: string, passphrase: string | undefined): ParsedKey | Error {
  const identity = JSON.stringify([text, passphrase]);
  const key = openedKeys.get(identity) ?? ssh2.utils.parseKey(text, passphrase);
  openedKeys.set(identity, key);
  return key;
}

function keyMethod(hop: Hop, username: string, file: string): AnyAuthMethod {
  if (/\n|-----BEGIN/.test(file)) {
    const hint = "Write the key to a file, and pass that file's path.";
    throw new NetironError(
      "LOGIN_FAILED",
      `The setting for the ${hop.role}'s private key file holds a key, not a path.`,
      hint,
    );
  }
  const key = openKey(readText(file.replace(/^~(?=\/)/, homedir())), hop.credentials.keyPassphrase);
  if (key instanceof Error || !key.isPrivateKey()) {
    const hint = `Pass a private key in OpenSSH or traditional PEM format. PKCS#8 is not read: "ssh-keygen -p -f FILE" converts such an RSA key in place. For an encrypted key, set ${variableFor(hop, "KEY_PASSPHRASE")}.`;
    throw new NetironError("LOGIN_FAILED", "The file is not a private key that can be opened.", hint, { file });
  }
  return { type: "publickey", username, key };
}

/** A server that asks a second time has refused the password, or wants something that we do not have. */
function interactiveMethod(username: string, password: string, giveUp: () => void): AnyAuthMethod {
  let asked = 0;
  return {
    type: "keyboard-interactive",
    username,
    prompt(_name, _text, _language, prompts, answer) {
      asked += prompts.length;
      if (asked > 1) giveUp();
      else answer(prompts.map(() => password));
    },
  };
}

/**
 * A router allows three tries, and a login server may lock the account. So a password is offered once, in whichever
 * way the router takes it, and the agent's keys only where nothing else is set.
 */
export function loginHandler(hop: Hop, giveUp: () => void): AuthHandlerMiddleware {
  const { username, password, privateKeyFile, agentSocket } = hop.credentials;
  if (username === undefined) {
    throw new NetironError(
      "NO_CREDENTIALS",
      `There is no user name to log in to ${describeHop(hop)} with.`,
      `Set ${variableFor(hop, "USERNAME")}, or the device's ${hop.role === "router" ? "" : "jumpHost."}username.`,
    );
  }
  const attempts: ((offered: readonly AuthenticationType[]) => AnyAuthMethod)[] = [];
  if (privateKeyFile !== undefined) {
    const method = keyMethod(hop, username, privateKeyFile);
    attempts.push(() => method);
  }
  if (password !== undefined) {
    attempts.push((offered) =>
      offered.includes("keyboard-interactive") && !offered.includes("password")
        ? interactiveMethod(username, password, giveUp)
        : { type: "password", username, password },
    );
  }
  if (attempts.length === 0 && agentSocket) attempts.push(() => ({ type: "agent", username, agent: agentSocket }));
  if (attempts.length === 0) {
    const hint = `Set ${variableFor(hop, "PASSWORD")} or ${variableFor(hop, "PRIVATE_KEY_FILE")}, or start an ssh-agent.`;
    throw new NetironError(
      "NO_CREDENTIALS",
      `There is no password or key to log in to ${describeHop(hop)} with.`,
      hint,
    );
  }

  // Asking with "none" first makes the router list its methods, and does not count as a try.
  attempts.unshift(() => ({ type: "none", username }));
  return (offered: AuthenticationType[] | null, _partial, next) => {
    // ssh2 takes `false` for giving up, which its typings leave out.
    next(attempts.shift()?.(offered ?? []) ?? (false as never));
  };
}
