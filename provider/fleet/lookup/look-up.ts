import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { firstFew } from "../../../schema/values/collections.js";
import type { Call } from "../api/call.js";
import type { Selection } from "../api/options.js";
import type { Filter } from "../api/show.js";
import { selectDevices } from "../selection.js";
import { Directory, type Finds } from "./directory.js";
import { warnOfErrors } from "./errors-elsewhere.js";
import type { Find } from "./find.js";

const MOST_NAMED = 5;

interface Question extends Filter, Selection {
  readonly search?: string;
  /** Takes in the devices on which the policy has nothing on a VLAN, since their routers may. */
  readonly asksRouters: boolean;
}

function ask(policy: Policy, { search, asksRouters, ...filter }: Question): Finds {
  const directory = new Directory(policy, asksRouters);
  return search === undefined ? directory.filter(filter) : directory.search(search, filter);
}

/** Where another device has what was asked for, to suggest a similar name would lead to the wrong customer. */
function askChosen(policy: Policy, question: Question): Finds {
  const chosen = selectDevices(policy, question);
  try {
    return ask(chosen, question);
  } catch (error) {
    const others = chosen === policy ? [] : ask(policy, { ...question, asksRouters: false }).finds;
    if (others.length === 0) throw error;
    const names = others.map(({ device }) => device.name);
    const message = `The chosen devices do not have that. It is on ${firstFew(names, MOST_NAMED)}.`;
    throw new NetironError("NOT_FOUND", message, "Choose that device, or leave out --device and --label.");
  }
}

/** Ends the call if nothing is found. Only an error in what was asked for is an error here. */
export function lookUp(policy: Policy, question: Question, call: Call): readonly Find[] {
  let found: Finds | undefined;
  try {
    found = askChosen(policy, question);
  } finally {
    // Also when nothing is found, since a file that failed to load may be what holds it.
    const refusals = new Set(found?.refusals);
    call.report([...refusals, ...warnOfErrors(policy.diagnostics.filter((each) => !refusals.has(each)))]);
  }
  if (found.finds.length === 0) call.stopIfErrors();
  return found.finds;
}
