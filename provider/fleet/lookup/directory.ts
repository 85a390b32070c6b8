import { type Diagnostic, isError, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { type ServiceDeclaration, servicesOf } from "../../../schema/policy/services/device-services.js";
import { parseSubject, type ServiceName } from "../../../schema/resources/declaration.js";
import { isWithin, limits } from "../../../schema/resources/limits.js";
import { hasVlan } from "../../analysis/controls.js";
import type { Filter } from "../api/show.js";
import { type Find, isFiltering } from "./find.js";
import { type NameTest, suggestName, testsFor } from "./names.js";
import { handWrittenOn } from "./on-vlan.js";

export interface Finds {
  readonly finds: readonly Find[];
  /** Why services that were asked for are not in the policy. */
  readonly refusals: readonly Diagnostic[];
}

type Way = keyof ReturnType<typeof testsFor>;

const sought = { service: "service", customer: "customer", any: "service, customer or VLAN" };

const noneFitsAll = (): NetironError =>
  new NetironError("NOT_FOUND", "No service fits all of the filters.", "Leave out one of them.");

const isEmpty = ({ services, handWritten }: Find): boolean => services.length + handWritten.length === 0;

const nameOf = ({ name, spec }: ServiceDeclaration): ServiceName => ({ id: name, customer: spec.customer });

/** Looks services and VLANs up in a policy, without reviewing any device. */
export class Directory {
  /** Services that were not loaded because of an error are known by name, so that a search for one gives its error. */
  private readonly refused: readonly { readonly name: ServiceName; readonly error: Diagnostic }[];
  private readonly names: readonly ServiceName[];

  /** With `asksRouters`, a device is searched for a VLAN even if the policy has nothing on it there. */
  constructor(
    private readonly policy: Policy,
    private readonly asksRouters: boolean,
  ) {
    this.refused = policy.diagnostics.filter(isError).flatMap((error) => {
      const subject = parseSubject(error.subject);
      return subject?.type === "Service" ? [{ name: { id: subject.name, customer: subject.customer }, error }] : [];
    });
    this.names = [...policy.devices.flatMap(servicesOf).map(nameOf), ...this.refused.map(({ name }) => name)];
  }

  /** A service must fit one value of each list that is given. A name that nothing has is an error. */
  filter({ services = [], customers = [], vlans = [] }: Filter): Finds {
    const byId = services.map((word) => this.require(word, ["id", "likeId"], "service"));
    const byCustomer = customers.map((word) => this.require(word, ["customer", "inCustomer"], "customer"));
    const lists = [byId, byCustomer].filter((tests) => tests.length > 0);
    const fits: NameTest = (name) => lists.every((tests) => tests.some((test) => test(name)));
    const found = lists.length > 0 ? this.named(fits, vlans) : this.onVlans(vlans);
    if (found.finds.length + found.refusals.length > 0) return found;
    if (lists.length > 0) throw noneFitsAll();
    throw new NetironError("NOT_FOUND", `The policy has nothing on VLAN ${vlans.join(" or ")}.`, this.vlanHint(vlans));
  }

  /** The word is taken as an id, a customer, a VLAN, a part of a customer or a part of an id: the first that finds any. */
  search(word: string, filter: Filter): Finds {
    const vlan = Number(/^\s*(?:vlan[ -]?)?(\d{1,4})\s*$/i.exec(word)?.[1]);
    const whole = this.firstFitting(word, ["id", "likeId", "customer"]);
    const ofVlan = !whole && isWithin(vlan, limits.vlan) ? this.onVlans([vlan]) : undefined;
    if (!whole && !ofVlan?.finds.length) this.refuseLeftOut(word);
    const found = ofVlan?.finds.length
      ? ofVlan
      : this.named(whole ?? this.require(word, ["inCustomer", "inId"], "any"));
    return isFiltering(filter) ? this.narrowed(found, filter) : found;
  }

  private narrowed({ finds, refusals }: Finds, filter: Filter): Finds {
    const wanted = new Set(finds.flatMap(({ services }) => services));
    const narrow = this.filter(filter).finds.flatMap(({ device, services }): Find[] => {
      const both = services.filter((service) => wanted.has(service));
      return both.length > 0 ? [{ device, services: both, vlans: [], handWritten: [] }] : [];
    });
    if (narrow.length + refusals.length > 0) return { finds: narrow, refusals };
    throw noneFitsAll();
  }

  private named(fits: NameTest, vlans: readonly number[] = []): Finds {
    const finds = this.policy.devices.map((device) => ({
      device,
      services: servicesOf(device).filter(
        (each) => fits(nameOf(each)) && (vlans.length === 0 || hasVlan(each.spec, vlans)),
      ),
      vlans: [],
      handWritten: [],
    }));
    const refusals = this.refused.filter(({ name }) => fits(name)).map(({ error }) => error);
    return { finds: finds.filter((find) => !isEmpty(find)), refusals };
  }

  private onVlans(vlans: readonly number[]): Finds {
    const finds = this.policy.devices.map((device) => ({
      device,
      services: servicesOf(device).filter(({ spec }) => hasVlan(spec, vlans)),
      vlans,
      handWritten: handWrittenOn(device, vlans),
    }));
    return { finds: finds.filter((find) => this.asksRouters || !isEmpty(find)), refusals: [] };
  }

  private firstFitting(word: string, ways: readonly Way[]): NameTest | undefined {
    const tests = testsFor(word);
    return ways.map((way) => tests[way]).find((test) => this.names.some(test));
  }

  private require(word: string, ways: readonly Way[], what: keyof typeof sought): NameTest {
    const test = this.firstFitting(word, ways);
    if (test) return test;
    if (what === "service") this.refuseLeftOut(word);
    const ids = what === "customer" ? [] : this.names.map(({ id }) => id);
    const customers = what === "service" ? [] : this.names.flatMap(({ customer }) => customer ?? []);
    const fallback =
      this.names.length === 0
        ? "It has no services. Look a VLAN up with --vlan."
        : `Try ${what === "service" ? "--customer with " : ""}a part of the customer's name.`;
    const hint = suggestName(word, [...ids, ...customers]) ?? (what === "any" ? this.nearVlans(word) : undefined);
    throw new NetironError("NOT_FOUND", `The policy has no ${sought[what]} ${quote(word)}.`, hint ?? fallback);
  }

  /** A ceased C11 must pass neither for a part of C110 nor for a slip of C12. */
  private refuseLeftOut(word: string): void {
    const { roster, diagnostics } = this.policy;
    const { likeId } = testsFor(word);
    const id = [...(roster?.ids ?? [])].find((each) => likeId({ id: each }));
    if (id === undefined) return;
    const reason = `${diagnostics.some(isError) ? "it has an error, or " : ""}"where" leaves its row out, as for a ceased one`;
    const hint = '"netiron history" with --object tells what was done to it.';
    throw new NetironError("NOT_FOUND", `${quote(id)} is not among the policy's services: ${reason}.`, hint);
  }

  private vlanHint(vlans: readonly number[]): string {
    const ask = "For QoS that the policy does not declare, name the router with --device, and read it live.";
    return [this.nearVlans(String(vlans[0])), ask].filter(Boolean).join(" ");
  }

  private nearVlans(word: string): string | undefined {
    const vlan = Number(/^\D*(\d+)$/.exec(word)?.[1]);
    if (!isWithin(vlan, limits.vlan)) return undefined;
    const used = new Set(this.policy.devices.flatMap(servicesOf).flatMap(({ spec }) => spec.vlan ?? []));
    const [nearest] = [...used].sort((left, right) => Math.abs(left - vlan) - Math.abs(right - vlan));
    return nearest === undefined ? undefined : `The nearest VLAN with a service is ${nearest}.`;
  }
}
