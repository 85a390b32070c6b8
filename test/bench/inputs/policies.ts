import { LOOPBACK } from "../harness/routers.js";
import { CARD, routerName } from "./configs.js";
import { byPort, type Customer, type Service, slotsOf, tariffs } from "./customers.js";

export const rateOf = ({ megabits, burstKilobytes }: Service): string =>
  `{ rate: ${megabits}Mbps, burst: ${burstKilobytes}KB }`;

const tariffsFile = `version: 1
profiles:
  tariffs:
    rateProfiles:
${tariffs.map((service) => `      ${service.tariff}: ${rateOf(service)}`).join("\n")}
`;

function table([port, own]: [string, Customer[]]): string {
  return `      port-${port.replace("/", "-")}:
        port: ${port}
        direction: input
        vlans:
${own.map((customer) => `          ${customer.vlan}: ${customer.tariff ?? rateOf(customer)}`).join("\n")}`;
}

function deviceFile(name: string, all: readonly Customer[], sshPort = 22): string {
  return `version: 1
devices:
  ${name}:
    host: ${LOOPBACK}
    port: ${sshPort}
    platform: mlx
    modules: { ${slotsOf(all)
      .map((slot) => `${slot}: ${CARD}`)
      .join(", ")} }
    profiles: [tariffs]
    rateLimitTables:
${[...byPort(all)].map(table).join("\n")}
`;
}

/** The files of a folder `policies`: the tariffs, and one for each router with its customers. */
export function policyRepo(
  fleet: readonly (readonly Customer[])[],
  sshPorts: readonly number[],
): Record<string, string> {
  const devices = fleet.map((all, index): [string, string] => [
    `policies/devices/${routerName(index)}.yaml`,
    deviceFile(routerName(index), all, sshPorts[index]),
  ]);
  return { "policies/profiles/tariffs.yaml": tariffsFile, ...Object.fromEntries(devices) };
}
