import { routerName, runningConfig } from "./configs.js";
import { type Customer, placed, slotsOf, tariffOf, tariffs } from "./customers.js";
import { rateOf } from "./policies.js";

/** With these, one chassis has room for 200,000 services, and a port's 800 policers are within its 990. */
const CARD = "br-mlx-24-port-10g-dm";
const LAYOUT = { portsPerCard: 24, mostOnAPort: 400 };

const SERVICES_OF_A_CUSTOMER = 3;

/** Each is on one of a dozen tariffs. */
export function billedServices(count: number): Customer[] {
  const services = Array.from({ length: count }, (_, index) => tariffOf(index));
  return placed(services, LAYOUT);
}

/** A service has a policer in each direction. */
export function configWith(all: readonly Customer[]): string {
  return runningConfig(all, { card: CARD, directions: ["input", "output"] });
}

/** Each customer's name has a comma, and so needs quotes. */
function row({ port, vlan, tariff = "" }: Customer, index: number): string {
  const customer = `"Customer ${Math.floor(index / SERVICES_OF_A_CUSTOMER) + 1}, Ltd"`;
  return [`C${1_000_000 + index}`, customer, routerName(0), port, vlan, tariff].join(",");
}

/** A policy with the tariffs and one router, and the billing system's export. */
export function billingFiles(all: readonly Customer[]): Record<string, string> {
  const modules = slotsOf(all).map((slot) => `${slot}: ${CARD}`);
  const policy = `version: 1
devices:
  ${routerName(0)}: { platform: mlx, modules: { ${modules.join(", ")} } }
tariffs:
${tariffs.map((each) => `  ${each.tariff}: { input: ${rateOf(each)}, output: ${rateOf(each)} }`).join("\n")}
serviceSources:
  - { csv: billing.csv, columns: { id: Circuit, device: Router } }
`;
  const rows = ["Circuit,Customer,Router,Port,VLAN,Tariff", ...all.map(row)];
  return { "policy.yaml": policy, "billing.csv": `${rows.join("\r\n")}\r\n` };
}
