import type { ModuleCapacity, Usage } from "../../../../provider/engine.js";
import { type Content, markup, type Markup } from "./markup.js";
import { doubt, meter, note, quiet } from "./parts.js";

const NEARLY_FULL = 0.9;

export function usageLine(label: Content, { used, limit }: Usage): Markup {
  if (!limit) return markup`<div class="usage"><span>${label}</span><b>${used}</b></div>`;
  const { max, evidence, source } = limit;
  return markup`<div class="usage">
    <span>${label}</span>
    <span${evidence && markup` title="${evidence}: ${source}"`}><b>${used}</b> of ${max}${evidence === "unverified" && doubt(source)}</span>
    ${meter(used / max, used / max >= NEARLY_FULL)}
  </div>`;
}

const usageRow = (usage: Usage): Markup =>
  usageLine([usage.what, usage.fullest && quiet(` on ${usage.fullest}`)], usage);

function moduleCard({ slot, product, ports, portsWithQos, usages }: ModuleCapacity): Markup {
  const title = slot === undefined ? "Whole router" : [`Slot ${slot} `, quiet(product ?? "module not stated")];
  return markup`<div class="card">
    <h4>${title}</h4>
    <div class="usage">
      <span>Ports with QoS</span><span><b>${portsWithQos}</b>${ports !== undefined && ` of ${ports}`}</span>
    </div>
    ${usages.map(usageRow)}
  </div>`;
}

export function capacitySection(modules: readonly ModuleCapacity[]): Content {
  if (modules.length === 0) return false;
  const usages = modules.flatMap((module) => module.usages);
  const doubts = usages.flatMap(({ limit }) =>
    limit?.evidence && limit.evidence !== "documented"
      ? `${limit.evidence === "unverified" ? "† " : ""}The limit of ${limit.max} is ${limit.evidence} (${String(limit.source)}).`
      : [],
  );
  const perPort = usages.some(({ fullest }) => fullest)
    ? ["The known limits are each port's, so a module shows its fullest port."]
    : [];
  const remarks = [...perPort, ...new Set(doubts)].join(" ");
  return [remarks !== "" && note(remarks), markup`<div class="cards small">${modules.map(moduleCard)}</div>`];
}
