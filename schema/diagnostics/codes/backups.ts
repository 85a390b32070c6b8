// The codes for folders of backups.
import type { Explanations } from "./explanation.js";

export const backupCodes = {
  AMBIGUOUS_BACKUP: {
    meaning:
      "Two files in a folder of backups may be of one router, or one file may be of two devices. netiron does not guess which is right.",
    cure: "Remove the file that is out of date. If two routers have one host name, name each backup as its device's `host`.",
  },
  FILE_EXISTS: {
    meaning: "`netiron import --out` would overwrite a file, so it has written none.",
    cure: "Import into a new folder, and copy from there what you need.",
  },
  FILES_PASSED_OVER: {
    meaning: "These files in a folder of backups have no sign of a NetIron, such as its `ver` line.",
    cure: "Nothing, if they are of other systems. Unpack a compressed backup.",
  },
  IMPORT_UNPROVEN: {
    meaning:
      "The policy that was imported from a backup does not plan to nothing against it. As a warning, the device is written without profiles. As an error, that failed too, and the device is left out.",
    cure: "For an error, run `netiron import` on that one file, and mend what `netiron plan --running` says of the result.",
  },
  NO_BACKUP: {
    meaning:
      "No file in the folder of backups has the device's name or `host`, either in its `hostname` line or as its name. The device is not compared.",
    cure: "Add the router to the backups. To go on without it, choose devices with `--device` or `--label`, or pass `--skip-unreachable` to `plan`.",
  },
  NO_HOST: {
    meaning:
      "A backup's file is not named by an address or a full domain name, so its device is imported without a `host`.",
    cure: "Add `host` to the device before you connect to it. `--running` works without one.",
  },
  OTHER_HOSTNAME: {
    meaning:
      "A backup is matched with a device only by the file's name, and its `hostname` line has another name. It may be another router's.",
    cure: "Check the file. If it is right, name the device as the router, or the file as the device's `host`.",
  },
  SHARED_HOSTNAME: {
    meaning: "Backups from different addresses have one host name, so each device is named by its address.",
    cure: "If they are one router, delete all but one of the devices.",
  },
  UNMATCHED_BACKUP: {
    meaning: "The folder has a backup that is of no device of the policy, so nothing checks that router.",
    cure: "Add the router to the policy, or remove the backup if the router is gone.",
  },
} satisfies Explanations;
