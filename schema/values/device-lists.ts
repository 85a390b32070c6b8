/** `pe1,ams-*` as a list. A comma in the braces of a glob, or after a backslash, divides nothing. */
export function splitDeviceList(text: string): string[] {
  return text
    .split(/(?<!\\),(?![^{]*\})/)
    .map((name) => name.trim())
    .filter(Boolean);
}

/** A name as a shell has to be given it. */
export function shellWord(name: string): string {
  return /^[\w.:/@+][\w.:/@+-]*$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
}

/** The list of this device alone, for a hint. */
export const deviceListOf = (name: string): string => shellWord(name.replace(/[\\,*?[\]{}()|]/g, "\\$&"));
