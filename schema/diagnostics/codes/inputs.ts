// The codes for what is wrong with a file, a value in it, or the text of a configuration.
import type { Explanations } from "./explanation.js";

export const fileCodes = {
  CREDENTIAL_IN_POLICY: {
    meaning: "A key would store a password or another secret in a policy.",
    cure: "Remove the key, and set `NETIRON_PASSWORD` or `NETIRON_ENABLE_PASSWORD` in the environment. If the secret was committed, change it.",
  },
  CURLY_QUOTES: {
    meaning: "A value starts with a curly quote, as a word processor writes it. YAML takes that as part of the text.",
    cure: "Replace the curly quotes with straight ones, or remove them.",
  },
  DUPLICATE_KEY: {
    meaning: "A key is written twice in one place, or two files define the same device, profile or rate profile.",
    cure: "Remove or rename one of the two.",
  },
  FILE_KEPT: {
    meaning: "`netiron init` found a file that it would have written, and left it as it is.",
    cure: "To see what `init` would have written, run it in an empty folder.",
  },
  STATE_NOT_ADDED: {
    meaning:
      "`netiron init` found policies without `state`, and did not add it, since a pipeline that is there may have no right to push it.",
    cure: "Let the apply job push to the repo, and then add `state: { git: origin }` to one file of the policies.",
  },
  FILE_UNREADABLE: {
    meaning: "A file or a folder does not exist, or cannot be read.",
    cure: "Check the path and the permissions. The message gives the system's reason.",
  },
  FILE_UNWRITABLE: {
    meaning:
      "A plan, a log, a report or another file cannot be written. The same goes for the lock and the journal that a change keeps in the state folder.",
    cure: "Choose a path that you can write to. For a lock or a journal, set `NETIRON_STATE_DIR` to such a folder.",
  },
  INPUT_LIMIT: {
    meaning:
      "An input is over one of netiron's limits, such as the size of a file or the number of objects for one router.",
    cure: "Check that it is the right file, and that no range is wider than you meant. Split a large policy into a folder of files.",
  },
  INVALID_DIALECT: {
    meaning:
      "An entry of a dialect file is malformed, clashes with another entry, or is about a line that netiron does not have.",
    cure: "Correct the entry as the hint says. [Dialect lines](dialect-lines.md) lists the lines that an entry can be about.",
  },
  NEWER_FORMAT: {
    meaning:
      "A later release wrote this policy, plan, journal, stack state or other file, in a format that this release does not read.",
    cure: "Upgrade pulumi-netiron.",
  },
  NOT_A_POLICY: {
    meaning:
      "A policy is needed, and the input is something else, such as a running configuration or a folder without YAML files.",
    cure: "Pass a policy's file or folder. `netiron import` makes a policy from a running configuration.",
  },
  NOT_TEXT: {
    meaning: "The file is not plain text. It may be an archive, a document or UTF-32.",
    cure: "Unpack it, or save it as plain text in UTF-8.",
  },
  OCTAL_NUMBER: {
    meaning: "The file declares `%YAML 1.1`, so a number with a leading zero is read as octal.",
    cure: "Write the number without the leading zero.",
  },
  YAML_SYNTAX: {
    meaning: "The file is not valid YAML, or holds more than one document.",
    cure: "Check the indentation, quotes and brackets at the line that is named.",
  },
} satisfies Explanations;

