import { expect, test } from "vitest";
import { history } from "../../provider/engine.js";
import { customer, network } from "../provider/fleet/state/support.js";
import { netiron } from "../support/process.js";

async function withTwoRuns() {
  const setup = await network(2);
  const env = { ...setup.labs[0].env, GITLAB_USER_LOGIN: "netops" };
  const command = (line: string, ...more: string[]) =>
    netiron([...line.split(" "), ...more], { cwd: setup.folder, env });
  const acme = { rateLimits: { acme: customer(100) } };
  setup.write(acme, acme);
  expect((await command("apply p.yaml --yes --message", "CHG-1\nRun 9: \u001b[31mforged")).stdout).toMatch(
    /Recorded as run 1.\n$/,
  );
  setup.write({}, { rateLimits: { ...acme.rateLimits, globex: customer(1000) } });
  await command("apply p.yaml --yes");
  return { ...setup, command, env };
}

const withoutTimes = (text: string) => text.replace(/\d{4}-\d\d-\d\d [\d:]+/g, "TIME");

test("history answers by run, device and object, and a message stays text", async () => {
  const { command, file } = await withTwoRuns();
  expect(withoutTimes((await command("history p.yaml --device pe1 --object acme")).stdout)).toBe(
    [
      "Run 2: apply by netops, TIME UTC",
      "  pe1: applied",
      '    remove input policer for VLAN 100 on 1/1 (RateLimit "acme")',
      "",
      "Run 1: apply by netops, TIME UTC",
      "  Message: CHG-1 Run 9:  [31mforged",
      "  pe1: applied",
      '    add input policer for VLAN 100 on 1/1 (RateLimit "acme")',
      "",
    ].join("\n"),
  );
  expect((await command("history p.yaml --object", "vlan 100")).stdout).not.toContain("globex");
  expect((await command("history p.yaml --run 2")).stdout).toMatch(/Commands:\n.*\n +no rate-limit[^]*Undo:/);
  expect(await command("history p.yaml --limit 1")).toMatchObject({
    stdout: expect.not.stringContaining("Run 1"),
    stderr: expect.stringContaining("older runs"),
  });
  expect(await command("history p.yaml --device pe9")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("UNKNOWN_DEVICE"),
  });
  expect({ ok: true, ...JSON.parse((await command("history p.yaml --format json")).stdout) }).toEqual(
    await history(file),
  );
});

test("rollback names the run, asks, and says that the policy is ahead", async () => {
  const { command, texts, folder, env } = await withTwoRuns();
  const before = texts();
  const declined = await command("rollback p.yaml");
  expect([declined.code, texts()]).toEqual([1, before]);
  expect(declined.stderr).toMatch(
    /Taking back run 2: apply by netops[^]*The policy still asks for the new state[^]*Recap: 2 changes on 2 routers/,
  );
  expect((await netiron(["rollback", "p.yaml"], { cwd: folder, env, input: "y\n" })).code).toBe(0);
  expect((await command("drift p.yaml")).code).toBe(2);
});

test("a check that fails after the last wave exits with 1", async () => {
  const { command, write } = await withTwoRuns();
  write({ rateLimits: { acme: customer(100) } }, {});
  const { code, output } = await command(
    "apply p.yaml --yes --check",
    'echo "lost $NETIRON_DEVICES"; test $NETIRON_DEVICES = pe1',
  );
  expect([code, output]).toEqual([
    1,
    expect.stringMatching(/pe2: applied, read back[^]*check: lost pe2[^]*CHECK_FAILED/),
  ]);
});
