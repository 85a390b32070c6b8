#!/usr/bin/env node
import { BundledCommand } from "./bundled-command.js";

new BundledCommand(import.meta.dirname).run();
