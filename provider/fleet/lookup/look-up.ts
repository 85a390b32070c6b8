import type { Policy } from "../../../schema/policy/load-policy.js";
import type { Call } from "../api/call.js";
import type { Filter } from "../api/show.js";
import { Directory, type Finds } from "./directory.js";
import { warnOfErrors } from "./errors-elsewhere.js";
import type { Find } from "./find.js";

interface Question extends Filter {
  readonly search?: string;
  /** Takes in the devices on which the policy has nothing on a VLAN, since their routers may. */
  readonly asksRouters: boolean;
}

/** Ends the call if nothing is found. Only an error in what was asked for is an error here. */
export function lookUp(policy: Policy, { search, asksRouters, ...filter }: Question, call: Call): readonly Find[] {
  const directory = new Directory(policy, asksRouters);
  let found: Finds | undefined;
  try {
    found = search === undefined ? directory.filter(filter) : directory.search(search, filter);
  } finally {
    // Also when nothing is found, since a file that failed to load may be what holds it.
    const refusals = new Set(found?.refusals);
    call.report([...refusals, ...warnOfErrors(policy.diagnostics.filter((each) => !refusals.has(each)))]);
  }
  if (found.finds.length === 0) call.stopIfErrors();
  return found.finds;
}
