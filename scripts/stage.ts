import { mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";

/** Gives a project this checkout as its `pulumi-netiron`, and this checkout's Pulumi SDK, as an install would. */
export function linkPackages(project: string): void {
  const modules = join(project, "node_modules");
  mkdirSync(modules, { recursive: true });
  symlinkSync(resolve(), join(modules, "pulumi-netiron"), "junction");
  symlinkSync(resolve("node_modules/@pulumi"), join(modules, "@pulumi"), "junction");
}
