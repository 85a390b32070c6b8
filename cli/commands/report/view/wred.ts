import type { CurveSummary, WredSummary } from "../../../../provider/engine.js";
import { findable } from "./filter/findable.js";
import { type Content, markup, type Markup } from "./markup.js";
import { doubt, note, percent, quiet, size } from "./parts.js";

const PLOT = { left: 46, right: 384, top: 34, bottom: 170 };
/** The height of certain loss, above a break in the axis. */
const ALL_DROPPED = 10;
const TICKS = [0, 0.25, 0.5, 0.75, 1];
const TOP_PROBABILITIES = [0.02, 0.04, 0.08, 0.12, 0.2, 0.4, 0.6, 0.8, 1];

const between = (from: number, to: number, fraction: number): number =>
  Number((from + (to - from) * fraction).toFixed(1));

function chart({ curves, limitBytes, queueTypes }: WredSummary): Markup {
  const widest = Math.max(1024, ...curves.map(({ maxBytes }) => maxBytes));
  const topBytes = 2 ** Math.ceil(Math.log2(widest));
  const highest = Math.max(...curves.map(({ maxProbability }) => maxProbability));
  const topProbability = TOP_PROBABILITIES.find((top) => top >= highest) ?? 1;
  const x = (bytes: number): number => between(PLOT.left, PLOT.right - 20, bytes / topBytes);
  const y = (probability: number): number => between(PLOT.bottom, PLOT.top, probability / topProbability);

  const level = (height: number, label: string): Markup => markup`
    <path class="rule" d="M${PLOT.left} ${height}H${PLOT.right}"/>
    <text x="${PLOT.left - 6}" y="${height + 4}" text-anchor="end">${label}</text>`;
  const depth = (bytes: number): Markup =>
    markup`<text x="${x(bytes)}" y="${PLOT.bottom + 16}" text-anchor="middle">${size(bytes)}</text>`;
  const line = ({ dropPrecedence, minBytes, maxBytes, maxProbability }: CurveSummary): Markup => {
    const path = `M${x(minBytes)} ${y(0)}L${x(maxBytes)} ${y(maxProbability)}V${ALL_DROPPED}H${PLOT.right}`;
    return markup`<path class="curve dp${dropPrecedence}" d="${path}"/>`;
  };
  const label = `Drop probability by average depth, for queue type ${queueTypes.join(", ")}`;
  return markup`<svg class="chart" viewBox="0 0 390 208" role="img" aria-label="${label}">
    ${level(ALL_DROPPED, "all")}
    ${TICKS.map((tick) => level(y(tick * topProbability), percent(tick * topProbability)))}
    ${TICKS.map((tick) => depth(tick * topBytes))}
    ${limitBytes < topBytes && markup`<path class="limit" d="M${x(limitBytes)} ${PLOT.bottom}V${ALL_DROPPED}"/>`}
    ${curves.map(line)}
    <path class="break" d="M${PLOT.left} ${between(ALL_DROPPED, PLOT.top, 0.5)}H${PLOT.right}"/>
    <text x="${x(topBytes / 2)}" y="204" text-anchor="middle">average queue depth</text>
  </svg>`;
}

function curveRow(curve: CurveSummary): Markup {
  const { dropPrecedence, minBytes, maxBytes, maxProbability, packetSizeMaxBytes, typicalProbability } = curve;
  const sample = markup`<svg class="sample" aria-hidden="true"><path class="curve dp${dropPrecedence}" d="M0 5H26"/></svg>`;
  return markup`<tr>
    <th scope="row">${sample}${dropPrecedence}${doubt(curve.unverified)}</th>
    <td>${size(minBytes)}</td><td>${size(maxBytes)}</td>
    <td>${percent(maxProbability)} ${quiet(`at ${size(packetSizeMaxBytes)}`)}</td>
    <td>${percent(typicalProbability)}</td>
  </tr>`;
}

function wredCard(wred: WredSummary): Markup {
  const { queueTypes, limitBytes, averagingWeight = 1, typicalPacketBytes, curves } = wred;
  const headings = ["DP", "From", "To", "Highest drop", `At ${typicalPacketBytes} B`];
  const limit = quiet(`holds ${size(limitBytes)} · averaging weight 1/${1 / averagingWeight}`);
  return markup`<div class="card wred"${findable({ words: ["WRED queue type"] })}>
    <h4>Queue type ${queueTypes.join(", ")} ${limit}</h4>
    ${chart(wred)}
    <table class="grid curves">
      <thead><tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>${curves.map(curveRow)}</tbody>
    </table>
  </div>`;
}

export function wredSection(all: readonly WredSummary[]): Content {
  if (all.length === 0) return false;
  const legend =
    "The chance of a drop, by drop precedence (DP). The curves are for the largest packet; a smaller one is dropped less.";
  return [note(legend), markup`<div class="cards">${all.map(wredCard)}</div>`];
}
