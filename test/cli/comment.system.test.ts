import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../support/process.js";
import { scratch } from "../support/scratch.js";
import { COMMENT_TOKEN, mockForge } from "./mock-forge.js";
import { forges } from "./pipelines.js";

const MARKER = "<!-- netiron plan -->\n";

describe.each(forges)("the plan's comment on %s", (forge) => {
  async function setUp() {
    const { comments, env } = await mockForge(forge);
    const post = (plan?: string, more = {}) =>
      run(process.execPath, [resolve("cli/templates/ci/comment.mjs"), forge, "plan.md"], {
        cwd: scratch(plan === undefined ? {} : { "plan.md": plan }),
        env: { ...env, COMMENT_TOKEN, PULL_REQUEST: "7", CI_MERGE_REQUEST_IID: "7", ...more },
      });
    return { comments, post };
  }

  test("is one, on whichever page, and no other comment is touched", async () => {
    const { comments, post } = await setUp();
    const others = () => [
      { body: `${MARKER}someone's copy`, isOurs: false },
      { body: `another job, which quotes ${MARKER}`, isOurs: true },
      ...Array.from({ length: 120 }, () => ({ body: "another job", isOurs: true })),
    ];
    comments.push(...others());
    expect((await post("first")).code).toBe(0);
    comments.push(...others());
    expect((await post('second "$(é)"\n')).code).toBe(0);
    expect(comments).toEqual([...others(), { body: `${MARKER}second "$(é)"\n`, isOurs: true }, ...others()]);
  });

  test.each([undefined, ""])("does not keep an older plan when the job leaves %j", async (plan) => {
    const { comments, post } = await setUp();
    await post("older");
    await post(plan);
    expect(comments).toMatchObject([{ body: expect.stringContaining("ended before it had a plan") }]);
  });

  test("is left out without a token, and a refused token is an error that does not show it", async () => {
    const { comments, post } = await setUp();
    expect(await post("plan", { COMMENT_TOKEN: "" })).toMatchObject({ code: 0 });
    const refused = await post("plan", { COMMENT_TOKEN: "wrong-s3cret" });
    expect([refused.code, refused.stderr, comments]).toEqual([1, expect.stringContaining("401"), []]);
    expect(refused.output).not.toContain("s3cret");
  });
});