export const valueCodes = {
  CONFLICTING_ENTRIES: {
    meaning: "Two entries of one map or WRED profile are for the same code point, priority or drop precedence.",
    cure: "Merge them into one entry.",
  },
  CONFLICTING_KEYS: {
    meaning: "Two keys or options exclude each other, or a key does not apply where it is written.",
    cure: "Remove one of them.",
  },
  INVALID_NAME: {
    meaning: "A name cannot be typed on the router as one word, or a rate profile has a name that reads as a rate.",
    cure: "Use letters, digits and `_ . : + / @ -`, and start with a letter, a digit or `_`. The name of an HQoS flow takes no dot.",
  },
  INVALID_PORT: {
    meaning: "A port or a range of ports is malformed, or is not one that can be used there.",
    cure: "Write `1/1`, a rising range within one slot such as `1/1-1/4`, or `lag NAME`. Check that the router, the LAG or the HQoS tree has the port.",
  },
  INVALID_UNIT: {
    meaning: "A rate or a size cannot be read, or is not a whole number of the unit that the router's command takes.",
    cure: "Write it like `100Mbps` or `128KB`. Where the router needs a whole number, the hint gives the two nearest.",
  },
  INVALID_VALUE: {
    meaning: "A key or an option has a value that it does not take.",
    cure: "Use one of the values that the message names. [Resources](resources.md) lists every key.",
  },
  MISSING_KEY: {
    meaning: "A key is missing that the resource, or another of its keys, needs.",
    cure: "Add the key that the message names.",
  },
  MISSING_UNIT: {
    meaning:
      "A rate or a size is a bare number. The router's commands differ in their units, so netiron does not guess one.",
    cure: "Add the unit, as in `100Mbps` or `128KB`.",
  },
  OUT_OF_RANGE: {
    meaning: "A value is outside its limits.",
    cure: "Use a value within the range that the message gives. [Evidence](evidence.md) has the source of each limit.",
    canBeSilenced: true,
  },
  RESERVED_NAME: {
    meaning: "A name is one of the router's keywords, or that of a built-in map.",
    cure: "Choose another name. To bind a built-in map, use `builtIn`.",
    canBeSilenced: true,
  },
  UNKNOWN_KEY: {
    meaning: "A key or an option does not exist at that place.",
    cure: "Correct its spelling or its indentation, or remove it.",
  },
  UNKNOWN_PROFILE: {
    meaning: "A device names a profile that the policy does not define.",
    cure: "Correct the name, or define the profile. If another file defines it, pass the folder that holds both.",
  },
  UNKNOWN_RATE_PROFILE: {
    meaning: "A row of a table is neither a rate nor the name of a rate profile that the device has.",
    cure: "Define the name under `rateProfiles`, or write a rate with its unit. For a policy map, write `{ policyMap: NAME }`.",
  },
} satisfies Explanations;

export const configurationCodes = {
  AMBIGUOUS_LINE: {
    meaning: "A line without indentation could belong to the block above it, or stand alone.",
    cure: "The message says how the line was read. If it is global, put a `!` line before it. If it belongs to the block, indent it.",
  },
  AMBIGUOUS_TEXT: {
    meaning: "What is left of a `--More--` prompt hides whether a line is indented.",
    cure: "Remove the pager's text, or save the configuration again after `terminal length 0`.",
  },
  CONVERTED_LINE: {
    meaning: "A line from before release 03.8.00 is read as what an upgrade converts it to.",
    cure: "Use the converted form, which `netiron import` writes, on release 03.8.00 or later.",
  },
  DUPLICATE_OBJECT: {
    meaning: "A configuration defines something twice that a router holds once.",
    cure: "Keep one of the two lines.",
  },
  IGNORED_TEXT: {
    meaning:
      "A terminal log has lines that look like configuration, but follow no command that prints one. They are not read.",
    cure: "To have them read, copy them to a file without prompts.",
  },
  INVALID_COMMAND: {
    meaning: "A line of a configuration is malformed, or is a command that no longer exists.",
    cure: "Correct or remove the line. If a router prints it that way, describe the spelling in a dialect: `netiron selftest --learn FILE` writes one.",
  },
  NOT_A_CONFIGURATION: {
    meaning:
      "The file is not the configuration of one NetIron. It may be another command's output, another system's configuration, or two configurations.",
    cure: "Pass the whole output of `show running-config`, one router to a file.",
  },
  NOT_IMPORTED: {
    meaning: "The router has QoS that a policy cannot express, so `netiron import` left it out.",
    cure: "It stays on the router as unmanaged QoS. Do not prune that device if you need it, since pruning removes it.",
  },
  SHORT_READ: {
    meaning: "The configuration has no `end` line, so it may have been cut short.",
    cure: "Read or save it again, with paging turned off.",
  },
  THRESHOLD_CORRECTED: {
    meaning: "A WRED minimum equals its maximum, so the router moves one of them by a step.",
    cure: "Write the value that the message gives.",
  },
  TYPED_COMMANDS: {
    meaning:
      "A terminal log holds configuration commands that someone typed. They do not show what the router has now, and are not read.",
    cure: "Save `show running-config` after the last change. To check the commands themselves, put them in a file without prompts or replies, and run `netiron validate` on it.",
  },
  UNCLOSED_BANNER: {
    meaning: "A banner has no clear end, so its text cannot be told from the configuration after it.",
    cure: "In a file, end the banner with the character that opens it, or remove it. On a router, set the banner again.",
  },
  UNMANAGED_LINE: {
    meaning: "A line looks like QoS, but netiron does not understand it, and leaves it alone.",
    cure: "If it is your router's spelling of a command that netiron manages, describe it in a dialect. Otherwise manage the line by hand.",
  },
  WRONG_MODE: {
    meaning: "A line of a configuration stands in a block where the router does not take it.",
    cure: "Move it to the block that the hint names.",
  },
} satisfies Explanations;
