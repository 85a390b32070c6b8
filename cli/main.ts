#!/usr/bin/env node
import { defineApply } from "./commands/apply/flags.js";
import { defineCapacity } from "./commands/capacity/flags.js";
import { defineDrift } from "./commands/drift/flags.js";
import { defineForget } from "./commands/forget/flags.js";
import { defineHistory } from "./commands/history/flags.js";
import { defineImport } from "./commands/import/flags.js";
import { defineInit } from "./commands/init/flags.js";
import { defineMerge } from "./commands/merge/flags.js";
import { definePlan } from "./commands/plan/flags.js";
import { definePull } from "./commands/pull/flags.js";
import { defineRender } from "./commands/render/flags.js";
import { defineReport } from "./commands/report/flags.js";
import { defineRollback } from "./commands/rollback/flags.js";
import { defineSelftest } from "./commands/selftest/flags.js";
import { defineShow } from "./commands/show/flags.js";
import { defineSim } from "./commands/sim/flags.js";
import { defineSimulate } from "./commands/simulate/flags.js";
import { defineStats } from "./commands/stats/flags.js";
import { defineTest } from "./commands/test/flags.js";
import { defineTrace } from "./commands/trace/flags.js";
import { defineUnlock } from "./commands/unlock/flags.js";
import { defineValidate } from "./commands/validate/flags.js";
import { program } from "./program.js";
import { showSourceLines } from "./source-lines.js";

process.on("uncaughtExceptionMonitor", showSourceLines);

// Each command's module is loaded when it runs, so that none pays for another's dependencies.
defineValidate();
definePlan();
defineApply();
defineDrift();
definePull();
defineHistory();
defineRollback();
defineUnlock();
defineForget();
defineImport();
defineRender();
defineShow();
defineTrace();
defineSimulate();
defineTest();
defineReport();
defineCapacity();
defineStats();
defineSelftest();
defineInit();
defineSim();
defineMerge();

// A reader such as `head` may leave early, and that must not end a change half way.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

void program.parseAsync();
