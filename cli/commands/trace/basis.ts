import type { LiveBasis } from "../../../provider/engine.js";

const wording: Record<LiveBasis, (device: string) => string> = {
  running: (device) => `This is what ${device} runs now.`,
  policy: (device) => `This is the policy laid over what ${device} runs now.`,
};

/** Says what an answer from a live router is about. Nothing, for one from files. */
export const basisLines = (device: string, live: LiveBasis | undefined): string[] =>
  live ? [wording[live](device)] : [];
