import { held } from "../../schema/values/collections.js";
import { isDeepStrictEqual } from "node:util";
import type { dynamic } from "@pulumi/pulumi";
import { isError } from "../../schema/diagnostics/diagnostics.js";
import type { ConfigLookup } from "../device/transport/credentials.js";
import type { Start } from "../device/transaction/recovery.js";
import type { Outcome } from "../device/transaction/outcome.js";
import { QosConfig } from "../model/qos-config.js";
import type { RouterState } from "../model/router.js";
import { objectsOf, resourceTypeOf } from "../review/compile.js";
import { holdings } from "../review/ownership.js";
import { plan, renderConfig } from "../plan/plan.js";
import { type Intent, review } from "../review/review.js";
import { checkResource, intentOf } from "./check.js";
import { withoutIgnoredChanges } from "./ignored-changes.js";
import { explainingFailures, failure, formatFor, printDiagnostics } from "./messages.js";
import { Routers } from "./routers.js";
import {
  argumentsOf,
  declarationsOf,
  declaredKeys,
  type Inputs,
  isSameProgram,
  type Outputs,
  type ProgramInputs,
  storedDeclarations,
} from "./state.js";
import { hasUnknowns, replacingInputs } from "./replacement.js";
import { UpdatesUnderWay } from "./updates-under-way.js";
import { VanishedServices } from "./vanished-services.js";
import { Windows } from "./windows.js";

const idOf = ({ deviceName, owner }: Inputs): string => `${deviceName}/${owner.slice(owner.indexOf("::") + 2)}`;

function heldBy(state: Outputs, router: RouterState): QosConfig {
  const held = new Set(holdings(router.qos, new Set(declaredKeys(state, router))));
  return new QosConfig(new Map([...router.qos.objects].filter(([, object]) => held.has(object))));
}

function outputsOf(state: Outputs, held: QosConfig): Outputs {
  const ofType = state.declaration && resourceTypeOf(state.declaration).outputs?.(held);
  // JSON drops the undefined values, since the engine's wire format has no `undefined`.
  return JSON.parse(JSON.stringify({ ...state, ...ofType, configuration: renderConfig(held) })) as Outputs;
}

function desiredBy(inputs: Inputs, router: RouterState, intent: Intent): QosConfig {
  const { desired, diagnostics } = review(router, intent);
  if (diagnostics.some(isError)) throw failure(inputs, diagnostics.filter(isError));
  return desired;
}

/** Whether a refresh may drop the resource. One in mid-change stays, for the next `up` or `destroy` to finish. */
function isGone(state: Outputs, { running, recovery, warnings }: Start): boolean {
  const declared = objectsOf(declarationsOf(state), running.hardware);
  const isInMidChange =
    state.unfinished !== undefined ||
    declared.some(({ key }) => recovery?.keys.includes(key)) ||
    warnings.some(({ code }) => code === "ROUTER_BUSY");
  const declaresLines = declared.some(({ kind, value }) => !kind.isDefault?.(value));
  return !isInMidChange && declaresLines && heldBy(state, running).objects.size === 0;
}

export class Provider {
  private readonly routers: Routers;
  private readonly updates: UpdatesUnderWay;
  private readonly windows = new Windows();
  private readonly vanished = new Map<string, VanishedServices>();
  /** By owner, the old and new inputs of each resource of this run that is in the state already. */
  private readonly revisions = new Map<string, { readonly olds: Inputs; readonly news: Inputs }>();
  /** The owners that the engine is about to create. A delete for one is the first half of a replacement. */
  private readonly awaitingCreate = new Set<string>();
  /** The transactions whose warnings have been printed, since many resources share one. */
  private readonly reported = new WeakSet<Outcome>();

  constructor(config: ConfigLookup) {
    this.routers = new Routers(config);
    this.updates = new UpdatesUnderWay(this.routers);
  }

  check(
    stored: Inputs | Record<string, never>,
    { readAhead = [], ignoredPaths = [], guards, silence, policyPath, ...given }: ProgramInputs,
  ): Promise<dynamic.CheckResult<Inputs>> {
    return explainingFailures(given, async () => {
      const olds = "format" in stored ? await this.recallForCheck(stored as Inputs, given) : undefined;
      const news = olds ? withoutIgnoredChanges(olds, given, ignoredPaths) : given;
      this.windows.note(news);
      if (olds) {
        this.revisions.set(news.owner, { olds, news });
      } else {
        this.awaitingCreate.add(news.owner);
        // The engine checks a replacement a second time, as if it were new, and with some ignored changes put back.
        const revision = this.revisions.get(news.owner);
        if (revision) return { inputs: revision.news };
      }
      const vanished = olds && policyPath !== undefined ? this.vanishedFrom(policyPath).check(olds, news, guards) : [];
      const errors = [...vanished, ...(await checkResource(olds, news, this.routers, { guards, silence }))];
      // Only once a login has worked, so that a wrong password is not tried on several routers.
      if (errors.length === 0 && !news.device.simulator) this.routers.readAhead(readAhead);
      return { inputs: news, failures: errors.map((error) => ({ property: "", reason: formatFor(news, error) })) };
    });
  }

