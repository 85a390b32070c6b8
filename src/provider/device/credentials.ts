import type { DeviceSpec } from "../../schema/specs/device.js";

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
export function findCredentials(
  device: string,
  settings: DeviceSpec,
  config?: ConfigLookup,
  environment = process.env,
): Credentials {
  const isSet = (value: string | undefined): boolean => Boolean(value);
  const fromEnvironment = (key: string, stated?: string): string | undefined => {
    const variable = `NETIRON_${shout(key.replace(/[A-Z]/g, "_$&"))}`;
    return [environment[`${variable}_${shout(device)}`], stated, environment[variable]].find(isSet);
  };
  const find = (key: string, stated?: string): string | undefined =>
    [fromEnvironment(key, stated), config?.(`netiron:${key}.${device}`), config?.(`netiron:${key}`)].find(isSet);

  const password = find("password");
  return {
    username: find("username", settings.username),
    password,
    // With a login server, enable mostly wants the user's own password again.
    enablePassword: find("enablePassword") ?? password,
    privateKeyFile: find("privateKeyFile", settings.privateKeyFile),
    keyPassphrase: find("keyPassphrase"),
    agentSocket: environment.SSH_AUTH_SOCK,
    isPasswordFromConfig: password !== undefined && fromEnvironment("password") === undefined,
  };
}
