/** A CLI mode. It refers to what it edits by name, because the configuration can be replaced while a user is in it. */
export interface Mode {
  /** Selects the commands. */
  readonly name: string;
  /** The port, VLAN or policy being edited. */
  readonly subject: string;
  /** What the prompt shows in parentheses. Only configuration modes have it. */
  readonly label?: string;
  readonly parent?: Mode;
}

/** Where a setting is held: a mode, or something that several modes share. */
export type Scope = Pick<Mode, "name" | "subject">;

export const userMode: Mode = { name: "user", subject: "" };
export const privilegedMode: Mode = { name: "privileged", subject: "", parent: userMode };
export const globalMode: Mode = { name: "global", subject: "", label: "config", parent: privilegedMode };

export function subMode(name: string, subject: string, label: string, parent = globalMode): Mode {
  return { name, subject, label: `config-${label}`, parent };
}

export function isConfiguring(mode: Mode): boolean {
  return mode.label !== undefined;
}

export function keyOf({ name, subject }: Scope): string {
  return `${name} ${subject}`;
}

/** The modes whose commands can be typed in this one, innermost first. */
export function fallThrough(mode: Mode): Mode[] {
  return mode.parent && isConfiguring(mode.parent) ? [mode, ...fallThrough(mode.parent)] : [mode];
}

/** Groups of modes, for commands that leave the configuration alone. */
export const anyMode = (): boolean => true;
export const enabledModes = (mode: Mode): boolean => mode !== userMode;
