import { expect } from "vitest";
import { toLines, toOutline } from "../../../provider/model/command.js";
import { commandsOf, followUpsOf, impactsOf, plan, unverifiedLines } from "../../../provider/plan/plan.js";
import { isError } from "../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { baseConfig } from "../../support/lab.js";
import { reviewOn } from "../../support/policy.js";

/** The plan from one policy, or from typed lines, to another. The simulator must take it without a warning. */
export function change(from: object | string[], to: object, config = baseConfig, prune = false) {
  const router = new SimulatedRouter({ config });
  const applied = (profile: object) => {
    const { running, desired, diagnostics, unmanaged } = reviewOn(router, profile, prune);
    expect(diagnostics.filter(isError)).toEqual([]);
    const steps = plan(running.qos, desired);
    const printed = router.configure(toLines(commandsOf(steps)));
    expect(printed.filter((line) => !/^(Reload required|Shaper rate is adjusted)/.test(line))).toEqual([]);
    return {
      lines: toOutline(commandsOf(steps)),
      summaries: steps.map(({ summary }) => summary),
      impacts: impactsOf(steps),
      followUps: followUpsOf(steps).map(({ code }) => code),
      unverified: unverifiedLines(commandsOf(steps)),
      diagnostics,
      unmanaged,
    };
  };
  if (Array.isArray(from)) router.configure(from);
  else applied(from);
  return applied(to);
}
