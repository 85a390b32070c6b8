// The codes for Pulumi, shards, the commands that test and measure, and the engine.
import type { Explanations } from "./explanation.js";

export const pulumiCodes = {
  ADDRESS_CHANGED: {
    meaning:
      "A device has a new address, and is taken to be the same router. The QoS that stays in the program is not removed at the old address.",
    cure: "Nothing, if it is the same router. If it is another, remove the QoS from the old one yourself.",
  },
  BINDING_REPLACED: {
    meaning:
      "A resource takes a port over from another map or tree. Deleting the resource later does not bring the old binding back.",
    cure: "Check that the port is meant to change.",
    canBeSilenced: true,
  },
  OBJECT_EXISTS: {
    meaning: "The router already has this object with other settings, and the resource does not own it yet.",
    cure: "Declare it as the router has it, or set `adopt: true` to overwrite it. To move an object between resources, set `adopt: true` for that one run.",
  },
} satisfies Explanations;

export const shardCodes = {
  NOT_A_SHARD: {
    meaning: "A file given to `netiron merge` is not a shard's result, or is cut short or damaged.",
    cure: "Read the log of the job that wrote it, and run that job again with `--format shard`.",
  },
  SHARD_FOREIGN: {
    meaning: "A shard's result comes from another run: its command, number of shards, policy or options differ.",
    cure: "Merge the files of one run, and remove those of earlier runs.",
  },
  SHARD_MISSING: {
    meaning: "The result of a shard is missing, so its routers are not covered.",
    cure: "Run that shard again, and pass the files of all shards.",
  },
  SHARD_REPEATED: {
    meaning: "Two files hold the result of the same shard.",
    cure: "Pass each shard's file once.",
  },
} satisfies Explanations;

export const checkCodes = {
  EXPECTATION_BROKEN: {
    meaning: "Traffic would not get what an expectation says.",
    cure: "Correct the QoS, or the expectation if that is out of date. `netiron trace` shows what happens to the packet at each stage.",
  },
  NO_EXPECTATIONS: {
    meaning: "`netiron test` found no expectations, so nothing was tested.",
    cure: "Add some under `expectations`, in a device or a profile.",
  },
  NOT_CLEARED: {
    meaning:
      "`netiron stats --clear` read some counters and did not reset them, since no known command resets only those.",
    cure: "Compare two readings instead, or clear the counters by hand.",
  },
  PORT_IN_USE: {
    meaning: "The port that was given to `netiron selftest` may be in use.",
    cure: "Choose a port that is disabled, and that the running configuration does not mention.",
  },
  UNKNOWN_LAYOUT: {
    meaning: "`netiron stats` does not recognise the output of a `show` command, so it reports none of those counters.",
    cure: "Read the other kinds of counter with `--kind`. `--log` records the router's output, for a bug report.",
  },
} satisfies Explanations;

export const engineCodes = {
  INTERNAL: {
    meaning: "Something failed that netiron does not expect to fail. This is a bug.",
    cure: "Report it with the message. If it happened during a change, plan again to check the router.",
  },
  LISTENER_FAILED: {
    meaning: "Your `onEvent` function threw an exception. The call went on regardless.",
    cure: "Fix the function. The message has the first exception's text.",
  },
  PLAN_HAS_ERRORS: {
    meaning: "`apply` was given a plan that has errors or no router, so nothing was sent.",
    cure: "Fix the errors and plan again. To go on without routers that cannot be read, plan with `skipUnreachable`.",
  },
} satisfies Explanations;
