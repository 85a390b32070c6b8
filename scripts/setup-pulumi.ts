import { ensurePulumi } from "./pulumi-cli.js";

await ensurePulumi();
