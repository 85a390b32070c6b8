import { assignInputs } from "./defaults.js";
import { flowsOf, type NodePolicy } from "./model.js";

/** Gives each flow whose input does not matter the one that it has on the router, so that their order is no change. */
export function withRunningInputs(desired: NodePolicy, running: NodePolicy | undefined): NodePolicy {
  const { scheduler, freeInputs } = desired;
  if (!scheduler || !freeInputs || !running) return desired;
  const isFree = (name: string): boolean => freeInputs.includes(name);
  const written = scheduler.flows.filter(({ name }) => !isFree(name)).map(({ input }) => input);
  const kept = flowsOf(running).filter(({ input }) => !written.includes(input));
  const inputs = assignInputs(
    scheduler.flows.map(({ name, input }) => (isFree(name) ? kept.find((flow) => flow.name === name)?.input : input)),
  );
  const flows = scheduler.flows.map((flow, index) => ({ ...flow, input: inputs[index] ?? flow.input }));
  return { ...desired, scheduler: { ...scheduler, flows } };
}
