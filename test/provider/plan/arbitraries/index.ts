import { classification } from "./classification.js";
import { record, tuple } from "./common.js";
import { hqos } from "./hqos.js";
import { policing } from "./policing.js";
import { multicast, queueing } from "./queueing.js";

/**
 * Valid policies for the router of fixtures/edge.cfg. Names and ports come from small pools, so that two random
 * policies often hold the same objects with different values.
 */
export function anyProfile(isFixed: boolean) {
  const rest = record({
    ...classification(isFixed),
    ...queueing(isFixed),
    ...multicast(isFixed),
    ...(!isFixed && hqos),
  });
  return tuple(policing(isFixed), rest).map(([first, second]) => JSON.parse(JSON.stringify({ ...first, ...second })));
}
