import type { Share } from "../../../../provider/engine.js";
import { roundedRate } from "../../../../schema/values/readable-rate.js";
import { markup, type Markup } from "./markup.js";
import { percent } from "./parts.js";

const DECADES = 4;
/** A bar of less than this would be too short to compare. */
const SHORTEST_LINEAR = 0.025;

export interface Scale {
  readonly topBps: number;
  readonly isLogarithmic: boolean;
}

/** Logarithmic where some customer would vanish beside the whole port. */
export function scaleFor(topBps: number, shares: readonly Share[]): Scale {
  const isLogarithmic = shares.some(
    ({ guaranteedBps }) => guaranteedBps >= 1 && guaranteedBps < topBps * SHORTEST_LINEAR,
  );
  return { topBps, isLogarithmic };
}

function lengthOf(bps: number, { topBps, isLogarithmic }: Scale): string {
  if (bps < 1) return percent(0);
  return percent(Math.max(0.005, isLogarithmic ? 1 + Math.log10(bps / topBps) / DECADES : bps / topBps));
}

export function rateAxis({ topBps, isLogarithmic }: Scale): Markup {
  const ticks = isLogarithmic
    ? [topBps / 10 ** DECADES, topBps / 10 ** (DECADES / 2), topBps]
    : [0, topBps / 2, topBps];
  const labels = ticks.map((bps) => markup`<span>${roundedRate(bps).replace(/ (.?)bit\/s/, "$1")}</span>`);
  return markup`<span class="axis">${labels}</span>`;
}

/** Drawn in SVG, since the page's security policy allows no `style` attribute. */
export function rateBar({ guaranteedBps, peakBps }: Share, scale: Scale): Markup {
  return markup`<svg class="bar" aria-hidden="true">
    <rect class="peak" width="${lengthOf(peakBps, scale)}" height="100%"/>
    <rect width="${lengthOf(guaranteedBps, scale)}" height="100%"/>
  </svg>`;
}
