// The codes for connecting to a router, planning, and changing it.
import type { Explanations } from "./explanation.js";

export const connectionCodes = {
  COMMAND_REFUSED: {
    meaning: "The router answered a command with an error. If that was during a change, the change is undone.",
    cure: "Read the router's answer in the message, and check that the account may run the command. If the router spells it differently, `netiron selftest` helps you to write a dialect.",
  },
  CONNECTION_FAILED: {
    meaning: "No SSH connection could be made to the router or the jump host.",
    cure: "Check the address, and that the router has SSH on and a connection free. A jump host must allow TCP forwarding.",
  },
  CONNECTION_LOST: {
    meaning:
      "The connection ended in the middle of the work. If that was during a change, netiron connects again to undo it.",
    cure: "Check the network and the router, and run again.",
  },
  ENABLE_FAILED: {
    meaning: "The login worked, but `enable` did not lead to privileged mode.",
    cure: "Check `NETIRON_ENABLE_PASSWORD`, and that the account may enter privileged mode. If the router asks for a user name, it gets that of the login.",
  },
  HOST_KEY_CHANGED: {
    meaning: "The host key is not the one in the known-hosts file. Someone may be intercepting the connection.",
    cure: "Find out why. If the host really has a new key, remove the line that the error names, and accept the key again.",
  },
  HOST_KEY_REVOKED: {
    meaning: "The known-hosts file marks the host's key as revoked.",
    cure: "Give the router or the jump host a new key.",
  },
  HOST_KEY_UNKNOWN: {
    meaning: "The host's key is not in the known-hosts file, or could not be added to it.",
    cure: "Check the fingerprint. Then pass `--accept-new-host-key`, or set `acceptNewHostKey: true` on the device. `NETIRON_KNOWN_HOSTS` names another file.",
  },
  INVALID_TARGET: {
    meaning: "An address is not of the form `ssh://user@host:port`, or holds a password.",
    cure: "Correct the address. A password goes in `NETIRON_PASSWORD`, or in `NETIRON_JUMP_PASSWORD` for a jump host.",
  },
  LOGIN_FAILED: {
    meaning:
      "The router or the jump host refused the login, or the private key cannot be read. If several routers refuse and none accepts, the rest are not tried, so that the account is not locked.",
    cure: "Check the user name, and the password or key. A key in PKCS#8 format must be converted first, as the hint says.",
  },
  NO_ADDRESS: {
    meaning: "The device has neither a host nor a simulator.",
    cure: "Set `host` on the device. To plan without a router, pass a saved configuration with `--running`.",
  },
  NO_CREDENTIALS: {
    meaning: "There is no user name, or no password or key, to log in with.",
    cure: "Set `NETIRON_USERNAME`, and either `NETIRON_PASSWORD` or `NETIRON_PRIVATE_KEY_FILE`. An ssh-agent works too. For a jump host, the names start with `NETIRON_JUMP_`.",
  },
  NOISY_TERMINAL: {
    meaning: "Syslog messages interrupted a `show` command each time that it was run, so its output cannot be trusted.",
    cure: "Run again, or stop the router from logging to this terminal.",
  },
  NOT_A_NETIRON: {
    meaning: "The host has no steady prompt, or its `show version` names no MLX, XMR, CES or CER.",
    cure: "Check the address.",
  },
  SIMULATOR: {
    meaning: "The simulator cannot start with the hardware, configuration, keys or TCP port that it was given.",
    cure: "Correct what the message names. `netiron sim --port 0` picks a free port.",
  },
  SSH_ALGORITHMS: {
    meaning: "netiron and the host have no SSH algorithm in common.",
    cure: "For older firmware, set `legacyAlgorithms: true` on the device, or pass `--legacy-algorithms`. A jump host must support current algorithms.",
  },
  TIMEOUT: {
    meaning:
      "The router showed no prompt in time. It may be slow, a firewall may have dropped the idle connection, or netiron may not recognise the prompt.",
    cure: "For a slow router, raise the device's `timeoutSeconds`. If a firewall dropped the connection during a pause, run again with a shorter one. `--log` records what the router sent.",
  },
  UNSAFE_COMMAND: {
    meaning: "A command has a character that netiron never types, such as a question mark or a control character.",
    cure: "Make that change on the router by hand.",
  },
} satisfies Explanations;

