import { afterEach, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { YamlFile } from "../../schema/policy/yaml-file.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([
  ["LOG_TOKENS", "log"],
  ["LOG_STREAM", "dir"],
] as const)("%s does not print a file of ours, and still works for the user's own YAML", (name, method) => {
  vi.stubEnv(name, "1");
  const print = vi.spyOn(console, method).mockImplementation(() => undefined);
  expect(new YamlFile("a.yaml", "password: hunter2").value).toEqual({ password: "hunter2" });
  expect(print).not.toHaveBeenCalled();
  parse("a: 1");
  expect(print).toHaveBeenCalled();
});

test("process.env is put back when parsing stops at a limit", () => {
  const { env } = process;
  expect(new YamlFile("a.yaml", "[".repeat(100)).diagnostics).toMatchObject([{ code: "INPUT_LIMIT" }]);
  expect(process.env === env).toBe(true);
});
