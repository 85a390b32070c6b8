import { program } from "../../program.js";

export function definePull(): void {
  program.command("pull");
}
