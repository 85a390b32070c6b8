import * as netiron from "pulumi-netiron";

new netiron.PolicySet("fleet", { path: "policies" });
