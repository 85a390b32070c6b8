import { homedir } from "node:os";
import ssh2, { type AnyAuthMethod, type AuthenticationType, type AuthHandlerMiddleware } from "ssh2";
import { NetironError } from "../../schema/diagnostics.js";
import { readText } from "../../schema/text.js";
import type { Credentials } from "./credentials.js";

function keyMethod(username: string, file: string, passphrase: string | undefined): AnyAuthMethod {
  if (/\n|-----BEGIN/.test(file)) {
    const hint = "Write the key to a file, and pass that file's path.";
    throw new NetironError("LOGIN_FAILED", "The setting for the private key file holds a key, not a path.", hint);
  }
  const key = ssh2.utils.parseKey(readText(file.replace(/^~(?=\/)/, homedir())), passphrase);
  if (key instanceof Error || !key.isPrivateKey()) {
    const hint = "Pass an OpenSSH or PEM private key. For an encrypted one, set NETIRON_KEY_PASSPHRASE.";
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
export function loginHandler(credentials: Credentials, giveUp: () => void): AuthHandlerMiddleware {
  const { username, password, privateKeyFile, keyPassphrase, agentSocket } = credentials;
  if (username === undefined) {
    throw new NetironError(
      "NO_CREDENTIALS",
      "There is no user name to log in with.",
      "Set NETIRON_USERNAME, or the device's username.",
    );
  }
  const attempts: ((offered: readonly AuthenticationType[]) => AnyAuthMethod)[] = [];
  if (privateKeyFile !== undefined) {
    const method = keyMethod(username, privateKeyFile, keyPassphrase);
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
    const hint = "Set NETIRON_PASSWORD or NETIRON_PRIVATE_KEY_FILE, or start an ssh-agent.";
    throw new NetironError("NO_CREDENTIALS", "There is no password or key to log in with.", hint);
  }

  // Asking with "none" first makes the router list its methods, and does not count as a try.
  attempts.unshift(() => ({ type: "none", username }));
  return (offered: AuthenticationType[] | null, _partial, next) => {
    // ssh2 takes `false` for giving up, which its typings leave out.
    next(attempts.shift()?.(offered ?? []) ?? (false as never));
  };
}

function loginHint({ password, privateKeyFile, isPasswordFromConfig }: Credentials): string {
  if (isPasswordFromConfig) {
    return "The password is from the stack's configuration, and refresh and destroy use that of the last up. Set NETIRON_PASSWORD, which wins.";
  }
  if (password !== undefined) return "Check NETIRON_USERNAME and NETIRON_PASSWORD.";
  if (privateKeyFile !== undefined) return `Only the key ${privateKeyFile} was tried. Check that the router has it.`;
  return 'Only the agent was tried. Check its keys with "ssh-add -l", or set NETIRON_PASSWORD.';
}

export function loginFailure(address: string, credentials: Credentials): NetironError {
  const message = `${address} refused the login of ${credentials.username ?? ""}.`;
  return new NetironError("LOGIN_FAILED", message, loginHint(credentials));
}
