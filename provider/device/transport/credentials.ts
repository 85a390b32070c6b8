import type { DeviceSpec, JumpHostSpec } from "../../../schema/resources/device.js";

/** Reads a key of the Pulumi stack's configuration. */
export type ConfigLookup = (key: string) => string | undefined;

export interface Credentials {
  readonly username?: string;
  readonly password?: string;
  readonly enablePassword?: string;
  readonly privateKeyFile?: string;
  readonly keyPassphrase?: string;
  readonly agentSocket?: string;
  /** Whether the password is one from the stack's configuration, which can be stale. */
  readonly isPasswordFromConfig: boolean;
}

/** `enablePassword` gives `ENABLE_PASSWORD`, and the device `pe1.lon` gives `PE1_LON`. */
function shout(name: string): string {
  return name.replace(/[^A-Za-z0-9]/g, "_").toUpperCase();
}

/** The environment comes before Pulumi's configuration, and in each a device's own value before the common one. */
function lookUp(
  device: string,
  keyOf: (credential: string) => string,
  stated: Pick<DeviceSpec, "username" | "privateKeyFile">,
  config: ConfigLookup | undefined,
  environment: NodeJS.ProcessEnv,
): Credentials {
  const isSet = (value: string | undefined): boolean => Boolean(value);
  const fromEnvironment = (credential: string, statedValue?: string): string | undefined => {
    const variable = `NETIRON_${shout(keyOf(credential).replace(/[A-Z]/g, "_$&"))}`;
    return [environment[`${variable}_${shout(device)}`], statedValue, environment[variable]].find(isSet);
  };
  const find = (credential: string, statedValue?: string): string | undefined => {
    const key = `netiron:${keyOf(credential)}`;
    return [fromEnvironment(credential, statedValue), config?.(`${key}.${device}`), config?.(key)].find(isSet);
  };

  const password = find("password");
  return {
    username: find("username", stated.username),
    password,
    // With a login server, enable mostly wants the user's own password again.
    enablePassword: find("enablePassword") ?? password,
    privateKeyFile: find("privateKeyFile", stated.privateKeyFile),
    keyPassphrase: find("keyPassphrase"),
    agentSocket: environment.SSH_AUTH_SOCK,
    isPasswordFromConfig: password !== undefined && fromEnvironment("password") === undefined,
  };
}

export function findCredentials(
  device: string,
  settings: DeviceSpec,
  config?: ConfigLookup,
  environment = process.env,
): Credentials {
  return lookUp(device, (credential) => credential, settings, config, environment);
}

/** A jump host's credentials never fall back to the router's, which it must not see. */
export function findJumpCredentials(
  device: string,
  jumpHost: JumpHostSpec,
  config?: ConfigLookup,
  environment = process.env,
): Credentials {
  const keyOf = (credential: string): string => `jump${credential.charAt(0).toUpperCase()}${credential.slice(1)}`;
  return lookUp(device, keyOf, jumpHost, config, environment);
}

/** Whether this environment variable holds a password of a router or a jump host, or of a key. */
export const isPasswordVariable = (name: string): boolean => /^NETIRON_.*PASS(WORD|PHRASE)/.test(name);
