// The catalogue of every code that a diagnostic can have. Import only its types in code that the command loads at its
// start, since the texts are long.
import { gateCodes } from "./gates.js";
import { configurationCodes, fileCodes, valueCodes } from "./inputs.js";
import { pullCodes } from "./pull.js";
import { hardwareCodes, hqosCodes, policingCodes, queueingCodes, referenceCodes } from "./rules.js";
import { changeCodes, connectionCodes, planCodes } from "./runs.js";
import { serviceCodes } from "./services.js";
import { csvCodes } from "./csv.js";
import { spareCodes } from "./spares.js";
import { layerCodes } from "./layers.js";
import { backupCodes } from "./backups.js";
import { capacityCodes } from "./capacity.js";
import { answerCodes } from "./answers.js";
import { stateCodes } from "./state.js";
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
  ...serviceCodes,
  ...csvCodes,
  ...spareCodes,
  ...layerCodes,
  ...backupCodes,
  ...capacityCodes,
  ...answerCodes,
  ...connectionCodes,
  ...planCodes,
  ...gateCodes,
  ...changeCodes,
  ...stateCodes,
  ...pullCodes,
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
  "Services and tariffs": serviceCodes,
  "CSV files": csvCodes,
  "HQoS spares": spareCodes,
  "Profiles, defaults and overrides": layerCodes,
  "Folders of backups": backupCodes,
  "Sold rates": capacityCodes,
  "Looking things up": answerCodes,
  Connecting: connectionCodes,
  Plans: planCodes,
  Gates: gateCodes,
  "Changing a router": changeCodes,
  "State, history and rollback": stateCodes,
  Pull: pullCodes,
  Pulumi: pulumiCodes,
  Shards: shardCodes,
  "Expectations, counters and the self-test": checkCodes,
  "The engine": engineCodes,
};
