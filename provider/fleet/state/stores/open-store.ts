import { join } from "node:path";
import { messageOf, NetironError } from "../../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../../schema/policy/load-policy.js";
import type { StatePlace } from "../../../../schema/policy/state-place.js";
import { stateFolder } from "../../../device/transaction/run-files.js";
import type { Call } from "../../api/call.js";
import { FolderStore } from "./folder-store.js";
import { GitStore } from "./git-store.js";
import { NoRemote, openSideRepo } from "./side-repo.js";
import type { Store } from "./store.js";

/** Where the runs of policies without `state` are kept. */
export const localHistory = (): Store => new FolderStore(join(stateFolder(), "history"), undefined);

function trialFolderOf(devices: readonly DevicePolicy[]): string | undefined {
  const files = devices.map(({ settings: { simulator } }) => (simulator?.trial ? simulator.stateFile : undefined));
  return files.length > 0 && files.every(Boolean) ? `${String(files[0])}.state` : undefined;
}

/** `devices` are those that the call has chosen. */
export async function openStore(place: StatePlace, devices: readonly DevicePolicy[], call: Call): Promise<Store> {
  const { position } = place;
  if ("folder" in place) return new FolderStore(place.folder, position);
  try {
    return new GitStore(await openSideRepo(place), place);
  } catch (error) {
    const folder = error instanceof NoRemote ? trialFolderOf(devices) : undefined;
    if (folder !== undefined) {
      const message = `Until this is a git repo with the remote ${place.git}, the simulated router's state is kept in ${folder}.`;
      call.report([{ severity: "info", code: "TRIAL_STATE", message, position }]);
      return new FolderStore(folder, position);
    }
    const message = `The state in the branch ${place.branch} of ${place.git} cannot be read (${messageOf(error)}).`;
    const hint = `The policy must be in a git repo that has this remote: "git remote add ${place.git} URL". To do without git, write state: { folder: .netiron }.`;
    throw new NetironError("STATE_UNREADABLE", message, hint, position);
  }
}
