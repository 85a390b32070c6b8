import { figures, limits } from "../../../schema/resources/limits.js";
import type { ConfigReader } from "../../model/config-reader.js";
import type { LineReaders } from "../../model/feature.js";
import { Words } from "../../model/words.js";
import { curveKeywords, wredKind } from "./kind.js";
import { blankWred, type Curve, curveField, effectiveCurve, type Wred, wredKey } from "./settings.js";

const curveParts = Object.keys(curveKeywords) as (keyof Curve)[];

function withCurve(wred: Wred, dropPrecedence: number, values: Curve): Wred {
  return { ...wred, curves: wred.curves.with(dropPrecedence, { ...wred.curves[dropPrecedence], ...values }) };
}

function readCurveValue(words: Words): [keyof Curve, number] {
  const part =
    curveParts.find((name) => words.take(curveKeywords[name].keyword, 3)) ?? words.fail("a threshold's keyword");
  if (part !== "maxDropProbability") return [part, words.amount("the size")];
  // Whether the router prints a percent sign is not known.
  return [part, new Words(words.word("the probability").replace(/%$/, "")).within(limits.dropProbability)];
}

function readCurve(words: Words, wred: Wred, reader: ConfigReader): void {
  const dropPrecedence = words.within(limits.dropPrecedence);
  const values = [readCurveValue(words)];
  while (words.next !== undefined) values.push(readCurveValue(words));
  const changed = withCurve(wred, dropPrecedence, Object.fromEntries(values));
  for (const [part] of values) reader.put(wredKind, changed, curveField(dropPrecedence, part));
}

function readSetting(words: Words): Partial<Wred> {
  const keyword = words.oneOf(["enable", "averaging-weight", "drop-precedence"], 3);
  return keyword === "enable" ? { enabled: true } : { averagingWeight: words.within(limits.averagingWeight) };
}

/**
 * Moves equal thresholds apart as the router does (p.126). It runs last, since the two may be printed in either order.
 */
function correctEqualThresholds(wred: Wred, dropPrecedence: number, reader: ConfigReader): Wred {
  const { minKb, maxKb } = effectiveCurve(wred, dropPrecedence);
  if (minKb !== maxKb) return wred;
  const [key, step] = [wredKey(wred.queueType), figures.thresholdStep.value];
  const [minField, maxField] = [curveField(dropPrecedence, "minKb"), curveField(dropPrecedence, "maxKb")];
  const field = reader.later(key, [minField, maxField]);
  const lowersMin = field === minField || maxKb === limits.threshold.max;
  const correction = lowersMin ? `lowers the minimum to ${minKb - step}` : `raises the maximum to ${maxKb + step}`;
  const message = `The minimum and maximum threshold are both ${minKb}, so the router ${correction}.`;
  reader.report("THRESHOLD_CORRECTED", { severity: "warning", message, hint: "Write that value.", field }, key);
  return withCurve(wred, dropPrecedence, lowersMin ? { minKb: minKb - step } : { maxKb: maxKb + step });
}

export const wredReaders: LineReaders = {
  read(words, scope, reader) {
    if (scope.kind !== "global" || !words.take("qos") || !words.take("queue-type", 3)) return false;
    const queueType = words.within(limits.queueType);
    reader.belongsTo(wredKey(queueType));
    const wred = reader.get(wredKind, wredKey(queueType)) ?? blankWred(queueType);
    if (words.take("max-queue-size", 3)) {
      const maxQueueKb = words.amount("the size");
      words.end();
      reader.put(wredKind, { ...wred, maxQueueKb }, "maxQueueSize");
    } else if (!words.take("wred") || words.take("default-params", 3)) return false;
    else if (words.take("drop-precedence", 3)) readCurve(words, wred, reader);
    else {
      const setting = readSetting(words);
      words.end();
      reader.put(wredKind, { ...wred, ...setting });
    }
    return true;
  },

  finishReading(reader) {
    for (const wred of reader.all(wredKind)) {
      const corrected = wred.curves.reduce((state, _, index) => correctEqualThresholds(state, index, reader), wred);
      reader.put(wredKind, corrected);
    }
  },
};
