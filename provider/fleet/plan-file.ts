import { Ajv } from "ajv";
import writeFileAtomic from "write-file-atomic";
import { type Declaration, isRecord } from "../../schema/resources/declaration.js";
import { messageOf, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import { checkShape } from "../../schema/validation/shape.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import { sections } from "../../schema/policy/policy-file.js";
import { parseJson, readText } from "../../schema/policy/text.js";

// Every later release must read a plan file: docs/reference/formats.md.

export const PLAN_VERSION = 1;

export interface PlannedDevice {
  readonly name: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly settings: DeviceSpec;
  readonly prune: boolean;
  /** What the router was when the plan was made. */
  readonly hostname?: string;
  readonly fingerprint: string;
  /** Of the dialect that the plan was made in, where there was one. */
  readonly dialectFingerprint?: string;
  /** They are never typed as they stand. The declarations are planned again, and must give these. */
  readonly commands: readonly string[];
  readonly undo: readonly string[];
  readonly declarations: readonly Pick<Declaration, "type" | "name" | "spec">[];
}

export interface PlanFile {
  readonly version: number;
  readonly createdAt: string;
  readonly skipUnreadable?: boolean;
  readonly devices: readonly PlannedDevice[];
}

const [text, flag, record] = ["string", "boolean", "object"].map((type) => ({ type }));
const listOf = (items: unknown): object => ({ type: "array", items });
const having = (properties: object): object => ({ ...record, properties, required: Object.keys(properties) });

const planSchema = having({
  version: { const: PLAN_VERSION },
  devices: listOf(
    having({
      ...{ name: text, labels: record, settings: record, prune: flag, fingerprint: text, commands: listOf(text) },
      declarations: listOf(having({ type: { enum: Object.values(sections) }, name: text, spec: record })),
    }),
  ),
});

export function readPlanFile(file: string): PlanFile {
  const value = parseJson(readText(file));
  if (isRecord(value) && typeof value.version === "number" && value.version > PLAN_VERSION) {
    const message = `The plan has version ${value.version}, and this release reads version ${PLAN_VERSION}.`;
    throw new NetironError("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", { file });
  }
  const isPlan = new Ajv({ validateSchema: false, meta: false }).compile<PlanFile>(planSchema);
  if (isPlan(value) && value.devices.every(({ settings }) => checkShape("DeviceSpec", settings).length === 0))
    return value;
  throw new NetironError(
    "NOT_A_PLAN",
    "This is not a plan file, or it is damaged.",
    'Write one with "netiron plan --out". If a later release wrote it, upgrade pulumi-netiron.',
    { file },
  );
}

export function writePlanFile(file: string, devices: readonly PlannedDevice[], skipUnreadable?: boolean): void {
  const content: PlanFile = { version: PLAN_VERSION, createdAt: new Date().toISOString(), skipUnreadable, devices };
  try {
    writeFileAtomic.sync(file, `${JSON.stringify(content, null, 2)}\n`);
  } catch (error) {
    const message = `Cannot write the plan (${messageOf(error)}).`;
    throw new NetironError("FILE_UNWRITABLE", message, "Check the path.", { file });
  }
}

export function asDevicePolicy(
  { name, labels, settings, prune, declarations }: PlannedDevice,
  file: string,
): DevicePolicy {
  const locate = (): { file: string } => ({ file });
  return {
    name,
    labels,
    settings,
    prune,
    locate,
    declarations: declarations.map((each, rank) => ({ ...each, rank, locate })),
  };
}
