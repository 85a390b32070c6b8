#!/usr/bin/env node
import { defineInit } from "./commands/init/flags.js";
import { definePolicyCommands } from "./flags/policies.js";
import { defineReport } from "./commands/report/flags.js";
import { defineSelftest } from "./commands/selftest/flags.js";
import { defineMerge } from "./flags/shards.js";
import { defineSim } from "./commands/sim/flags.js";
import { defineSimulate } from "./commands/simulate/flags.js";
import { defineStats } from "./commands/stats/flags.js";
import { defineTest } from "./commands/test/flags.js";
import { defineTrace } from "./commands/trace/flags.js";
import { program } from "./program.js";
import { showSourceLines } from "./source-lines.js";

process.on("uncaughtExceptionMonitor", (error) => showSourceLines(error, import.meta.filename));

// Each command's module is loaded when it runs, so that none pays for another's dependencies.
definePolicyCommands();
defineMerge();
defineTrace();
defineSimulate();
defineTest();
defineReport();
defineStats();
defineSelftest();
defineInit();
defineSim();

// A reader such as `head` may leave early, and that must not end a change half way.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

void program.parseAsync();
