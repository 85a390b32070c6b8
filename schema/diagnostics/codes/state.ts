// The codes for the state, history and rollback.
import type { Explanations } from "./explanation.js";

export const stateCodes = {
  ADOPTED: {
    meaning:
      "The router has objects just as the policy declares them, and the state does not know them yet. `apply` records them as yours, so deleting their entries will remove them.",
    cure: "If one is another team's, delete its entry before you apply.",
  },
  CHECK_FAILED: {
    meaning:
      "The command of `--check` exited with another code than 0, or ran into its time limit. No further router is begun.",
    cure: "Read the check's output. `netiron rollback` takes the run back, and `--on-failure rollback` does that at once.",
  },
  DEVICE_LEFT: {
    meaning:
      "A device is no longer in the policy, and its router still has the QoS that was applied to it. netiron does not connect to it.",
    cure: "To remove that QoS, bring the device back without entries, and apply. To leave it, run `netiron forget`.",
  },
  LATER_CHANGE: {
    meaning:
      "A rollback would overwrite or break something that was changed afterwards, by a later run or by hand. Nothing is sent.",
    cure: "Take the later change back first, or leave the router out with `--device`. Or change the policy, and apply it.",
  },
  LOCK_BROKEN: {
    meaning: "Someone ran `netiron unlock` on a run that was still at work. The run stops before its next router.",
    cure: "Find out who else is at work, and run again.",
  },
  MOVE_AT_RISK: {
    meaning:
      "One router removes policers and another adds some, and the removal cannot wait for the addition. A failure could leave a customer who moves policed on neither.",
    cure: "Follow the hint: choose another canary, wait for the router that is down, or apply with `--on-failure rollback`.",
  },
  MOVE_ORDER: {
    meaning:
      "A customer may be moving between routers. So the routers that add policers are changed before those that remove some.",
    cure: "Nothing needs doing.",
  },
  NOT_OURS: {
    meaning:
      "The plan overwrites or restores QoS that the state does not have as yours, or leaves such QoS different from a backup.",
    cure: "Check for a mistyped port or VLAN, and ask whoever made that QoS.",
  },
  NOT_RECORDED: {
    meaning: "The routers were changed as the results say, but that could not be written to the state.",
    cure: "Mend the cause. The next `apply` catches up from the journals. If it finds a lock, break that with `netiron unlock`.",
  },
  OLD_CHECKOUT: {
    meaning:
      "The policy's checkout does not include the commit that was last applied. What that commit added would be removed. A shallow clone cannot tell, and gives no warning.",
    cure: "Pull or rebase, and plan again.",
  },
  OLDER_RUN: {
    meaning: "The run that `rollback` takes back was made from another commit than the policy is at now.",
    cure: "Check that it is the run you mean. An `apply` that was refused is not a run, and needs no rollback.",
  },
  OTHER_POLICY: {
    meaning:
      "The state's branch has this router for a policy in another folder of the repo. Each would remove the other's QoS.",
    cure: "Give each policy its own `branch`. If the policy has only moved, run `netiron forget` for the device, and apply.",
  },
  OTHER_ROUTER: {
    meaning:
      "The device has both another address and another host name than the state has for it, so it is taken for another router.",
    cure: "Check the address. If the name now stands for this router, run `netiron forget` for it.",
  },
  PART_OF_POLICY: {
    meaning:
      "The command was given only a part of a policy, without the `settings.yaml` that has its `state` or `guards`, or without a file of `defaults` or services. It works without them, so a plan may remove those services.",
    cure: "Pass the whole folder, and choose routers with `--device`.",
  },
  POLICY_AHEAD: {
    meaning: "A rollback changes the routers and not the policy. The next `apply` would bring the change back.",
    cure: "Revert or correct the commit before the next merge.",
  },
  STATE_DAMAGED: {
    meaning: "A file of the state is missing or cannot be understood. Nothing is sent.",
    cure: "Restore the file from a backup, or revert the commit of the state's branch that changed it.",
  },
  STATE_UNREADABLE: {
    meaning: "The state's folder or git remote cannot be read, or the branch holds something else. Nothing is sent.",
    cure: "Check the `state` key, and that `git ls-remote` reaches the remote without asking for a password.",
  },
  STATE_UNWRITABLE: {
    meaning: "The lock or the journal cannot be written to the state. No router is changed without both.",
    cure: "Check that the remote is up and that this account may push to the state's branch, or that the folder can be written.",
  },
  STILL_IN_POLICY: {
    meaning:
      "`netiron forget` has dropped a device that the policy still has. Until the next `apply` records it anew, its hand changes are not guarded, and deleted entries are not removed.",
    cure: "Read the next plan with care. If it was a slip, restore the router's file in the state.",
  },
  TRIAL_STATE: {
    meaning:
      "The policy's repo does not have the state's remote yet, and every device is a simulator with `trial: true`. So the state is kept beside the simulator's file.",
    cure: "Add the remote before you add a real router.",
  },
  UNKNOWN_RUN: {
    meaning: "No such run is recorded for this policy, or the run holds no lock.",
    cure: "`netiron history` lists the runs. Without `state`, only the machine that made a run knows it.",
  },
  WRONG_BACKUP: {
    meaning:
      "The file for `rollback --to` is of another router, or is cut short. With `state`, the same check of the host name holds for `--running`. In a folder of backups, the file that is named for a device has the host name of another router.",
    cure: "Use a whole backup of this router.",
  },
} satisfies Explanations;
