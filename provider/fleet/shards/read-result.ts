import { Ajv } from "ajv";
import { gapStates } from "../../plan/gaps.js";
import { isRecord } from "../../../schema/resources/declaration.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { InputLimit } from "../../../schema/validation/input-limits.js";
import { parseJson, readText } from "../../../schema/policy/text.js";
import { runLimits } from "../../../schema/values/run-limits.js";
import { isInShard } from "./assignment.js";
import { mergedCommands, outcomes, SHARD_VERSION, type ShardResult } from "./result.js";

/** A first plan for a whole fleet is larger than any policy. */
const resultBytes: InputLimit = {
  most: 256 * 1024 * 1024,
  what: "bytes in a shard's result",
  wayOut: "Use more shards.",
};

const text = { type: "string" };
const flag = { type: "boolean" };
const rate = { type: "number" };
const ordinal = (maximum: number): object => ({ type: "integer", minimum: 1, maximum });
const listOf = (items: object): object => ({ type: "array", items });
const having = (required: object, optional: object = {}): object => ({
  type: "object",
  properties: { ...required, ...optional },
  required: Object.keys(required),
});

const [lines, shardNumber, place] = [listOf(text), ordinal(runLimits.shards.max), ordinal(Number.MAX_SAFE_INTEGER)];
const position = having({ file: text }, { line: place, column: place, excerpt: text });
const count = { type: "integer", minimum: 0 };
const tally = having({ here: lines, elsewhere: lines, isUnasked: flag });

// What a comment shows outside code is a number or an enumeration here, so that no file can bring markup.
const resultSchema = having(
  {
    version: { const: SHARD_VERSION },
    command: { enum: mergedCommands },
    shard: having({ index: shardNumber, count: shardNumber }),
    outcome: { enum: outcomes },
    fingerprint: text,
    order: lines,
    diagnostics: listOf(
      having(
        { severity: { enum: ["error", "warning", "info"] }, code: { ...text, pattern: "^[A-Z0-9_]+$" }, message: text },
        { hint: text, device: text, subject: text, position, devicePosition: position, quorum: shardNumber },
      ),
    ),
    plans: listOf(
      having(
        {
          ...{ name: text, position, isPending: flag, unverified: lines, unmanaged: lines },
          ...{ commands: lines, undo: lines, shownCommands: lines, shownUndo: lines },
          steps: listOf(
            having(
              { summary: text },
              { impact: text, takesEffectAfter: text, entry: text, cause: { enum: ["policy", "drift", "both"] } },
            ),
          ),
          effects: listOf(having({ kind: text, message: text })),
        },
        {
          services: listOf(
            having(
              { id: text, action: { enum: ["add", "change", "move", "cease"] }, place: text, limits: text },
              { customer: text, movedFrom: text, tariff: text, until: text, endedTariff: text },
            ),
          ),
          gaps: listOf(having({ traffic: text, port: text, state: { enum: gapStates }, lines: place })),
          risks: having({
            cutPercent: { type: "number", minimum: 0, maximum: 100 },
            handChanges: count,
            ...{ isDeepCut: flag, liftsLimit: flag, addsLimit: flag, raisesLimit: flag },
          }),
          rounded: listOf(having({ writtenBps: rate, actualBps: rate }, { stepBps: rate, isInferred: flag })),
        },
      ),
    ),
    failures: listOf(having({ name: text, status: { enum: ["unreachable", "refused"] } })),
  },
  {
    silenced: listOf(position),
    losses: having(
      { vanished: tally, ceased: tally, known: count, declared: count },
      {
        source: position,
        guards: having({}, { maxVanishedServices: count }),
        maxRemovals: count,
        maxRemovalPercent: rate,
      },
    ),
  },
);

const hasShape = new Ajv({ validateSchema: false, meta: false }).compile<ShardResult>(resultSchema);

/** A shard tells of each of its devices once, or else has an error that says why not. */
function isWhole({ command, shard, outcome, order, diagnostics, plans, failures }: ShardResult): boolean {
  if (shard.index > shard.count) return false;
  if (outcome !== "complete") return diagnostics.some(({ severity }) => severity === "error");
  const own = command === "validate" ? [] : order.filter((name) => isInShard(name, shard));
  const told = [...plans, ...failures].map(({ name }) => name);
  return JSON.stringify(told.toSorted()) === JSON.stringify(own.toSorted());
}

export function readResult(file: string): ShardResult {
  const value = parseJson(readText(file, resultBytes));
  if (isRecord(value) && typeof value.version === "number" && value.version > SHARD_VERSION) {
    const message = `The result has version ${value.version}, and this release reads version ${SHARD_VERSION}.`;
    throw new NetironError("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", { file });
  }
  if (hasShape(value) && isWhole(value)) return value;
  const hint = 'See the log of the job that wrote it, and run that again with "--format shard".';
  throw new NetironError("NOT_A_SHARD", "This is not a shard's result, or it is cut short or damaged.", hint, { file });
}
