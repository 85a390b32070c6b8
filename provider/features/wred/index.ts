import type { FieldPath } from "../../../schema/diagnostics/diagnostics.js";
import type { WredProfileSpec } from "../../../schema/resources/wred.js";
import { formatBytes, formatKilobytes } from "../../../schema/values/units.js";
import { hasValues } from "../../../schema/values/collections.js";
import type { Feature, ResourceType } from "../../model/feature.js";
import { ownRules } from "../../model/rule.js";
import { changesOf, stepFor } from "../../model/step.js";
import { wredKind } from "./kind.js";
import { wredReaders } from "./read.js";
import { blankWred, curveField } from "./settings.js";

// What other folders may use of this feature.
export { curveKeywords, wredKind } from "./kind.js";
export {
  blankWred,
  type Curve,
  curveField,
  DEFAULT_AVERAGING_WEIGHT,
  defaultCurveEvidence,
  effectiveCurve,
  queueCapacityKb,
  type Wred,
  wredKey,
} from "./settings.js";

const writeKilobytes = (size: number | undefined): string | undefined =>
  size === undefined ? undefined : formatKilobytes(size);

const wredProfileResource: ResourceType<WredProfileSpec> = {
  name: "WredProfile",

  compile({ queueType, enabled = true, averagingWeight, maxQueueSize, thresholds = [] }, out) {
    const curves = [...blankWred(queueType).curves];
    const fields: Record<string, FieldPath> = {};
    for (const [index, { dropPrecedence, min, max, maxDropProbability, maxPacketSize }] of thresholds.entries()) {
      const at = (key: string): FieldPath => ["thresholds", index, key];
      if (curveField(dropPrecedence, "minKb") in fields) {
        const message = `Drop precedence ${dropPrecedence} has two entries.`;
        out.report("CONFLICTING_ENTRIES", at("dropPrecedence"), message, "Merge them into one.");
      }
      curves[dropPrecedence] = {
        minKb: out.kilobytes(min, at("min")),
        maxKb: out.kilobytes(max, at("max")),
        maxDropProbability,
        maxPacketBytes: maxPacketSize === undefined ? undefined : out.bytes(maxPacketSize, at("maxPacketSize")),
      };
      fields[curveField(dropPrecedence, "minKb")] = at("min");
      fields[curveField(dropPrecedence, "maxKb")] = at("max");
      fields[curveField(dropPrecedence, "maxPacketBytes")] = at("maxPacketSize");
    }
    const maxQueueKb = out.kilobytes(maxQueueSize, ["maxQueueSize"]);
    out.add(wredKind, { queueType, enabled, averagingWeight, maxQueueKb, curves }, [], fields);
  },

  import: ({ qos }) =>
    qos.all(wredKind).map(({ queueType, enabled, averagingWeight, maxQueueKb, curves }) => {
      const thresholds = curves
        .map(({ minKb, maxKb, maxDropProbability, maxPacketBytes }, dropPrecedence) => ({
          dropPrecedence,
          min: writeKilobytes(minKb),
          max: writeKilobytes(maxKb),
          maxDropProbability,
          maxPacketSize: maxPacketBytes === undefined ? undefined : formatBytes(maxPacketBytes),
        }))
        .filter(({ dropPrecedence, ...values }) => hasValues(values));
      const spec = {
        queueType,
        enabled: enabled ? undefined : false,
        averagingWeight,
        maxQueueSize: writeKilobytes(maxQueueKb),
        thresholds: thresholds.length > 0 ? thresholds : undefined,
      };
      return { name: `queue-${queueType}`, spec };
    }),
};

export const wred: Feature = {
  ...wredReaders,
  resources: [wredProfileResource],
  rules: ownRules([wredKind]),
  steps: (running, desired) => changesOf(wredKind, running, desired).map(stepFor),
};
