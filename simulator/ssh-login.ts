import ssh2 from "ssh2";
import type { AuthContext, AuthenticationType, Connection, ParsedKey, PublicKeyAuthContext } from "ssh2";
import { SimulatorError } from "./errors.js";
import { accepts, type Activity } from "./terminal/options.js";

export interface Credentials {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  readonly authorizedKeys?: readonly string[] | undefined;
  readonly aaaDelayMs?: number | undefined;
}

const MAX_PASSWORD_TRIES = 3;

/** Decides who may log in. */
export class Login {
  private readonly keys: readonly ParsedKey[];
  private readonly methods: AuthenticationType[] = [];

  constructor(
    private readonly credentials: Credentials,
    private readonly activity: Activity,
  ) {
    const { password, authorizedKeys } = credentials;
    this.keys = parseAuthorizedKeys(authorizedKeys ?? []);
    if (authorizedKeys) this.methods.push("publickey");
    if (!authorizedKeys || password !== undefined) this.methods.push("password");
  }

  guard(client: Connection): void {
    let failedPasswords = 0;
    const decide = (attempt: AuthContext): void => {
      if (this.allows(attempt)) {
        attempt.accept();
        return;
      }
      attempt.reject(this.methods);
      if (attempt.method !== "password") return;
      this.activity.failedLogins += 1;
      if (++failedPasswords >= MAX_PASSWORD_TRIES) client.end();
    };
    client.on("authentication", (attempt) => {
      const { aaaDelayMs } = this.credentials;
      if (!aaaDelayMs || attempt.method !== "password") return decide(attempt);
      const timer = setTimeout(decide, aaaDelayMs, attempt);
      client.once("close", () => clearTimeout(timer));
    });
  }

  private allows(attempt: AuthContext): boolean {
    const { username, password } = this.credentials;
    if (!this.methods.includes(attempt.method) || !accepts(username, attempt.username)) return false;
    if (attempt.method === "password") return accepts(password, attempt.password);
    return attempt.method === "publickey" && this.keys.some((key) => provesOwnershipOf(attempt, key));
  }
}

function provesOwnershipOf({ key: offered, blob, signature, hashAlgo }: PublicKeyAuthContext, key: ParsedKey): boolean {
  if (!offered.data.equals(key.getPublicSSH())) return false;
  // Without a signature the client only asks whether the key would do, and accepting does not log it in.
  if (!signature) return true;
  // Despite its declared type, `verify` returns an Error for a malformed signature.
  const verdict: unknown = blob && key.verify(blob, signature, hashAlgo);
  return verdict === true;
}

function parseAuthorizedKeys(lines: readonly string[]): ParsedKey[] {
  return lines.flatMap((line, index) => {
    if (/^\s*(#|$)/.test(line)) return [];
    const key = ssh2.utils.parseKey(line.trim());
    if (key instanceof Error) {
      throw new SimulatorError(`Authorized key ${index + 1} is not an OpenSSH public key line: ${key.message}`);
    }
    return [key];
  });
}
