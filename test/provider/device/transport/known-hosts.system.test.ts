import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { KnownHost } from "../../../../provider/device/transport/known-hosts.js";
import type { Hop } from "../../../../provider/device/transport/ssh-hop.js";
import { startLab } from "../../../support/lab.js";
import { netiron } from "../../../support/process.js";
import { scratch } from "../../../support/scratch.js";

const keyOf = (body: string) => Buffer.from(`\0\0\0\x07ssh-rsa${body}`);
const linesOf = (file: string) => readFileSync(file, "utf8").trimEnd().split("\n");

test("connections that begin together record one key for a host, and hold each other to it", () => {
  const file = join(scratch({ known_hosts: "# no line break at the end" }), "known_hosts");
  const hop = { host: "127.0.0.1", port: 22, role: "jump host" } as Hop;
  const [first, second, third] = [1, 2, 3].map(() => new KnownHost(hop, file));
  first.verify(keyOf("a"), true);
  second.verify(keyOf("a"), true);
  expect(() => third.verify(keyOf("b"), true)).toThrow(/has changed/);
  expect(linesOf(file)).toHaveLength(2);
});

test("100 routers that are met at once get a line each, and are known afterwards", async () => {
  const labs = await Promise.all(Array.from({ length: 100 }, () => startLab({ hostKey: undefined })));
  const devices = Object.fromEntries(labs.map(({ port }) => [`r${port}`, { host: "127.0.0.1", port }]));
  const cwd = scratch({ "p.yaml": JSON.stringify({ version: 1, devices }) });
  const { env } = labs[0];
  for (const flags of [["--accept-new-host-key"], []]) {
    expect(await netiron(["plan", "p.yaml", "--concurrency", "100", ...flags], { cwd, env })).toMatchObject({
      code: 0,
    });
    const hosts = linesOf(env.NETIRON_KNOWN_HOSTS).map((line) => line.split(" ")[0]);
    expect(hosts.sort()).toEqual(labs.map(({ port }) => `[127.0.0.1]:${port}`).sort());
  }
});
