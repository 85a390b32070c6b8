import { isOlderThan } from "../../../schema/hardware/firmware.js";
import { figures } from "../../../schema/resources/limits.js";
import type { Rule } from "../../model/rule.js";

export const firmwareLacksMaps: Rule<unknown> = {
  code: "UNSUPPORTED_FIRMWARE",
  *check(_, { hardware: { firmware } }) {
    const since = figures.mapsSince.value;
    if (firmware && isOlderThan(firmware, since)) {
      const message = `Decode and encode maps came with release ${since}, and the router runs ${firmware}.`;
      yield { message, hint: "Upgrade the router." };
    }
  },
};
