import type { JsonSchema } from "./json-schema.js";

const HOW_TO_REMOVE =
  "To remove an entry, delete it from the policy. apply then takes it off the router, if the policy keeps a state or you pass --prune.";

const isSwitch = (value: unknown): boolean => /^(true|false|yes|no|on|off)$/i.test(String(value));

/** For an entry whose whole value is `absent`. */
export const hintForAbsent = (value: unknown): string | undefined => (value === "absent" ? HOW_TO_REMOVE : undefined);

/** What to write in place of a key that other tools have in their entries. Such a key is no slip of the pen. */
export function hintForForeignKey(key: string, value: unknown, { properties = {} }: JsonSchema): string | undefined {
  if (typeof value === "object" && value !== null) return undefined;
  // Any other value of `enable` may be a password.
  if (
    /^(state|status|ensure|present|absent|active|enabled|disabled?|deleted?|removed?)$/i.test(key) ||
    (key === "enable" && isSwitch(value))
  )
    return "enabled" in properties ? undefined : `Whatever the policy lists is in force. ${HOW_TO_REMOVE}`;
  if (/^(name|id|label|title)$/i.test(key) && !("name" in properties))
    return "Leave it out. The key that the entry stands under is its name.";
  if (/^(comments?|notes?|remarks?)$/i.test(key))
    return "description" in properties ? 'Write it as "description".' : 'Write it as a comment, after a "#".';
  return undefined;
}
