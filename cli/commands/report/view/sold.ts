import type { DeviceCapacity, PortCapacity, SoldRate } from "../../../../provider/engine.js";
import { roundedRate } from "../../../../schema/values/readable-rate.js";
import { customersText, isOverLimit, limitText, ratioText, speedText } from "../../capacity/figures.js";
import { type Content, markup } from "./markup.js";
import { note, quiet, type Row, table } from "./parts.js";

const FIGURES = ["Speed", "Customers", "Committed", "Committed ratio", "Peak", "Peak ratio"];

export const soldPortName = ({ port, lag }: PortCapacity): string => (lag ? `LAG ${lag.name}` : port);

export function soldRatio(rate: SoldRate): Content {
  if (rate.ratio === null) return quiet(ratioText(rate));
  return markup`<b${rate.isOverLimit && markup` class="warn"`}>${ratioText(rate)}×</b>`;
}

function soldRow(sold: PortCapacity): Row {
  const limit = limitText(sold) || undefined;
  return {
    find: { ports: [sold.port], words: [sold.direction] },
    cells: [
      markup`<b>${soldPortName(sold)}</b> ${sold.direction}`,
      speedText(sold),
      customersText(sold),
      ...[sold.committed, sold.peak].flatMap((rate) => [roundedRate(rate.bps), soldRatio(rate)]),
      isOverLimit(sold) ? markup`<span class="warn">${limit}</span>` : limit,
    ],
  };
}

export function soldSection({ ports, assumptions }: DeviceCapacity): Content {
  if (ports.length === 0) return false;
  return [
    table(["Port", ...FIGURES, "Limit"], ports.map(soldRow), FIGURES),
    assumptions.length > 0 && note(assumptions.join(" ")),
  ];
}
