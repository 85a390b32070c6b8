// Validates a policy, plans it, applies it and traces a packet, without the command and without Pulumi.
import { apply, loadPolicy, plan, type Result, trace, validate } from "pulumi-netiron/engine";

function check({ ok, diagnostics }: Result): void {
  for (const { severity, code, message } of diagnostics)
    if (severity !== "info") console.error(`${severity} ${code}: ${message}`);
  if (!ok) process.exit(1);
}

const policy = await loadPolicy(["policy.yaml"]);
check(await validate(policy));
console.log("The policy is valid.");

const planned = await plan(policy, { devices: ["pe1"] });
check(planned);
for (const { name, commands } of planned.devices) {
  console.log(`${name} needs ${commands.length} commands.`);
  for (const command of commands) console.log(`  ${command}`);
}

// Ctrl-C undoes the change under way, where it would else leave half of it.
const stop = new AbortController();
process.on("SIGINT", () => stop.abort());

const applied = await apply(planned, {
  signal: stop.signal,
  onEvent(event) {
    if (event.type === "applying") console.log(`Changing ${event.device}...`);
  },
});
for (const { name, status } of applied.devices) console.log(`${name}: ${status}`);
check(applied);

const { priority, dropPrecedence } = await trace(policy, { in: "1/1", out: "1/3", vlan: 100, dscp: "ef" });
console.log(`Voice gets priority ${priority} and drop precedence ${dropPrecedence}.`);
