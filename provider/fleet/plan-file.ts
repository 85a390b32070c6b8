import { Ajv } from "ajv";
import writeFileAtomic from "write-file-atomic";
import { type Declaration, isRecord } from "../../schema/resources/declaration.js";
import { messageOf, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { servicesOf } from "../../schema/policy/services/device-services.js";
import { checkShape } from "../../schema/validation/shape.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import { type GuardsSpec, sections } from "../../schema/policy/policy-file.js";
import { type StatePlace, statePlaceOf } from "../../schema/policy/state-place.js";
import { parseJson, readText } from "../../schema/policy/text.js";

// Every later release must read a plan file: docs/reference/formats.md.

export const PLAN_VERSION = 1;

export interface PlannedDevice {
  readonly name: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly settings: DeviceSpec;
  readonly prune: boolean;
  readonly silence?: readonly string[];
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
  /** These three are the policy's, for an `apply` that is given none. Their paths start at the working directory. */
  readonly state?: StatePlace;
  readonly guards?: GuardsSpec;
  readonly paths?: readonly string[];
  /** With `serviceSources`: the ids that the policy knows, apart from those of the services in this file. */
  readonly otherServices?: readonly string[];
  readonly devices: readonly PlannedDevice[];
}

const [text, flag, record] = ["string", "boolean", "object"].map((type) => ({ type }));
const listOf = (items: unknown): object => ({ type: "array", items });
const having = (required: object, optional: object = {}): object => ({
  ...record,
  properties: { ...required, ...optional },
  required: Object.keys(required),
});

const planSchema = having(
  {
    version: { const: PLAN_VERSION },
    devices: listOf(
      having(
        {
          ...{ name: text, labels: record, settings: record, prune: flag, fingerprint: text, commands: listOf(text) },
          declarations: listOf(
            having({ type: { enum: [...Object.values(sections), "Service"] }, name: text, spec: record }),
          ),
        },
        { silence: listOf(text) },
      ),
    ),
  },
  {
    state: { oneOf: [having({ git: text, branch: text, repo: text }), having({ folder: text })] },
    paths: listOf(text),
    otherServices: listOf(text),
  },
);

const hasValidSettings = ({ devices, guards = {} }: PlanFile): boolean =>
  checkShape("GuardsSpec", guards).length === 0 &&
  devices.every(({ settings }) => checkShape("DeviceSpec", settings).length === 0);

export function readPlanFile(file: string): PlanFile {
  const value = parseJson(readText(file));
  if (isRecord(value) && typeof value.version === "number" && value.version > PLAN_VERSION) {
    const message = `The plan has version ${value.version}, and this release reads version ${PLAN_VERSION}.`;
    throw new NetironError("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", { file });
  }
  const isPlan = new Ajv({ validateSchema: false, meta: false }).compile<PlanFile>(planSchema);
  if (isPlan(value) && hasValidSettings(value)) return value;
  throw new NetironError(
    "NOT_A_PLAN",
    "This is not a plan file, or it is damaged.",
    'Write one with "netiron plan --out". If a later release wrote it, upgrade pulumi-netiron.',
    { file },
  );
}

const serviceIdsIn = (devices: readonly PlannedDevice[]): string[] =>
  devices.flatMap(servicesOf).map(({ name }) => name);

/** `policy` is the one that the devices were planned from. */
export function writePlanFile(
  file: string,
  devices: readonly PlannedDevice[],
  policy: Policy,
  skipUnreadable?: boolean,
): void {
  const { state, paths, roster } = policy;
  const own = new Set(serviceIdsIn(devices));
  const content: PlanFile = {
    version: PLAN_VERSION,
    createdAt: new Date().toISOString(),
    skipUnreadable,
    ...(state && { state: { ...state, position: undefined }, paths }),
    guards: policy.devices[0]?.guards,
    otherServices: roster && [...roster.ids].filter((id) => !own.has(id)),
    devices,
  };
  try {
    writeFileAtomic.sync(file, `${JSON.stringify(content, null, 2)}\n`);
  } catch (error) {
    const message = `Cannot write the plan (${messageOf(error)}).`;
    throw new NetironError("FILE_UNWRITABLE", message, "Check the path.", { file });
  }
}

export function declarationsIn({ declarations }: PlannedDevice, file: string): Declaration[] {
  return declarations.map((each, rank) => ({ ...each, rank, locate: () => ({ file }) }));
}

/** A remote and a branch reach git, so they get the checks that a policy's do. */
function checkedPlace(state: StatePlace, file: string): StatePlace {
  if (!("git" in state)) return { folder: state.folder, position: { file } };
  return { ...statePlaceOf({ git: state.git, branch: state.branch }, () => ({ file })), repo: state.repo };
}

/** The policy that the file stands for, taken at its word. */
export function asPolicy({ state, guards, paths, otherServices, devices }: PlanFile, file: string): Policy {
  const asDevice = (planned: PlannedDevice): DevicePolicy => {
    const { name, labels, settings, prune, silence } = planned;
    return {
      name,
      labels,
      settings,
      prune,
      silence,
      guards,
      locate: () => ({ file }),
      declarations: declarationsIn(planned, file),
    };
  };
  return {
    paths,
    state: state && checkedPlace(state, file),
    roster: otherServices && { ids: new Set([...otherServices, ...serviceIdsIn(devices)]), position: { file } },
    devices: devices.map(asDevice),
    isPart: true,
    unusedProfiles: [],
    diagnostics: [],
  };
}