  private vanishedFrom(policyPath: string): VanishedServices {
    return held(this.vanished, policyPath, () => new VanishedServices(policyPath));
  }

  /** Compares with the router as well as with the state, so that a plain preview sees a change made by hand. */
  diff(_id: string, stored: Outputs, news: Inputs): Promise<dynamic.DiffResult> {
    return explainingFailures(news, async () => {
      const revision = this.revisions.get(news.owner);
      // Under `deleteBeforeReplace`, the engine asks whether a dependent has to go first, with whole inputs unknown.
      if (!revision && hasUnknowns(news)) return { changes: true };
      const olds = await this.updates.recall(stored);
      const checked = hasUnknowns(news.device) ? undefined : this.routers.of(news).claims.entries.get(news.owner);
      // After a failure that could not be undone, what looks foreign is the resource's own half-made work.
      if (checked && checked.refusals.length > 0 && !olds.unfinished) throw failure(news, checked.refusals);

      // The program has changed, or the last run left work to do.
      if (hasUnknowns({ ...news, window: undefined }) || olds.unfinished || !isSameProgram(olds, news)) {
        // With `changes` undefined the engine compares the inputs itself. Only then does it apply `replaceOnChanges`.
        const hasNewArguments = revision && !isDeepStrictEqual(argumentsOf(revision.olds), argumentsOf(news));
        return { changes: hasNewArguments ? undefined : true, replaces: replacingInputs(olds, news, this.routers) };
      }

      // The program is the same, so the router decides. The check saw what earlier resources of this run will do,
      // such as putting a policer behind this one. The last read does not show that yet.
      if (checked?.hasSteps) return { changes: true };
      const { queue, claims } = this.routers.of(news);
      const { base, recovery } = await queue.start();
      const { desired, declared } = review(base, intentOf(olds, news, base, claims, this.routers));
      const wasInterrupted = declared.some(({ key }) => recovery?.keys.includes(key));
      return { changes: wasInterrupted || plan(base.qos, desired).length > 0 };
    });
  }

  async create(news: Inputs): Promise<dynamic.CreateResult<Outputs>> {
    this.awaitingCreate.delete(news.owner);
    return { id: idOf(news), outs: await this.apply(idOf(news), undefined, news) };
  }

  async update(id: string, stored: Outputs, news: Inputs): Promise<dynamic.UpdateResult<Outputs>> {
    return { outs: await this.updates.during(stored, news, (olds) => this.apply(id, olds, news)) };
  }

  read(id: string, state: Outputs): Promise<dynamic.ReadResult<Outputs>> {
    return explainingFailures(state, async () => {
      const known = await this.updates.recall(state);
      const start = await this.routers.of(state).queue.start();
      return isGone(known, start) ? { id: "" } : { id, props: outputsOf(state, heldBy(known, start.running)) };
    });
  }

  delete(_id: string, stored: Outputs): Promise<void> {
    return explainingFailures(stored, async () => {
      const state = await this.updates.recall(stored);
      const { queue, removals } = this.routers.of(state);
      const outcome = await queue.submit({
        change: (running) => removals.remove(state, running, this.awaitingCreate.has(state.owner)),
        save: state.device.save,
        beforeChange: () => this.windows.refuseOutside(state),
        keys: (running) => declaredKeys(state, running),
      });
      if (outcome.status !== "applied") throw failure(state, [outcome.failure]);
      this.updates.forget(state);
      this.printWarningsOnce(state, outcome);
    });
  }

  /** If the router has to be read, the new settings reach it, unless they are another device's or not known yet. */
  private recallForCheck(stored: Inputs, given: Inputs): Promise<Outputs> {
    const isSameDevice = stored.deviceName === given.deviceName && !hasUnknowns(given.device);
    return this.updates.recall(stored, isSameDevice ? given : stored);
  }

  private apply(id: string, olds: Outputs | undefined, news: Inputs): Promise<Outputs> {
    return explainingFailures(news, async () => {
      const { queue, claims, removals } = this.routers.of(news);
      const outcome = await queue.submit({
        save: news.device.save,
        beforeChange: () => this.windows.refuseOutside(news),
        change: (running) => {
          const qos = desiredBy(news, running, intentOf(olds, news, running, claims, this.routers));
          return removals.removePostponed({ ...running, qos });
        },
        keys: (running) => [...declaredKeys(news, running), ...(olds ? declaredKeys(olds, running) : [])],
      });
      if (outcome.status === "applied") {
        this.printWarningsOnce(news, outcome);
        return outputsOf(news, heldBy(news, outcome.running));
      }
      const error = failure(news, [outcome.failure]);
      if (outcome.status === "undone") throw error;
      // With these fields the engine keeps the resource in its state as half made, and the next run takes it up.
      const unfinished = olds ? [...storedDeclarations(olds), ...(olds.unfinished ?? [])] : [];
      throw Object.assign(error, { id, properties: { ...news, unfinished }, reasons: [error.message] });
    });
  }

  private printWarningsOnce(inputs: Inputs, outcome: Outcome & { status: "applied" }): void {
    if (!this.reported.has(outcome)) printDiagnostics(inputs, outcome.warnings);
    this.reported.add(outcome);
  }
}
