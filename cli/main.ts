import { defineInit } from "./arguments/init.js";
import { definePolicyCommands } from "./arguments/policies.js";
import { defineReport } from "./arguments/report.js";
import { defineSelftest } from "./arguments/selftest.js";
import { defineMerge } from "./arguments/shards.js";
import { defineSim } from "./arguments/sim.js";
import { defineSimulate } from "./arguments/simulate.js";
import { defineStats } from "./arguments/stats.js";
import { defineTest } from "./arguments/test.js";
import { defineTrace } from "./arguments/trace.js";
import { program } from "./program.js";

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