export const planCodes = {
  DRIFT: {
    meaning: "The router differs from the policy.",
    cure: "Apply the policy. If the router is right, change the policy to match.",
  },
  INTERRUPTS_TRAFFIC: {
    meaning:
      "A step interrupts traffic, as rebinding an HQoS tree does. `netiron apply` refuses it unless you allow it.",
    cure: "Choose a quiet time, and pass `--allow-interruption`. In Pulumi it is only a warning.",
  },
  MASS_REMOVAL: {
    meaning:
      "The plan removes many of the router's QoS objects, or ceases many of the policy's services. `netiron apply` refuses it unless you allow it.",
    cure: "Check that no file of the policy is missing. If the removal is meant, pass `--allow-mass-removal`. In Pulumi it is only a warning.",
  },
  NOT_A_PLAN: {
    meaning: "The file is not a plan file, or is damaged.",
    cure: "Write a new one with `netiron plan --out`.",
  },
  NOT_CONFIRMED: {
    meaning: "The plan or the self-test was not confirmed, so nothing was sent.",
    cure: "Answer `yes`, or pass `--yes`.",
  },
  OVERLAP_DURING_CHANGE: {
    meaning:
      "So that it stays policed, a VLAN gets its new policer or group before it loses the old one. The router may refuse to hold both.",
    cure: "If the router refuses, the change is undone. Then remove the old one in one run, and add the new one in the next.",
  },
  PARTLY_READ: {
    meaning:
      "On the router, a declared object has a line that netiron cannot read. Plans leave that line out, and a change that may touch it is refused.",
    cure: "Describe the line in a dialect, or remove it by hand.",
    canBeSilenced: true,
  },
  PLAN_ADDRESSES: {
    meaning: "`apply` was given a plan file and no policy, so it logs in at the addresses that the file names.",
    cure: "If others can write the file, pass the policy as well. The addresses then come from the policy.",
  },
  PLAN_FOREIGN: {
    meaning: "A plan file has a device or an address that the policy does not have. No router was contacted.",
    cure: "Plan again. If the plan was made with `--target` or `--jump-host`, give `apply` the same. If neither explains it, find out who changed the file.",
  },
  PLAN_INCOMPLETE: {
    meaning:
      "A plan file leaves out devices of the policy. With `state` or `guards`, `apply` refuses it unless its own flags leave them out too.",
    cure: "Plan again, or give `apply` the `--device`, `--label` or `--skip-unreachable` that `plan` had.",
  },
  PLAN_MISMATCH: {
    meaning:
      "The commands in a plan file are not those that this run would send. The file was edited, or the dialect, the router's hardware or the release of netiron has changed.",
    cure: "Plan again, and review the new plan.",
  },
  PLAN_REORDERED: {
    meaning:
      "A plan file from an earlier release has the same changes in another order. They are sent in this release's order.",
    cure: "To review that order first, plan again.",
  },
  POLICY_CHANGED: {
    meaning:
      "A plan file asks for something else than the policy does. With `state` or `guards`, nothing is sent. Without them, the plan is applied, and the later changes are not.",
    cure: "Plan and apply again. If the plan was made with `--prune` or `--skip-unreadable`, give `apply` the same.",
  },
  REBIND_REQUIRED: {
    meaning:
      "As far as is known, the change takes effect only after `ip rebind-acl all`. netiron does not enter that, since it also activates every pending ACL edit.",
    cure: "Enter the command on the router once the change is saved.",
  },
  RELOAD_REQUIRED: {
    meaning: "The change takes effect only after a reload, which netiron never starts.",
    cure: "Reload the router once the change is saved.",
  },
  ROUTER_MOVED: {
    meaning:
      "The router's configuration has changed since it was read for the plan or the self-test. Nothing was sent to it.",
    cure: "Plan or run again.",
  },
  UNKNOWN_DEVICE: {
    meaning:
      "The devices, labels or canary that you chose fit no device of the policy, a command for one device was given several, or a service names a device that the policy lacks.",
    cure: "Correct `--device`, `--label`, `--canary` or the service. A canary must be a router that the plan changes.",
  },
  UNPOLICED_GAP: {
    meaning: "During the change, some traffic is without its policer or shaper for more than a few commands.",
    cure: "Apply the change at a quiet time. To avoid the gap in future, keep rates in a policy map or an HQoS tree, where they change in place.",
  },
  UNREADABLE_OBJECT: {
    meaning:
      "The router has a line that netiron cannot read, and that may belong to an object that you declare or change.",
    cure: "Run `netiron selftest --learn FILE` on a lab router of that release, and set the device's `dialect` to the file. Or remove the line by hand, or pass `--skip-unreadable` to leave the object out.",
  },
} satisfies Explanations;

