import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ensurePythonTool, pythonTools } from "../../../scripts/tools/python-tools.js";
import { command, startSim } from "../../provider/device/terminal/terminal-lab.js";
import { login } from "../../support/lab.js";
import { run } from "../../support/process.js";
import { scratch } from "../../support/scratch.js";

const credentials = {
  NETIRON_USERNAME: login.username,
  NETIRON_PASSWORD: login.password,
  NETIRON_ENABLE_PASSWORD: login.enablePassword,
};
const BY_HAND = "rate-limit input vlan-id 100 8144000 8388608";
const lines = ["interface ethernet 1/1", "no rate-limit input vlan-id 100 99992032 8388608", BY_HAND];

function openSsh(port: number) {
  const folder = scratch();
  const askPass = join(folder, "askpass");
  writeFileSync(askPass, '#!/bin/sh\necho "$NETIRON_PASSWORD"\n', { mode: 0o700 });
  const settings = [
    `UserKnownHostsFile=${join(folder, "known_hosts")}`,
    "StrictHostKeyChecking=accept-new",
    "PreferredAuthentications=password",
  ].map((setting) => `-o${setting}`);
  const typed = ["enable", login.enablePassword, "configure terminal", ...lines, "end", "write memory", "logout"];
  return run("ssh", ["-F", "/dev/null", ...settings, "-tt", `-p${port}`, `${login.username}@127.0.0.1`], {
    env: { ...credentials, SSH_ASKPASS: askPass, SSH_ASKPASS_REQUIRE: "force" },
    input: `${typed.join("\n")}\n`,
  });
}

function netmiko(port: number) {
  return run(
    ensurePythonTool(pythonTools.netmiko),
    ["test/simulator/interop/netmiko_client.py", String(port), ...lines],
    {
      env: credentials,
    },
  );
}

test.each([
  ["OpenSSH", openSsh],
  ["Netmiko", netmiko],
])("%s changes a policer and saves, and drift names just that", async (_, client) => {
  const folder = scratch();
  const state = join(folder, "state.json");
  const port = await startSim(["--config", "test/fixtures/mlx.cfg", "--state", state], credentials);
  const lab = {
    env: { ...credentials, NETIRON_KNOWN_HOSTS: join(folder, "known_hosts") },
    device: {
      host: "127.0.0.1",
      port,
      acceptNewHostKey: true,
      portShapers: { kept: { ports: ["1/3"], rate: "1Gbps" } },
    },
  };
  expect(await command(lab, ["apply", "--yes"])).toMatchObject({ code: 0 });
  expect(await command(lab, ["drift"])).toMatchObject({ code: 0 });

  expect(await client(port)).toMatchObject({ code: 0, stdout: expect.stringContaining("Write startup-config done.") });
  expect(JSON.parse(readFileSync(state, "utf8")).startup).toContain(BY_HAND);

  const { code, stdout } = await command(lab, ["drift"]);
  expect(code).toBe(2);
  expect(stdout).toMatch(/^pe1: 1 change\n.*input policer for VLAN 100 on 1\/1/);
  expect(stdout).toContain("8144000");
  expect(stdout).not.toMatch(/shaper|1\/3/);
});
