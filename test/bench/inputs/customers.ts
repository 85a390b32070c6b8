export interface Service {
  /** Undefined for a rate of the customer's own. */
  readonly tariff?: string;
  readonly megabits: number;
  readonly burstKilobytes: number;
}

export interface Customer extends Service {
  readonly port: string;
  readonly vlan: number;
}

/** How a router's ports are filled. */
export interface Layout {
  readonly portsPerCard: number;
  readonly mostOnAPort: number;
}

/** About half of the 990 policers that a port holds. */
const EIGHT_PORT_CARDS: Layout = { portsPerCard: 8, mostOnAPort: 500 };

const FIRST_VLAN = 100;
const FEWEST_PORTS = 4;
const ONE_IN_OWN_RATE = 29;

const serviceAt = (megabits: number): Service => ({ megabits, burstKilobytes: Math.max(64, megabits * 8) });

export const tariffs = [10, 20, 30, 50, 75, 100, 150, 200, 300, 500, 750, 1000].map((megabits) => ({
  ...serviceAt(megabits),
  tariff: `business-${megabits}`,
}));

/** Spreads neighbours over the tariffs without a generator's state. */
const scatter = (index: number): number => Math.imul(index + 1, 0x9e3779b1) >>> 8;

const ownRate = (index: number): Service => serviceAt(1001 + (scatter(index) % 3000));

export const tariffOf = (index: number): Service => tariffs[scatter(index) % tariffs.length] ?? ownRate(index);

/** Gives each service a port and a VLAN. */
export function placed(services: readonly Service[], { portsPerCard, mostOnAPort }: Layout): Customer[] {
  const perPort = Math.min(mostOnAPort, Math.ceil(services.length / FEWEST_PORTS));
  return services.map((service, index) => {
    const port = Math.floor(index / perPort);
    return {
      port: `${Math.floor(port / portsPerCard) + 1}/${(port % portsPerCard) + 1}`,
      vlan: FIRST_VLAN + (index % perPort),
      ...service,
    };
  });
}

/** Most are on a dozen tariffs, and about 3% have a rate of their own. `router` varies who has which. */
export function customers(count: number, router = 0): Customer[] {
  const serviceOf = (index: number): Service => (index % ONE_IN_OWN_RATE === 7 ? ownRate(index) : tariffOf(index));
  const services = Array.from({ length: count }, (_, index) => serviceOf(router * count + index));
  return placed(services, EIGHT_PORT_CARDS);
}

export function onNextTariff(customer: Customer): Customer {
  return { ...customer, ...(tariffs.find(({ megabits }) => megabits > customer.megabits) ?? tariffs[0]) };
}

export function withATenthChanged(all: readonly Customer[]): Customer[] {
  return all.map((customer, index) => (index % 10 === 3 ? onNextTariff(customer) : customer));
}

export function byPort(all: readonly Customer[]): Map<string, Customer[]> {
  const ports = new Map<string, Customer[]>(all.map(({ port }) => [port, []]));
  for (const customer of all) ports.get(customer.port)?.push(customer);
  return ports;
}

export const slotsOf = (all: readonly Customer[]): number[] => [...new Set(all.map(({ port }) => parseInt(port)))];