export const changeCodes = {
  ABANDONED: {
    meaning: "The run was told to stop at once, as by a second Ctrl-C, so it could not finish undoing its change.",
    cure: "Enter the commands that the error lists, or apply again.",
  },
  ADJUSTED_BY_ROUTER: {
    meaning: "The router took the change, but holds slightly different values than were sent.",
    cure: "Write the router's values in the policy, or every plan will repeat the change.",
  },
  CHANGE_LOST: {
    meaning: "The change was made, but was gone before it could be saved, as after a reload.",
    cure: "Find out whether the router reloaded, and apply again.",
  },
  CHANGED_MEANWHILE: {
    meaning: "An object changed during the run, although netiron sent no command for it. It is left as it is.",
    cure: "Plan again to see whether it still matches the policy.",
  },
  INTERRUPTED: {
    meaning: "The run was stopped, as by Ctrl-C. A change that was under way is undone.",
    cure: "Run again.",
  },
  INTERRUPTED_RUN: {
    meaning: "The journal shows that an earlier run ended before it had finished or saved its change.",
    cure: "Apply again. That finishes what is declared and undoes the rest, unless someone has saved those objects since.",
  },
  JOURNAL_DAMAGED: {
    meaning: "An interrupted run left a journal that cannot be read, so it is not known what that run changed.",
    cure: "Compare the router's running and startup configuration by hand, and then delete the file.",
  },
  NEEDS_ATTENTION: {
    meaning:
      "A change could not be undone, or its save was not confirmed, so the router may be in neither the old state nor the new. The command exits with 3.",
    cure: "Log in to the router, and enter whichever of the listed commands are still missing.",
  },
  OTHER_USER: {
    meaning:
      "Someone else was in configuration mode during the change. A save includes whatever they had entered by then.",
    cure: "Ask them whether their changes were meant to be saved.",
  },
  ROUTER_BUSY: {
    meaning: "Another run of netiron holds the router's lock. What is read in the meantime may be a half-made change.",
    cure: "Wait for that run to end, and run again.",
  },
  UNSAVED_CHANGES: {
    meaning:
      "The router has unsaved changes, or its startup configuration cannot be read to check. Saving your change saves those too.",
    cure: "Find out whether they should be kept. To save nothing, your own change included, pass `--no-save` or set `save: false` on the device.",
  },
  UNSAVED_LOSS: {
    meaning:
      "An object is in the startup configuration but no longer running, as after a run that was killed. Saving would lose it for good.",
    cure: "To keep it, declare it, or enter the lines that the hint gives. If its removal was meant, enter `write memory` on the router.",
  },
  VERIFY_FAILED: {
    meaning:
      "The router accepted the commands, but its configuration does not show what was sent. The change is undone.",
    cure: "The message quotes what the router holds. If that is only another spelling, write a dialect with `netiron selftest --learn FILE` on a lab router.",
  },
} satisfies Explanations;
