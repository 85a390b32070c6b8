// The catalogue of every code that a diagnostic can have. Import only its types in code that the command loads at its
// start, since the texts are long.
import { configurationCodes, fileCodes, valueCodes } from "./inputs.js";
import { hardwareCodes, hqosCodes, policingCodes, queueingCodes, referenceCodes } from "./rules.js";
import { changeCodes, connectionCodes, planCodes } from "./runs.js";
import { checkCodes, engineCodes, pulumiCodes, shardCodes } from "./tools.js";

export const catalogue = {
  ...fileCodes,
  ...valueCodes,
  ...configurationCodes,
  ...hardwareCodes,
  ...referenceCodes,
  ...policingCodes,
  ...queueingCodes,
  ...hqosCodes,
  ...connectionCodes,
  ...planCodes,
  ...changeCodes,
  ...pulumiCodes,
  ...shardCodes,
  ...checkCodes,
  ...engineCodes,
};

export type Code = keyof typeof catalogue;

export type WarningCode = {
  [Each in Code]: (typeof catalogue)[Each] extends { canBeSilenced: true } ? Each : never;
}[Code];

/** The sections of docs/reference/codes.md. */
export const topics = {
  Files: fileCodes,
  "Keys and values": valueCodes,
  "Saved configurations": configurationCodes,
  "Hardware and what the router has": hardwareCodes,
  "References and owners": referenceCodes,
  "Policers and ACLs": policingCodes,
  "Queues, shapers and WRED": queueingCodes,
  HQoS: hqosCodes,
  Connecting: connectionCodes,
  Plans: planCodes,
  "Changing a router": changeCodes,
  Pulumi: pulumiCodes,
  Shards: shardCodes,
  "Expectations, counters and the self-test": checkCodes,
  "The engine": engineCodes,
};
