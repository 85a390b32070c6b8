import type { Area, OurLine } from "../../../schema/resources/area.js";
import { areas } from "../../../schema/resources/registry.js";

export type { OurLine };

/** Every line that a plan can hold, as a dialect names it. Each may also follow `no`. */
export const ourLines: readonly OurLine[] = Object.values<Area>(areas).flatMap(({ lines }) => lines);
