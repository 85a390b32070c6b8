import { type Diagnostic, distinct, inReadingOrder, isError } from "../../../schema/diagnostics/diagnostics.js";

/** One warning in place of the errors that do not keep a question from its answer. It points at the first. */
export function warnOfErrors(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const errors = inReadingOrder(distinct(diagnostics.filter(isError)));
  const [first] = errors;
  if (!first) return [];
  const howMany = errors.length === 1 ? "an error" : `${errors.length} errors`;
  const message = `The policy has ${howMany}, so the answer may be incomplete. ${errors.length === 1 ? "It is" : "The first is"} ${first.code}: ${first.message}`;
  const hint = 'Run "netiron validate" for the details, or "netiron plan" for those that depend on a router.';
  return [
    { severity: "warning", code: "ERRORS_ELSEWHERE", message, hint, position: first.position, device: first.device },
  ];
}
